package host_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

func TestBadDialectIsRefusedAtItsPlace(t *testing.T) {
	const d = "[dialect.d]\nlang = 'toy'\n"
	var long strings.Builder
	for i := range 9 {
		fmt.Fprintf(&long, "dialect.d%d.lang = 'd%d'\n", i, i+1)
	}
	for _, test := range []struct{ configuration, place, want string }{
		{"[[dialect]]\nlang = 'toy'", "1:", "dialect must be a table"},
		{"[dialect]\nd = 1", "2:1", "dialect.d must be a table"},
		{"[dialect.'a b']\nlang = 'toy'", "1:", "cannot be the name of a language"},
		{"\n[dialect.d]", "2:", "dialect.d has no lang"},
		{"[dialect.d]\nlang = 1", "2:1", "must be the name of a language"},
		{"[dialect.d]\nlang = 'tay'", "2:1", `unknown language "tay"`},
		{"[dialect.d]\nlang = '../toy'", "2:1", "unknown language"},
		{"[dialect.d]\nlang = 'd'", "2:1", "d is a dialect of itself"},
		{"dialect.a.lang = 'b'\ndialect.b.lang = 'a'", "1:", "a is a dialect of itself"},
		{long.String() + "dialect.d9.lang = 'toy'", "1:", "d0 leads to no language within 8 dialects"},
		{"[dialect.toy]\nlang = 'toy'", "1:", "toy is already a language"},
		{d + "[dialect.D]\nlang = 'toy'", "1:", "are the same dialect"},
		{d + "extension = ['d']", "3:1", `unknown key "dialect.d.extension"`},
		{d + "size = 3", "3:1", `unknown key "dialect.d.size"`},
		{d + "extensions = 'd'", "3:1", "must be a list of strings"},
		{d + "extensions = ['.']", "3:1", "an extension cannot be empty"},
		{d + "extensions = ['x']\n[dialect.e]\nlang = 'toy'\nextensions = ['X']", "6:1", `the dialects d and e both have the extension "x"`},
		{d + "options = 3", "3:1", "must be a table"},
		{d + "options = { size = 2, sise = 3 }", "3:23", `toy has no option "sise"`},
		{d + "options = { size = 99 }", "3:13", "bad value 99 for size"},
		{d + "options = { size = 2, width = 3 }", "3:23", "size and width are the same option"},
		{d + "[lang.d]\nsize = 99", "4:1", "bad value 99 for size"},
	} {
		t.Run(test.want, func(t *testing.T) {
			testbed.Enter(t)
			testbed.Write(t, "esorun.toml", test.configuration)
			_, err := host.New(host.Builtins{Languages: []sdk.Descriptor{testbed.Toy{}.Describe()}}, host.Request{})
			testbed.WantFailure(t, err, sdk.UsageError, "esorun.toml:"+test.place)
			testbed.WantFailure(t, err, sdk.UsageError, test.want)
		})
	}
}

func TestDialectIsNotSecondGuessedByText(t *testing.T) {
	h := rivalsHost(t, "[dialect.d]\nlang = 'toy'\nextensions = ['toy']\noptions.size = 5", host.Request{File: "p.toy"})
	compiled, err := h.Compile(t.Context(), source("option size\nstray rival"))
	if err != nil {
		t.Fatal(err)
	}
	defer compiled.Close()
	for range 2 { // The toy is no compiler, so each run starts a process.
		var output strings.Builder
		if _, err := compiled.Run(t.Context(), sdk.Env{Output: &output}); err != nil || output.String() != "5\n" {
			t.Errorf("got %q and %v, want the dialect's size", &output, err)
		}
	}
}

// Ook! is a dialect of the built-in "bf", but an embedder's language of that name need not take its options.
func TestBuiltinDialectNeedsItsOptions(t *testing.T) {
	testbed.Enter(t)
	for want, options := range map[bool][]sdk.Option{false: nil, true: {{Name: "commands", Default: sdk.List()}}} {
		h, err := host.New(host.Builtins{Languages: []sdk.Descriptor{{Name: "bf", Options: options}}}, host.Request{Language: "ook"})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := h.Languages(t.Context()); (err == nil) != want {
			t.Errorf("with the options %v, got %v", options, err)
		}
	}
}
