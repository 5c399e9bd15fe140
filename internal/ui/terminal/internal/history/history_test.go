package history

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func mustOpen(t *testing.T, path string) *List {
	t.Helper()
	list, err := openFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func mustAdd(t *testing.T, list *List, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if err := list.Add(line); err != nil {
			t.Error(err)
		}
	}
}

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "history")
	testbed.Write(t, path, text)
	return path
}

func wantText(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("the file holds %.200q (%v), want %.200q", got, err, want)
	}
}

func TestVersion1IsWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "history")
	mustAdd(t, mustOpen(t, path), "PUSH 1", "PUSH 1", " ", "\tprint \"語\\n\"", "esorun history 9")
	wantText(t, path, "esorun history 1\nPUSH 1\n\tprint \"語\\n\"\nesorun history 9\n")
}

// The sample stays as it is for good: users have such files.
func TestSampleOfVersion1Opens(t *testing.T) {
	sample, err := os.ReadFile(filepath.Join("testdata", "format-1.txt"))
	if err != nil {
		t.Fatal(err)
	}
	path := fileWith(t, string(sample))
	want := []string{`:load "my files/sort.just" 3 1 2 `, "MACRO show // 語\\n", "\tOUT", "END", "esorun history 9"}
	if got := mustOpen(t, path).lines; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	wantText(t, path, string(sample))
}

func TestFilesOpen(t *testing.T) {
	for name, test := range map[string]struct {
		text string
		want []string
	}{
		"saved on Windows":  {"\uFEFFesorun history 1\r\na\r\nb\r\n", []string{"a", "b"}},
		"empty":             {"", nil},
		"without a header":  {"a\nb\n", []string{"a", "b"}},
		"cut in the header": {"esorun history 1", nil},
		"cut in a line":     {"esorun history 1\na\nb", []string{"a", "b"}},
		"damaged lines":     {"esorun history 1\na\n\x00\x00\n\x1b[2J\n\xff\n" + strings.Repeat("x", MaxLineCharacters) + "\nb\n", []string{"a", "b"}},
		"too large to read": {"esorun history 1\na\n" + strings.Repeat("x", maxBodyBytes) + "\nb\n", []string{"b"}},
	} {
		t.Run(name, func(t *testing.T) {
			path := fileWith(t, test.text)
			list := mustOpen(t, path)
			if !slices.Equal(list.lines, test.want) {
				t.Errorf("got %q, want %q", list.lines, test.want)
			}
			mustAdd(t, list, "next")
			if got, want := mustOpen(t, path).lines, append(test.want, "next"); !slices.Equal(got, want) {
				t.Errorf("the next start got %q, want %q", got, want)
			}
		})
	}
}

func TestLaterVersionIsLeftAlone(t *testing.T) {
	const text = "esorun history 2\n\x00anything"
	path := fileWith(t, text)
	list, err := openFile(path)
	if err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("got the error %v", err)
	}
	if mustAdd(t, list, "a"); !slices.Equal(list.lines, []string{"a"}) {
		t.Errorf("got %q", list.lines)
	}
	wantText(t, path, text)
}

func numbered(prefix string, from, to int) (lines []string) {
	for i := from; i < to; i++ {
		lines = append(lines, fmt.Sprint(prefix, i))
	}
	return lines
}

func TestLongFileIsCutBack(t *testing.T) {
	path := fileWith(t, header+strings.Join(numbered("", 0, 2001), "\n")+"\n")
	mustOpen(t, path)
	wantText(t, path, header+strings.Join(numbered("", 1001, 2001), "\n")+"\n")
}

func TestWritersLoseNoLineOfEachOther(t *testing.T) {
	path := fileWith(t, header+strings.Join(numbered("old", 0, maxSavedLines-100), "\n")+"\n")
	var writers sync.WaitGroup
	for _, prefix := range []string{"a", "b", "c"} {
		writers.Go(func() {
			for from := 0; from < 200; from += 20 {
				list, err := openFile(path) // One of these cuts the file back.
				if err != nil {
					t.Error(err)
				}
				mustAdd(t, list, numbered(prefix, from, from+20)...)
			}
		})
	}
	writers.Wait()
	for _, prefix := range []string{"a", "b", "c"} {
		own := slices.DeleteFunc(mustOpen(t, path).lines, func(line string) bool { return !strings.HasPrefix(line, prefix) })
		if !slices.Equal(own, numbered(prefix, 0, 200)) {
			t.Errorf("of writer %s there is %q", prefix, own)
		}
	}
}

func TestFailureIsReportedOnce(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "folder")
	list := mustOpen(t, filepath.Join(folder, "history"))
	testbed.Write(t, folder, "a file in its way")
	if first, second := list.Add("a"), list.Add("b"); first == nil || second != nil || list.Len() != 2 {
		t.Errorf("got %v, then %v, and %q", first, second, list.lines)
	}
}

func TestPlaceAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		t.Skip("this system does not follow the XDG specification")
	}
	testbed.Enter(t)
	home := os.Getenv("HOME")
	wantMode := func(path string, want os.FileMode) {
		t.Helper()
		if info, err := os.Stat(path); err != nil || info.Mode().Perm() != want {
			t.Errorf("%s is %v (%v), want the mode %v", path, info, err, want)
		}
	}
	for state, folder := range map[string]string{home + "/state": home + "/state", "relative": home + "/.local/state"} {
		t.Setenv("XDG_STATE_HOME", state)
		list, err := Open("../x")
		if err != nil {
			t.Fatal(err)
		}
		mustAdd(t, list, "a")
		path := folder + "/esorun/history/..%2Fx.txt"
		wantMode(filepath.Dir(path), 0o700)
		wantMode(path, 0o600)

		if err := os.Chmod(path, 0o644); err != nil {
			t.Fatal(err)
		}
		mustOpen(t, path)
		wantMode(path, 0o600)
	}
}

func TestOnlyARegularFileIsUsed(t *testing.T) {
	if list := mustOpen(t, t.TempDir()); list.Add("a") != nil || list.Len() != 1 {
		t.Errorf("got %q", list.lines)
	}
}
