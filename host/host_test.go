package host_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

func TestMain(m *testing.M) {
	testbed.ServeToyIfAsked()
	os.Exit(m.Run())
}

// open returns a host whose one built-in language is the toy, served by this test binary.
func open(t *testing.T, configuration string, request host.Request) (*host.Host, error) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	testbed.Write(t, testbed.Enter(t), strings.ReplaceAll(configuration, "$SELF", self))
	t.Setenv("GORACE", "atexit_sleep_ms=0 halt_on_error=1") // A race in the plugin then fails its run.
	return host.New(host.Builtins{Languages: []sdk.Descriptor{testbed.Toy{}.Describe()}, Command: []string{self}}, request)
}

func mustOpen(t *testing.T, configuration string, request host.Request) *host.Host {
	t.Helper()
	h, err := open(t, configuration, request)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func toyHost(t *testing.T, run ...host.Override) *host.Host {
	return mustOpen(t, "", host.Request{Language: "toy", Run: run})
}

func source(text string) sdk.Source { return sdk.Source{Name: "p.toy", Text: text} }

// fishAndToy has a second language, which the option size tells from the first.
const fishAndToy = `
[plugin.fish]
command = ['$SELF']
[lang.fish]
size = 2
[extensions]
'big.toy' = 'fish'
plaything = 'fish'
`

func TestChoiceOfLanguage(t *testing.T) {
	const toy, fish = "8\n", "2\n"
	for _, test := range []struct{ file, language, want string }{
		{"p.toy", "", toy},
		{"p.v2.TOY", "", toy},
		{"p.toy", "FISH", fish},
		{"p.big.toy", "", fish},
		{"p.plaything", "", fish},
		{"p.fish", "", fish},
	} {
		var output strings.Builder
		h := mustOpen(t, fishAndToy, host.Request{File: test.file, Language: test.language})
		if _, err := h.Run(t.Context(), source("option size"), nil, nil, &output); output.String() != test.want || err != nil {
			t.Errorf("%+v: got %q, %v", test, &output, err)
		}
	}
}

func TestNoLanguage(t *testing.T) {
	for _, test := range []struct{ file, language, want string }{
		{"", "", "needs --lang"},
		{"a.toy/toy", "", "no language is known"},
		{"p.txt", "", "no language is known"},
		{"p.toy", "fihs", `did you mean "fish"?`},
	} {
		_, err := mustOpen(t, fishAndToy, host.Request{File: test.file, Language: test.language}).Check(t.Context(), source(""))
		testbed.WantFailure(t, err, sdk.UsageError, test.want)
	}
}

func TestNewChecksTheConfiguration(t *testing.T) {
	for configuration, want := range map[string]string{
		"[lang.tyo]":             `unknown language "tyo"`,
		"[extensions]\nt = 'no'": `unknown language "no"`,
		"[lang.toy]\nsize = 0":   "bad value 0 for size",
	} {
		_, err := open(t, configuration, host.Request{})
		testbed.WantFailure(t, err, sdk.UsageError, want)
	}
}

func TestLanguagesAndSettings(t *testing.T) {
	request := host.Request{Options: []host.Override{{Key: "mode", Value: "number"}}}
	h := mustOpen(t, fishAndToy+"[plugin.gone]\ncommand = ['./missing']", request)
	languages, err := h.Languages(t.Context())
	var listed []string
	for _, language := range languages {
		listed = append(listed, fmt.Sprint(language.Name, language.Extensions, host.ExitCode(language.Err)))
	}
	if want := []string{"toy[toy] 0", "fish[plaything big.toy] 0", "gone[] 5"}; !slices.Equal(listed, want) || err != nil {
		t.Fatalf("got %q, %v; want %q", listed, err, want)
	}

	settings, err := h.Settings(languages)
	for _, want := range []string{"{lang.fish size 2 " + h.ConfigFiles()[0] + ":5}", "{lang.toy size 8 default}", `{lang.toy mode "NUMBER" mode}`} {
		if !strings.Contains(fmt.Sprint(settings), want) {
			t.Errorf("got %v, %v; want also %s", settings, err, want)
		}
	}
}

func TestCheck(t *testing.T) {
	warnings, err := toyHost(t).Check(t.Context(), source("print a\nfail"))
	if got, want := fmt.Sprint(warnings), "[p.toy:2:1: warning: this will fail]"; got != want || err != nil {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestDisassembleIsOptional(t *testing.T) {
	_, err := toyHost(t).Disassemble(t.Context(), source(""), true)
	testbed.WantFailure(t, err, sdk.UsageError, "not supported for toy")
}

func TestInProcess(t *testing.T) {
	type work func(context.Context, sdk.Program) error
	do := func(timeout string, w work) error {
		return toyHost(t, host.Override{Key: "timeout", Value: timeout}).InProcess(t.Context(), testbed.Toy{}.Describe(), source(""), w)
	}
	err := do("off", func(_ context.Context, p sdk.Program) error { return fmt.Errorf("size %v", p.Options["size"]) })
	testbed.WantFailure(t, err, sdk.RuntimeError, "size 8")

	err = do("off", func(context.Context, sdk.Program) error { return &sdk.Error{Kind: sdk.Stopped} })
	testbed.WantFailure(t, err, sdk.RuntimeError, "does not say why")

	for _, slow := range []work{
		func(ctx context.Context, _ sdk.Program) error { <-ctx.Done(); return ctx.Err() },
		func(context.Context, sdk.Program) error { <-t.Context().Done(); return nil },
	} {
		testbed.WantFailure(t, do("1ms", slow), sdk.LimitReached, "time limit of 1ms")
	}
}

func TestTimeoutCountsFromSince(t *testing.T) {
	testbed.Enter(t)
	h, err := host.New(host.Builtins{}, host.Request{Since: time.Now().Add(-time.Hour), Run: []host.Override{{Key: "timeout", Value: "1h"}}})
	if err != nil {
		t.Fatal(err)
	}
	err = h.InProcess(t.Context(), testbed.Toy{}.Describe(), source(""), func(ctx context.Context, _ sdk.Program) error { return ctx.Err() })
	testbed.WantFailure(t, err, sdk.LimitReached, "time limit of 1h")
}

func TestExitCode(t *testing.T) {
	for kind, want := range map[sdk.Kind]int{
		sdk.RuntimeError: 1, sdk.UsageError: 2, sdk.SyntaxError: 3, sdk.LimitReached: 4, sdk.PluginFailed: 5, sdk.Stopped: 130, sdk.Exited: 42, 99: 1,
	} {
		if got := host.ExitCode(errors.Join(&sdk.Error{Kind: kind, Code: 42})); got != want {
			t.Errorf("kind %d: got %d, want %d", kind, got, want)
		}
	}
	if none, foreign := host.ExitCode(nil), host.ExitCode(io.EOF); none != 0 || foreign != 1 {
		t.Errorf("got %d for no error and %d for a foreign one, want 0 and 1", none, foreign)
	}
}
