package langs_test

import (
	"testing"

	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/sdktest"
)

func TestJUSTIF(t *testing.T) {
	sdktest.Check(t, justif.Language{}, sdktest.Suite{
		Examples: "../examples/justif",
		Invalid:  ">63,,", Failing: ">63,.0/.1", Endless: "~1?=2:=2", Greedy: "=1,!1",
		Entries: []string{".5=7", "!.5"}, EntriesOutput: "7\n",
	})
}

func TestJUST(t *testing.T) {
	sdktest.Check(t, just.Language{}, sdktest.Suite{
		Examples: "../examples/just",
		Invalid:  "MAIN\nPUSH 1\nOUT\nPUHS 2",
		Failing:  "MAIN\nPUSH 63\nOUTC\nPOP",
		Endless:  "MAIN\nDEF x 1\nLABEL again\nJMP x again",
		Greedy:   "MAIN\nDEF x 1\nLABEL again\nPUSH 1\nJMP x again",
		Entries:  []string{"PUSH 7", "OUT"}, EntriesOutput: "7\n",
	})
}

func TestBrainFuckJ(t *testing.T) {
	sdktest.Check(t, bfj.Language{}, sdktest.Suite{
		Examples: "../examples/bfj", Options: map[string]sdk.Value{"max_stack_depth": sdk.Int(-1)},
		Invalid: "+.]", Failing: "-)).}", Endless: "+[]", Greedy: "${+",
		Entries: []string{"+++.", "."}, EntriesOutput: "\x03\x00", // Its command mode clears the tape.
	})
}

func TestBrainfuck(t *testing.T) {
	sdktest.Check(t, bfj.Classic{}, sdktest.Suite{
		Examples: "../examples/bf",
		Invalid:  "+.]", Endless: "+[]", Greedy: "+[>+]",
		Entries: []string{"+++", "."}, EntriesOutput: "\x03",
	})
}

func TestINTJ(t *testing.T) {
	sdktest.Check(t, intj.Language{}, sdktest.Suite{
		Examples: "../examples/intj",
		Invalid:  `write "?" )`, Failing: `write "?", pop`, Endless: "while (true) ()", Greedy: `while (true) (+ dup) "x"`,
		Entries: []string{"x = 7", "print x"}, EntriesOutput: "7\n",
	})
}
