package intj_test

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/sdk"
)

func addSeeds(f *testing.F) {
	for _, seed := range []string{
		`{a: [1, -.5e3, 0x1F, 'b\u00e9\n', null], "c" /* d */ : {}} // e`,
		"/// doc\nf = (n =, if < n 2 (n) (+ f - n 1 f - n 2))\nhelp [\"f\", n:] f 9",
		"#(s = \"\", _ = \"\") `a b`= s.dup [1 2, swap] {k: push_zip [] []}",
		`with_break (b =, try (each range 0 9 (b panic)) (print)), until dup mark (pop)`,
		`a = [], push_array_front a a, sort [a, a], to_pretty_json set remove {x: 1} x: y: 2`,
		`replace upper slice "añb" -2 9 "(.)" "$1$1", split readline "", from_json read_all`,
		`reduce filter map keys object (a: 1) (to_symbol) (symbol_to_int) "" (join), parse_int "07"`,
		`g = (k = (x), k, x = (k), while (x) (times 3 (rot over))), array (g), exit % 7 2`,
	} {
		f.Add(seed)
	}
}

// confined returns a program that can import nothing and reach nothing.
func confined(text string) sdk.Program {
	program := programOf(strings.ToValidUTF8(text, "?"), nil)
	program.Sandbox = true
	return program
}

func FuzzCheck(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		program := confined(text)
		warnings, err := intj.Language{}.Check(t.Context(), program)
		langtest.CheckPlaces(t, append(warnings, langtest.Diagnostics(t, err, sdk.SyntaxError, sdk.LimitReached)...), program.Source)
	})
}

func FuzzRun(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		program, limits := confined(text), sdk.Limits{MaxSteps: 5000, MaxMemory: 256 << 10, MaxOutput: 4096}
		output, err := run(t.Context(), program, sdk.Env{Input: strings.NewReader(text), Limits: limits})
		if len(output) > int(limits.MaxOutput) {
			t.Errorf("%d bytes of output", len(output))
		}
		if err != nil {
			langtest.CheckPlaces(t, err.Diagnostics, program.Source)
		}
	})
}
