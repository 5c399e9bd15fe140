package langs_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

// spinners print "?", and then loop for ever.
var spinners = []struct {
	language sdk.Language
	text     string
}{
	{justif.Language{}, `~1?>63,=2:=2`},
	{just.Language{}, "MAIN\nPUSH 63\nOUTC\nDEF x 1\nLABEL again\nJMP x again"},
	{bfj.Language{}, `-)).[]`},
	{bfj.Classic{}, `+++++++[>+++++++++<-]>.[]`},
	{intj.Language{}, `write "?", while (true) ()`},
}

// alarmWriter sets a timer when the output arrives.
type alarmWriter struct{ ring func() }

func (w alarmWriter) Write(output []byte) (int, error) {
	time.AfterFunc(5*time.Millisecond, w.ring)
	return len(output), nil
}

// Under WebAssembly nothing preempts a program. These runs end only if it flushes its output and lets timers fire.
func TestOutputStreamsAndTimersFireWhileAProgramSpins(t *testing.T) {
	for _, spinner := range spinners {
		for _, engine := range langtest.Engines() {
			ctx, cancel := context.WithCancel(t.Context())
			program := sdk.Program{Source: sdk.Source{Name: "p", Text: spinner.text}}
			_, err := spinner.language.Run(ctx, program, sdk.Env{Output: alarmWriter{cancel}, Engine: engine})
			cancel()
			if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.Stopped {
				t.Errorf("%q on engine %d: got %v, want it stopped", spinner.text, engine, err)
			}
		}
	}
}
