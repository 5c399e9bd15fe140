package serve

import (
	"sync"

	"github.com/esorun/esorun/internal/system/ceiling"
	"github.com/esorun/esorun/internal/system/confine"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// MainConfined is [Main] for languages that need nothing of the system but their program's includes. In the
// sandbox, on Linux, the process then confines itself before it is given a program, as that of the built-in
// languages does. It has no environment, and can neither write a file, use the network, start a process nor
// signal another. It reads only below [sdk.Program.Folder], and after [sdk.Compiler.Compile] not at all.
//
// To be rid of its environment, the program starts again from the beginning. So call this first in main, and embed
// any files that the languages need.
func MainConfined(languages ...sdk.Language) {
	if ceiling.OfProcess() > 0 { // Only the sandbox has one.
		confine.Restart()
	}
	serve(&service{languages: languages, confinement: confinement{isWanted: true}})
}

// confinement is what the process has given up.
type confinement struct {
	isWanted bool // by the plugin's author

	once  sync.Once
	means []string
}

// apply confines the process if both the host and the plugin want that, and returns the means that hold.
func (c *confinement) apply(request *pb.Confine) []string {
	if request == nil || !c.isWanted {
		return nil
	}
	c.once.Do(func() {
		removeSocket() // The host is connected, and afterwards nothing can be removed.
		c.means = confine.Process(string(request.GetFolder()), ceiling.HardLimit())
	})
	return c.means
}

// seal gives up the program's folder too. A compiled program has its includes, and the folder may also hold the
// answers of a judge.
func (c *confinement) seal() {
	if len(c.means) > 0 {
		confine.Seal()
	}
}
