package process

import (
	"fmt"
	"os"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/testkit/testbed"
	pb "github.com/esorun/esorun/proto/esorun/v1"
)

// The main thread never ends, so no test may have it.
func init() { runtime.LockOSThread() }

func TestMain(m *testing.M) {
	serveForeignIfAsked()
	testbed.ServeToyIfAsked()
	os.Exit(m.Run())
}

func TestPluginOutlivesTheThreadThatAskedForIt(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	var plugin *Plugin
	threads := make(chan int)
	go func() {
		runtime.LockOSThread() // The thread ends with this goroutine.
		plugin, err = Start(t.Context(), Spec{Name: "toy", Command: []string{self}})
		threads <- syscall.Gettid()
	}()
	thread := fmt.Sprintf("/proc/self/task/%d", <-threads)
	if err != nil {
		t.Fatal(err)
	}
	defer plugin.Close()
	for ; err == nil; _, err = os.Stat(thread) {
		time.Sleep(time.Millisecond)
	}
	plugin.child.awaitExit(100 * time.Millisecond)
	if _, err := plugin.Describe(t.Context(), &pb.DescribeRequest{}); err != nil {
		t.Error(plugin.Failure(err))
	}
}
