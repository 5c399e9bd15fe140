package intj

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

const never = math.MaxInt - 1 // as a count of runs after which a word is hot

var tierPrograms = flag.Int("tier-programs", 300, "how many programs TestTiersAgree runs")

// typedGenerator writes programs whose values mostly have the right types, so that they get far. Now and then one has
// not, or is a function where others were data, or a word leaves the stack uneven.
type typedGenerator struct {
	langtest.Random
	grammar map[byte][]string
}

// newTypedGenerator has a grammar in which $n is a number, $a an array, $o an object, $s a string, $b a test, $f a function of
// a number, $p one that tests a number, $d some bindings, $e a line that leaves nothing, and $x anything. The forms before ""
// end the recursion.
func newTypedGenerator(seed uint64) typedGenerator {
	return typedGenerator{langtest.NewRandom(seed), map[byte][]string{
		'n': {
			"i", "j", "k", "i", "j", "k", "0", "1", "2", "7", "-3", "0.5", "risk", "",
			"+ $n $n", "- $n $n", "* $n $n", "/ $n $n", "% $n $n", "% $n 3", "min $n $n", "max $n $n", "neg $n", "abs $n", "floor $n", "sqrt $n",
			"if $b ($d $n) ($d $n)", "if $b ($n) ($n)", "if $b $n $n", "if ($b) ($n) 4", "if < i j ($n) ($n)", "invoke ($d $n)", "invoke $f $n",
			"len $a", "len $s", "get $o x:", "get $o \"y\"", "or_else get $a $n ($n)", "or_else get $a 1 (2)", "or_else and_then $b ($n) (3)",
			"reduce $a $n (i =, j =, $d $n)", "reduce $a $n (+)", "reduce $a 0 (k =, + $n)", "times % floor abs $n 4 $f $n", "times 3 (+ $n) $n",
			"while (dup, > 9) (k =, + k + 2 abs $n) $n", "+ while (over, > 3) (i =, j =, $n + j 1) $n 0", "or_else find $a $p (0)",
			"f $n $n", "g $n", "h $n", "down $n 3", "twice $f $n", "loop 3 $n", "ping 4 $n", "invoke (z = $f, z $n)", "invoke (w =, w $n) $f",
			"invoke (r = (m =, j =, if > m 0 (r - m 1 $n) ($d $n)), r 3 $n)", "invoke (r = (m =, if > m 0 (+ $n r - m 1) (k)), r 2)",
			"invoke (early = (late), late = $n, early)", "try ($n) (pop, $n)", "with_break (stop =, each $a (i =, when $b (stop $n)), $n)",
			"with_break (stop =, len [$n, when $b (stop $n), $n])", "with_break (stop =, + $n if $b (try (stop $n) ()) (twice (stop) $n))",
			"with_break (stop =, + 1 with_break (inner =, if $b (stop $n) (inner $n), 0))", "invoke (w =, when == turn 8 (w), $n) with_break ()",
			"if < down $n 4 $n ($d $n) ($n)", "if odd 5 ($n) ($d $n)", "if == 1 wide 4 1 2 3 $n ($n) (k)", "invoke (w =, if w $n ($n) (j)) get [$p, (odd)] % turn 2",
			"if greedy 4 ($n) ($n)", "invoke pop quiet 4 ($n)", "invoke fickle 4 ($n)", "len [if odd 4 ($n) (), fickle 5 ($n)]",
			"+ dup $n", "- swap $n $n", "+ + over $n $n", "- - rot $n $n $n", "pop $x $n", "invoke ($e, $n)", "invoke (each $a (+), $e) $n",
		},
		'a': {
			"list", "slice set set large 1 i 2 j 0 3", "[1, 2, 3]", "[i, j]", "[]", "range 0 3", "rope", "",
			"[$n, $n, $n]", "[$n $x]", "map $a $f", "filter $a $p", "+ $a [$n]", "[each $a ($d dup $n)]", "[each $a (i =, when $b (i))]", "values $o",
			"array ($n $n)", "if $b ($a) ($a)", "slice $a 0 2", "[push_zip [$n] [$n]]", "[until m (pop) $n m = dup mark]", "[swap $n $n]",
			"map [$f, $f] (w =, w $n)", "map map $a (i =, ($n)) (invoke)", "invoke (out = [], each $a (j =, push_array_back $n out), out)",
			"invoke (out = [1, 2], filter out (when < len out 5 (push_array_front $n out), pop, $b))", "sort_by $a $f",
		},
		'o': {
			"record", "dictionary", "{x: 1, y: 2}", "{y: i, x: j}", "",
			"{x: $n, y: $n}", "{z: $x, y: $n, x: $n}", "{x: $n, y: $n, x: $n}", "set $o x: $n", "set $o z: $x", "set $o $s $n", "remove $o z:",
			"reduce $a $o (i =, o =, set o y: $n)", "{when $b (z: 1), x: $n, y: 0}", "if $b ($o) ($o)",
		},
		's': {`"ab"`, `"é!"`, `""`, "", "+ $s $s", "to_string $n", "or_else get $s $n (\"-\")", "type $x"},
		'b': {
			"true", "null", "< i 2", "> j k", "== k 1", "",
			"< $n $n", "<= $n $n", "> $n $n", ">= $n $n", "== $n $n", "!= $n $n", "< 1 $n", ">= 2 $n", "== $x $x", "!= $s $s", "< $s $s", "== null $x",
			"not $b", "and $b $b", "or $b $b", "has $o z:", "any $a $p", "all $a $p", "invoke $p $n",
		},
		'f': {"(+ 1)", "(g)", "(* j)", "()", "", "(i =, $d $n)", "(j =, $n)", "(+ $n)", "adder $n", "if $b ($f) ($f)", "get [$f] 0"},
		'p': {"(< 1)", "(== j)", "", "(i =, $d $b)", "(k =, $b)"},
		'd': {"", "", "k = $n,", "k = $n, $e,", "k = ($n),", "k = if $b (($n)) ($n),", "unused = $x,"},
		'e': {"", "", "write $x", "when $b (write $n)", "each $a (i =, $e)", "times 2 ($e)", "when == turn 5 ($x)", "when == turn 6 (pop)", "when == turn 7 (panic $n)"},
		'x': {"i", "NaN", "-0", "long", "a:", "", "$n", "$a", "$o", "$s", "$b", "$f"},
	}}
}

const typedFrame = `i = 1, j = 2, k = 3, list = [4, 5], record = {x: 1, y: 2}, long = from_json "9007199254740993"
rope = slice times 9 (a =, + a [1]) range 0 70 -3 80, large = range 0 70
dictionary = reduce range 0 20 record (n =, o =, set o to_string n n)
adder = (n =, (+ n)), twice = (w =, w w)
turns = [], turn = (len turns), risk = (if < turn 8 (2) (+ 1 "a"))
g = (i =, + i j)
h = (j =, $d if > j 5 (j) (g j))
f = (i =, j =, $d $n)
down = (i =, n =, if > n 0 (+ 1 down $n - n 1) ($n))
loop = (n =, j =, if == n 0 (j) (if $b (loop - n 1 $n) ($d loop - n 1 + j 1)))
ping = (n =, i =, if < n 1 ($n) (pong - n 1 i)), pong = (n =, j =, ping - n 1 $n)
odd = (n =, if > n 0 (if odd - n 1 (false) ($b)) ($e, false))
wide = (n =, i =, j =, k =, m =, if > n 0 (+ 1 wide - n 1 j k m i) ($n))
greedy = (n =, if > n 0 (not greedy - n 1) (when > turn 3 (w = dup, pop w), true))
quiet = (n =, when > n 0 (quiet - n 1, $e), when == n 4 (1))
fickle = (n =, if > n 0 (fickle - n 1, $e) (when == % turn 3 0 (($n))))
main = (i =, push_array_back i turns, $d print [$n, $x])
8 9
`

func (g typedGenerator) expand(form string, depth int) string {
	var text strings.Builder
	for {
		before, after, found := strings.Cut(form, "$")
		if text.WriteString(before); !found {
			return text.String()
		}
		kind := after[0]
		if g.IntN(150) == 0 && kind != 'd' {
			kind = 'x'
		}
		forms := g.grammar[kind]
		end := slices.Index(forms, "")
		if depth == 0 || g.IntN(6) == 0 {
			forms = forms[:max(end, 1)]
		} else {
			forms = forms[end+1:]
		}
		text.WriteString(g.expand(langtest.Pick(g.Random, forms...), depth-1))
		form = after[1:]
	}
}

func (g typedGenerator) program() string {
	var text strings.Builder
	for line := range strings.Lines(typedFrame) {
		depth := g.IntN(2)
		if strings.HasPrefix(line, "main") {
			depth = 2 + g.IntN(3)
		}
		text.WriteString(g.expand(line, depth))
	}
	return text.String() + langtest.Pick(g.Random, "each range 0 9 (main)", "each range 0 9 (i =, try (main i) (print))")
}

// runHotAfter runs a program, and translates each word once that has run so often. After an odd number, every allocation also
// takes a census, which clears the registers that are thought to be dead.
func runHotAfter(t *testing.T, runs int, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	e, err := build(t.Context(), program, compile.Optimised, env.Limits)
	if err != nil {
		return sdk.Stats{}, err
	}
	m := e.takeOver()
	if m.HotAfter = runs; runs%2 == 1 {
		m.CountAtEveryCharge()
	}
	return e.run(t.Context(), m, env, world.NewSystem(t.Context(), env, e.permissions))
}

// checkTiers compares register code with the bytecode: the output, the error with its backtrace, and the steps. It returns
// how the program ends.
func checkTiers(t *testing.T, text string, maxSteps int64, hotAfter ...int) sdk.Kind {
	t.Helper()
	program := source(text)
	program.Options = map[string]sdk.Value{printStackOption: sdk.Bool(true)}
	outcome := func(runs int) (string, sdk.Kind) {
		var output strings.Builder
		stats, err := runHotAfter(t, runs, program, sdk.Env{Output: &output, Limits: sdk.Limits{MaxSteps: maxSteps}})
		fmt.Fprintln(&output, stats.Steps, "steps")
		failure, hasFailed := errors.AsType[*sdk.Error](err)
		switch {
		case !hasFailed:
			return output.String(), sdk.Exited
		case failure.Kind == sdk.LimitReached: // Register code notices it a few words later, but before any output.
			return output.String(), failure.Kind
		}
		return output.String() + describe(err), failure.Kind
	}
	want, wantKind := outcome(never)
	for _, runs := range hotAfter {
		if got, kind := outcome(runs); got != want || kind != wantKind {
			t.Fatalf("%s\nhot after %d:\n%s\nas bytecode:\n%s", text, runs, got, want)
		}
	}
	return wantKind
}

func TestTiersAgree(t *testing.T) {
	g, ends := newTypedGenerator(1), map[sdk.Kind]int{}
	for range *tierPrograms {
		ends[checkTiers(t, g.program(), 5000, 0, 1+g.IntN(6))]++
	}
	if ends[sdk.Exited] < *tierPrograms/3 || ends[sdk.RuntimeError] < *tierPrograms/20 {
		t.Errorf("too few programs ran to their end, or failed: %v", ends)
	}
}

// TestTiersAgreeAtTheBounds has more of each thing than one unit of register code can hold, and remainders of extreme numbers.
func TestTiersAgreeAtTheBounds(t *testing.T) {
	numbered := func(count int, form string) string {
		var text strings.Builder
		for i := range count {
			text.WriteString(strings.ReplaceAll(form, "#", fmt.Sprint(i)))
		}
		return text.String()
	}
	for _, body := range []string{
		numbered(3000, "+ # i, pop, ") + "i",
		numbered(300, "n# = + i #, ") + "[" + numbered(300, "n#, ") + "]",
		numbered(120, "n# = + i #, ") + numbered(39, "+ i #, ") + "each [1, 2] (" + numbered(8, "m# =, ") + numbered(8, "+ m# n#, ") + "pop), n7",
		numbered(40, "n# = + i #, ") + "f = (reduce [1, 2] 0 (" + numbered(40, "+ n# ") + "+)), get [(f)] 0, invoke",
		"o = {" + numbered(300, "k#: + i #, ") + "}, [" + numbered(300, "get o k#:, get {k#: i} k#:, ") + "]",
		strings.Repeat("invoke (+ 1 ", 100) + "i" + strings.Repeat(")", 100),
		strings.Repeat("reduce [1] 0 (+ + ", 60) + "i" + strings.Repeat(")", 60),
		"f = (n =, " + numbered(12, "if == % n 13 # (f - n 1) (") + "if > n 0 (f - n 1) (i)" + strings.Repeat(")", 12) + "), f 103",
		"f = (n =, if == n 0 (0) (+ i f - n 1)), f 3000",
		"map [0, -0, 2.5, -7, 1e-320, 6.999999999999999, 9007199254740991, 9007199254740989, 9007199254740992, 1e300, Infinity, NaN] " +
			"(n =, [% n 7, / 1 % n 1, % n 3, % n 9007199254740990, % n 0.1, % n 0, % n -2, % n + i 3, % 7 n])",
		"len [times 3000 (i 1 (i))]",
		"invoke (" + numbered(10, "a# =, ") + "again = (n =, if == n 0 (i) (again - n 1, i)), again 3) " + numbered(10, "+ i # "),
	} {
		if kind := checkTiers(t, "each range 0 4 (i =, "+body+")", 0, 0, 2); kind != sdk.Exited {
			t.Errorf("%s\nends with %v", body, kind)
		}
	}
}
