package profile

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

func subjectOf(t *testing.T, language sdk.Tracer, text string) Subject {
	t.Helper()
	source := sdk.Source{Name: "main", Text: text}
	program, err := language.Prepare(t.Context(), sdk.Program{Source: source}, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	run, err := program.NewRun(strings.NewReader(""), &strings.Builder{})
	if err != nil {
		t.Fatal(err)
	}
	return Subject{Source: source, Program: program, Run: run, WithCalls: true}
}

func mustRecord(t *testing.T, subject Subject) *Profile {
	t.Helper()
	p, _, err := Record(t.Context(), subject)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func countsByOffset(p *Profile) map[int]int64 {
	counts := map[int]int64{}
	for i, count := range p.Counts() {
		if count > 0 {
			counts[p.Places[i].Offset] += count
		}
	}
	return counts
}

// trace counts every instruction, as --trace sees them.
func trace(t *testing.T, subject Subject) (counts map[int]int64, total int64) {
	t.Helper()
	bySite := map[sdk.Site]int64{}
	if _, err := subject.Run.Run(t.Context(), func(site sdk.Site, _ int) error { bySite[site]++; return nil }); err != nil {
		t.Fatal(err)
	}
	counts = map[int]int64{}
	for site, count := range bySite {
		counts[subject.Program.Instruction(site).Offset] += count
		total += count
	}
	return counts, total
}

const fibonacci = "fib = (n =\n  if < n 2 (n) (+ fib - n 1 fib - n 2)\n)\n"

var programs = map[string]struct {
	language    sdk.Tracer
	short, long string
}{
	// The inner loops have 4 and 8 instructions, so samples at fixed distances would miss some of them.
	"bf":     {bfj.Classic{}, "+++[>++<-]", "+++[>-[>-[-><]-[->><<+-]<-]<-]"},
	"just":   {just.Language{}, "MAIN\nDEF n 3\nLABEL a\nDECV n\nJMP n a", "MACRO m\nDECV n\nEND\nMAIN\nDEF n 600000\nLABEL a\nCALL m\nJMP n a"},
	"justif": {justif.Language{}, "~1? .0=3, =2 : !.0", "~1? .0=27, =2 : +.0=2 ? .1+.0 : .0-1, =2, .0-1, =2, .0+2"},
	"intj":   {intj.Language{}, fibonacci + "fib 5", fibonacci + "fib 25"},
}

func TestShortRunIsCountedExactly(t *testing.T) {
	for name, test := range programs {
		want, total := trace(t, subjectOf(t, test.language, test.short))
		p := mustRecord(t, subjectOf(t, test.language, test.short))
		if got := countsByOffset(p); !maps.Equal(got, want) || p.Exact != total {
			t.Errorf("%s: got %v with %d exact, want %v with %d", name, got, p.Exact, want, total)
		}
	}
}

func TestLongRunIsEstimatedClosely(t *testing.T) {
	for name, test := range programs {
		t.Run(name, func(t *testing.T) {
			want, total := trace(t, subjectOf(t, test.language, test.long))
			p := mustRecord(t, subjectOf(t, test.language, test.long))
			if total < 2*ExactInstructions || p.Instructions() != total || p.Exact != ExactInstructions {
				t.Fatalf("got %d instructions, %d of them exact, of %d", p.Instructions(), p.Exact, total)
			}
			got := countsByOffset(p)
			for offset, count := range want {
				if math.Abs(float64(got[offset]-count)) > 0.003*float64(total) {
					t.Errorf("the instruction at %d has %d, want about %d", offset, got[offset], count)
				}
			}
			if len(p.Stacks) > 100 {
				t.Errorf("there are %d stacks", len(p.Stacks))
			}
		})
	}
}

func TestRunThatCannotSkipHasTheSameProfile(t *testing.T) {
	test := programs["just"]
	plain := subjectOf(t, test.language, test.long)
	plain.Run = struct{ sdk.TracedRun }{plain.Run}
	got, want := mustRecord(t, plain), mustRecord(t, subjectOf(t, test.language, test.long))
	if !slices.Equal(got.Samples, want.Samples) {
		t.Errorf("got %v, want %v", got.Samples, want.Samples)
	}
}

// cancelling ends a context at the program's first output.
type cancelling struct{ cancel func() }

func (c cancelling) Write(output []byte) (int, error) { c.cancel(); return len(output), nil }

func TestStoppedRunHasAProfile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	subject := subjectOf(t, bfj.Classic{}, "++.[]")
	subject.Run, _ = subject.Program.NewRun(nil, cancelling{cancel})
	p, _, err := Record(ctx, subject)
	if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.Stopped || p.Instructions() != 3 {
		t.Errorf("got %v after %d instructions", err, p.Instructions())
	}
}

func TestFoldingKeepsEveryCallAndInventsNoCaller(t *testing.T) {
	if got := foldRecursion(nil, []sdk.Site{1, 2, 1, 2, 2, 1, 3}); !slices.Equal(got, []sdk.Site{1, 2, 1, 3}) {
		t.Errorf("got %v", got)
	}
	pairsOf := func(calls []sdk.Site) (pairs [][2]sdk.Site) {
		for i := range calls[1:] {
			pairs = append(pairs, [2]sdk.Site(calls[i:]))
		}
		return pairs
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		calls := make([]sdk.Site, 1+random.IntN(40))
		for i := range calls {
			calls[i] = sdk.Site(random.IntN(6))
		}
		folded, pairs := foldRecursion(nil, calls), pairsOf(calls)
		isLost := func(call sdk.Site) bool { return !slices.Contains(folded, call) }
		isInvented := func(pair [2]sdk.Site) bool { return !slices.Contains(pairs, pair) }
		hasSameEnds := folded[0] == calls[0] && folded[len(folded)-1] == calls[len(calls)-1]
		if !hasSameEnds || slices.ContainsFunc(calls, isLost) || slices.ContainsFunc(pairsOf(folded), isInvented) {
			t.Fatalf("%v became %v", calls, folded)
		}
	}
}

func TestStacksAreBounded(t *testing.T) {
	table := newStackTable()
	deep := table.indexOf(func(yield func(sdk.Site) bool) {
		for yield(7) {
		}
	})
	if got := table.all[deep]; !got.isCut || !slices.Equal(got.sites, []sdk.Site{7}) {
		t.Errorf("an endless recursion gave %v", got)
	}
	table.stored = maxStoredCalls + 1
	if got := table.indexOf(slices.Values([]sdk.Site{7, 8, 9})); got != deep {
		t.Errorf("a full table gave %v", table.all[got])
	}
}

func TestTallyPlacesATrace(t *testing.T) {
	p := Tally{
		{File: "main", Line: 2, Column: 2, Instruction: "b"}: 5,
		{Line: 1, Column: 2, Instruction: "push"}:            1,
		{File: "main", Line: 9, Column: 9, Instruction: "x"}: 2,
		{File: "lib", Line: 3, Column: 7, Instruction: "c"}:  4,
	}.Profile(sdk.Source{Name: "main", Text: "a \néb"})
	want := []Place{{File: 1, Offset: 2, Hidden: "c"}, {Offset: 1, Hidden: "push"}, {Offset: 5}, {Offset: 6, Hidden: "x"}}
	if !slices.Equal(p.Places, want) || !slices.Equal(p.Counts(), []int64{4, 1, 5, 2}) || p.Exact != 12 || p.Files[1].Text != "\n\n\n" {
		t.Errorf("got %+v", p)
	}
}
