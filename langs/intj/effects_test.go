package intj_test

import (
	"errors"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/sdk"
)

var mayWrite = options{"allow_write": sdk.Bool(true)}

func TestRandomFollowsItsSeed(t *testing.T) {
	draw := func(given options) string {
		output, _ := run(t.Context(), programOf("print [random, random]", given), sdk.Env{})
		return output
	}
	zero, one := options{"seed": sdk.Int(0)}, options{"seed": sdk.Int(1)}
	if first := draw(zero); first != draw(zero) || first == draw(one) {
		t.Errorf("the seed 0 gave %s, then %s, and the seed 1 %s", first, draw(zero), draw(one))
	}
	if first := draw(nil); first == draw(nil) {
		t.Errorf("two runs without a seed gave %s", first)
	}
	wantOutput(t, programOf("drawn = [times 1000 (random)], print [len unique drawn, sort unique map drawn (floor * 4)]", one), sdk.Env{}, "[1000,[0,1,2,3]]\n")
}

func TestNow(t *testing.T) {
	before := time.Now().Unix()
	output, _ := run(t.Context(), programOf("write floor now", nil), sdk.Env{})
	if now, err := strconv.ParseInt(output, 10, 64); err != nil || now < before || now > time.Now().Unix() {
		t.Errorf("got %s after %d", output, before)
	}
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestWriteFile(t *testing.T) {
	t.Chdir(writeFiles(t, map[string]string{"old": "a longer text"}))
	const text = `write_file "new" "é", write_file "old" "short"`
	sandboxed, vetted := programOf(text, mayWrite), programOf(text, mayWrite)
	sandboxed.Sandbox, vetted.VetFile = true, func(string) error { return errors.New("it is guarded") }
	wantFailure(t, programOf(text, nil), sdk.Env{}, sdk.RuntimeError, "allow_write")
	wantFailure(t, sandboxed, sdk.Env{}, sdk.RuntimeError, "allow_write")
	wantFailure(t, vetted, sdk.Env{}, sdk.RuntimeError, "it is guarded")
	wantFailure(t, programOf(`write_file "." ""`, mayWrite), sdk.Env{}, sdk.RuntimeError, "not a regular file")
	wantFailure(t, programOf(`write_file "none/x" ""`, mayWrite), sdk.Env{}, sdk.RuntimeError, `cannot write "none/x"`)
	wantFile(t, "old", "a longer text")

	wantOutput(t, programOf(text, mayWrite), sdk.Env{}, "")
	wantFile(t, "new", "é")
	wantFile(t, "old", "short")
	if entries, err := os.ReadDir("."); len(entries) != 2 {
		t.Errorf("the folder holds %v (%v)", entries, err)
	}
}

func TestWriteFileKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has neither")
	}
	t.Chdir(writeFiles(t, map[string]string{"target": ""}))
	if err := errors.Join(os.Chmod("target", 0o662), os.Symlink("target", "link")); err != nil {
		t.Fatal(err)
	}
	wantOutput(t, programOf(`write_file "link" "new"`, mayWrite), sdk.Env{}, "")
	wantFile(t, "target", "new")
	if info, err := os.Stat("target"); err != nil || info.Mode().Perm() != 0o662 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestGoingBackRepeatsChanceAndWritesOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	s := start(t, programOf(`first = random, time = now, write_file "f" "1", times 100000 (pop random), last = random`, mayWrite))
	values := func() string {
		var all strings.Builder
		for _, name := range []string{"first", "time", "last"} {
			value, err := s.Value(t.Context(), name)
			if value == "" {
				t.Fatalf("%s has no value (%v)", name, err)
			}
			all.WriteString(value + " ")
		}
		return all.String()
	}
	move(t, s, debug.Continue, io.Discard)
	want := values()
	if err := os.Remove("f"); err != nil {
		t.Fatal(err)
	}
	for _, steps := range []int64{10, 1 << 40} { // from a checkpoint, and from the start
		if _, err := s.Move(t.Context(), debug.Back, steps, io.Discard); err != nil {
			t.Fatal(err)
		}
		if move(t, s, debug.Continue, io.Discard); values() != want {
			t.Errorf("got %s, want %s", values(), want)
		}
	}
	if _, err := os.Stat("f"); err == nil {
		t.Error("the file was written again")
	}
}
