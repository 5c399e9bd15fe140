package judge

import (
	"os"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestGuardKnowsAnAnswerByAHardLink(t *testing.T) {
	testbed.Enter(t)
	for _, path := range []string{"one/a.x", "one/a.out", "one/b.x", "one/b.out", "two/copy"} {
		testbed.Write(t, path, "the same text")
	}
	for link, target := range map[string]string{"two/own": "one/a.out", "two/neighbour": "one/b.out"} {
		if err := os.Link(target, link); err != nil {
			t.Skip(err)
		}
	}
	guard := newAnswerGuard([]Test{{Program: "one/a.x"}})
	for path, want := range map[string]error{"two/own": errAnswer, "two/neighbour": errAnswer, "two/copy": nil, "one/b.x": nil} {
		if got := guard.vet(path); got != want {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
}

func TestGuardKnowsAnAnswerThatAnUpdateHasJustWritten(t *testing.T) {
	testbed.Enter(t)
	testbed.Write(t, "a.x", "")
	guard := newAnswerGuard([]Test{{Program: "a.x"}})
	testbed.Write(t, "a.out", "new")
	if got := guard.vet("a.out"); got != errAnswer {
		t.Errorf("got %v, want %v", got, errAnswer)
	}
}
