package intj_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/sdk"
)

func ExampleLanguage() {
	program := sdk.Program{Source: sdk.Source{Name: "total.intj", Text: "print reduce from_json read_all 0 (+)"}}
	env := sdk.Env{Input: strings.NewReader("[1, 2, 3.5]"), Output: os.Stdout}
	if _, err := (intj.Language{}).Run(context.Background(), program, env); err != nil {
		fmt.Println(err)
	}
	// Output: 6.5
}

type options = map[string]sdk.Value

func programOf(text string, given options) sdk.Program {
	return sdk.Program{Source: sdk.Source{Name: "main.intj", Text: text}, Options: given}
}

// run returns the output of a program, and its error if it has one.
func run(ctx context.Context, program sdk.Program, env sdk.Env) (string, *sdk.Error) {
	var output strings.Builder
	if env.Output == nil {
		env.Output = &output
	}
	_, err := intj.Language{}.Run(ctx, program, env)
	failure, ok := errors.AsType[*sdk.Error](err)
	if err != nil && !ok {
		failure = sdk.Errorf(sdk.PluginFailed, sdk.Position{}, "an error of type %T: %w", err, err)
	}
	return output.String(), failure
}

func wantOutput(t *testing.T, program sdk.Program, env sdk.Env, want string) {
	t.Helper()
	if got, err := run(t.Context(), program, env); err != nil || got != want {
		t.Errorf("%.200s: got %.200q and %v, want %.200q", program.Source.Text, got, err, want)
	}
}

func wantFailure(t *testing.T, program sdk.Program, env sdk.Env, kind sdk.Kind, message string) {
	t.Helper()
	if _, err := run(t.Context(), program, env); err == nil || err.Kind != kind || !strings.Contains(err.Error(), message) {
		t.Errorf("%.200s: got %v, want an error of kind %d with %q", program.Source.Text, err, kind, message)
	}
}

func writeFiles(t *testing.T, files map[string]string) (folder string) {
	folder = t.TempDir()
	for name, text := range files {
		testbed.Write(t, filepath.Join(folder, name), text)
	}
	return folder
}

func TestExit(t *testing.T) {
	printStack := options{"print_stack": sdk.Bool(true)}
	wantOutput(t, programOf(`1 "a", exit 0, 2`, printStack), sdk.Env{}, "1\n\"a\"\n")
	if output, err := run(t.Context(), programOf(`write "kept", exit 7`, nil), sdk.Env{}); output != "kept" || err == nil || err.Kind != sdk.Exited || err.Code != 7 {
		t.Errorf("got %q and %v, want the output and exit code 7", output, err)
	}
}

func TestBadOption(t *testing.T) {
	wantFailure(t, programOf("1", options{"allow_net": sdk.Bool(true)}), sdk.Env{}, sdk.UsageError, "allow_net")
}

func TestInputInAnyPieces(t *testing.T) {
	long := strings.Repeat("é😀", 20_000)
	input := "a\r\n" + long + "\r\nb\xff\xfe\n" + long
	for _, reader := range []io.Reader{strings.NewReader(input), iotest.HalfReader(strings.NewReader(input))} {
		wantOutput(t, programOf(`print join "|" [readline, readline, readline, read_all]`, nil), sdk.Env{Input: reader},
			"a|"+long+"|bÿþ|"+long+"\n")
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestLostOutputIsAnError(t *testing.T) {
	full := writerFunc(func([]byte) (int, error) { return 0, errors.New("disk full") })
	for _, text := range []string{"print 1", "print 1, exit 0", "try (print range 0 1e5) (pop)"} {
		wantFailure(t, programOf(text, nil), sdk.Env{Output: full}, sdk.RuntimeError, "disk full")
	}
}

func TestPermissions(t *testing.T) {
	t.Setenv("INTJ_TEST", "set")
	folder := writeFiles(t, map[string]string{"note": "héllo"})
	env := sdk.Env{Args: []string{filepath.Join(folder, "note")}}
	for _, c := range []struct{ option, text, want string }{
		{"allow_read", "print read_file get args 0", "héllo\n"},
		{"allow_read", `print [file_exists get args 0, file_exists + get args 0 "/x"]`, "[true,false]\n"},
		{"allow_env", `print [getenv "INTJ_TEST", getenv "INTJ_UNSET"]`, "[\"set\",null]\n"},
	} {
		all := options{"allow_read": sdk.Bool(true), "allow_env": sdk.Bool(true)}
		program := programOf(c.text, all)
		wantOutput(t, program, env, c.want)
		program.Sandbox = true
		wantFailure(t, program, env, sdk.RuntimeError, c.option)
		delete(all, c.option)
		wantFailure(t, programOf(c.text, all), env, sdk.RuntimeError, c.option)
	}
	wantFailure(t, programOf(`read_file + get args 0 "s"`, options{"allow_read": sdk.Bool(true)}), env, sdk.RuntimeError, "1:1: error: cannot read")
}

func TestImportsStayInTheSandbox(t *testing.T) {
	folder := writeFiles(t, map[string]string{"in/lib/a.intj": "\uFEFFv = 1\r\n", "out/a.intj": "v = 2"})
	outside := []string{"../out/a", "../out/", filepath.ToSlash(filepath.Join(folder, "out/a"))}
	if os.Symlink(filepath.Join(folder, "out"), filepath.Join(folder, "in/link")) == nil {
		outside = append(outside, "link/a", "link/")
	}
	importing := func(path string, sandbox bool) sdk.Program {
		source := sdk.Source{Name: filepath.Join(folder, "in/main.intj"), Text: fmt.Sprintf("#(m = %q), print m.v", path)}
		return sdk.Program{Source: source, Sandbox: sandbox, Folder: filepath.Join(folder, "in")}
	}
	wantOutput(t, importing("lib/", true), sdk.Env{}, "1\n")
	wantFailure(t, importing("lib/b", true), sdk.Env{}, sdk.SyntaxError, "1:7: error: cannot read")
	for _, path := range outside {
		wantOutput(t, importing(path, false), sdk.Env{}, "2\n")
		wantFailure(t, importing(path, true), sdk.Env{}, sdk.SyntaxError, "cannot read")
	}
}

func TestCheck(t *testing.T) {
	warnings, err := intj.Language{}.Check(t.Context(), programOf("f = (prnt [\"\\d\", 1 x])\nx = exit 1", nil))
	var got []string
	for _, warning := range warnings {
		got = append(got, warning.String())
	}
	want := []string{`main.intj:1:6: warning: unknown name "prnt"`, "main.intj:1:13: warning: this backslash has no effect"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

func TestListing(t *testing.T) {
	program := programOf("f = (n =, if < n 1 ([[1, 2], {a: null}]) (f - n 1))", nil)
	for optimised, wantJumps := range map[bool]int{false: 0, true: 1} {
		listing, err := intj.Language{}.Disassemble(t.Context(), program, optimised)
		if err != nil || strings.Count(listing, "jump-if-false") != wantJumps ||
			!strings.Contains(listing, "an array of length 2") || strings.Contains(listing, "close-") {
			t.Errorf("want %d jumps and the data as one constant, got %v and\n%s", wantJumps, err, listing)
		}
	}
}
