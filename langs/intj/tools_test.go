package intj_test

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/debug/stepper"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/internal/wire"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/intj/internal/world"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

var (
	toTheEnd   = &pb.Move{Kind: pb.MoveKind_MOVE_KIND_CONTINUE}
	toTheStart = &pb.Move{Kind: pb.MoveKind_MOVE_KIND_BACK, Count: 1 << 60}
)

func debug(t *testing.T, program sdk.Program) *stepper.Stepper {
	t.Helper()
	traceable, err := intj.Language{}.Prepare(t.Context(), program, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := stepper.New(traceable, program.Source.Name, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func move(t *testing.T, s *stepper.Stepper, how *pb.Move, output io.Writer) wire.Pause {
	t.Helper()
	pause, err := s.Move(t.Context(), how, output)
	if err != nil || pause.Failure != nil {
		t.Fatal(err, pause.Failure)
	}
	return pause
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
	s := debug(t, program)
	move(t, s, toTheEnd, &output)
	t.Setenv("ESORUN_WORD", "second")
	testbed.Write(t, filepath.Join("lib", "a.intj"), `word = "second"`)
	testbed.Write(t, filepath.Join("lib", "b.intj"), `print "new"`)
	if err := os.Remove("data"); err != nil {
		t.Fatal(err)
	}
	move(t, s, toTheStart, &output)
	move(t, s, toTheEnd, &output)

	const want = "first first first first true"
	if seen, err := s.Value("seen"); seen != `"`+want+`"` || output.String() != want+"\n" || server.requests.Load() != 1 {
		t.Errorf("got the value %s (%v) and the output %q after %d requests", seen, err, &output, server.requests.Load())
	}
}

func TestHistoryEndsWhenTheJournalIsFull(t *testing.T) {
	t.Chdir(t.TempDir())
	testbed.Write(t, "data", strings.Repeat("x", world.MaxJournalBytes/8))
	s := debug(t, programOf(`times 8 (pop read_file "data"), done = 1`, options{world.AllowRead: sdk.Bool(true)}))
	move(t, s, toTheEnd, io.Discard)
	_, err := s.Move(t.Context(), toTheStart, io.Discard)
	testbed.WantFailure(t, err, sdk.LimitReached, "the history has ended")
	if done, err := s.Value("done"); done != "1" {
		t.Errorf("got %q (%v) for a name that the present run has bound", done, err)
	}
}

func TestStateSketchesLargeAndCircularValues(t *testing.T) {
	s := debug(t, programOf(`a = [], push_array_back a a, long = range 0 1000, o = {k: "v", f: (1)}`, nil))
	move(t, s, toTheEnd, io.Discard)
	for name, want := range map[string]string{
		"a":    strings.Repeat("[", 50) + "... 1 more" + strings.Repeat("]", 50),
		"long": "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, ... 985 more]",
		"O":    `{"k": "v", "f": <closure>}`,
	} {
		if got, err := s.Value(name); got != want {
			t.Errorf("%s: got %s (%v), want %s", name, got, err, want)
		}
	}
}
