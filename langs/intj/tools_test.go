package intj_test

import (
	"io"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

func start(t *testing.T, program sdk.Program) *debug.Session {
	t.Helper()
	s, err := debug.Start(t.Context(), intj.Language{}, program, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

// move goes as far as it can.
func move(t *testing.T, s *debug.Session, kind debug.MoveKind, output io.Writer) {
	t.Helper()
	event, err := s.Move(t.Context(), kind, math.MaxInt64, output)
	if err != nil || event.Failure != nil {
		t.Fatal(err, event.Failure)
	}
}

func TestGoingBackRepeatsNoEffect(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("ESORUN_WORD", "first")
	testbed.Write(t, "data", "first")
	testbed.Write(t, filepath.Join("lib", "a.intj"), `word = "first"`)
	server := serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "first") })
	program := server.program(`#("lib/")
seen = join " " [lib.word, read_file "data", getenv "ESORUN_WORD", get fetch url body:, to_string file_exists "data"]
print seen`, server.address())
	program.Options[world.AllowRead], program.Options[world.AllowEnv] = sdk.Bool(true), sdk.Bool(true)

	var output strings.Builder
	s := start(t, program)
	move(t, s, debug.Continue, &output)
	t.Setenv("ESORUN_WORD", "second")
	testbed.Write(t, filepath.Join("lib", "a.intj"), `word = "second"`)
	testbed.Write(t, filepath.Join("lib", "b.intj"), `print "new"`)
	if err := os.Remove("data"); err != nil {
		t.Fatal(err)
	}
	move(t, s, debug.Back, &output)
	move(t, s, debug.Continue, &output)

	const want = "first first first first true"
	if seen, err := s.Value(t.Context(), "seen"); seen != `"`+want+`"` || output.String() != want+"\n" || server.requests.Load() != 1 {
		t.Errorf("got the value %s (%v) and the output %q after %d requests", seen, err, &output, server.requests.Load())
	}
}

func TestHistoryEndsWhenTheJournalIsFull(t *testing.T) {
	t.Chdir(t.TempDir())
	testbed.Write(t, "data", strings.Repeat("x", world.MaxJournalBytes/8))
	s := start(t, programOf(`times 8 (pop read_file "data"), done = 1`, options{world.AllowRead: sdk.Bool(true)}))
	move(t, s, debug.Continue, io.Discard)
	_, err := s.Move(t.Context(), debug.Back, 1, io.Discard)
	testbed.WantFailure(t, err, sdk.LimitReached, "the history has ended")
	if done, err := s.Value(t.Context(), "done"); done != "1" {
		t.Errorf("got %q (%v) for a name that the present run has bound", done, err)
	}
}

func TestStatePreviewsLargeAndCircularValues(t *testing.T) {
	s := start(t, programOf(`a = [], push_array_back a a, long = range 0 1000, o = {k: "v", f: (1)}`, nil))
	move(t, s, debug.Continue, io.Discard)
	for name, want := range map[string]string{
		"a":    strings.Repeat("[", 50) + "... 1 more" + strings.Repeat("]", 50),
		"long": "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, ... 985 more]",
		"O":    `{"k": "v", "f": <closure>}`,
	} {
		if got, err := s.Value(t.Context(), name); got != want {
			t.Errorf("%s: got %s (%v), want %s", name, got, err, want)
		}
	}
}
