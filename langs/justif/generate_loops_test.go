package justif

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/internal/testkit/tally"
)

// loopGenerator writes counted loops over an array and over strings. Most keep to the array, as the compiler
// guesses. Some stray onto the scalars, or meet a string where the compiler expects none.
//
// It names the scalars by letters: I and J are addresses, N is a bound, S and X are numbers, K is the index of
// a character, and T and U are strings. Other letters would be comments, so a last step puts addresses in their place.
type loopGenerator struct {
	langtest.Random
	scalars, array, length int // where the scalars and the array start, and how long that is
	hasStrings             bool
	hasStringsInArray      bool
}

const scalarLetters = "IJNSXKTU"

var scalarLetter = regexp.MustCompile("[" + scalarLetters + "]")

func generateLoops(r langtest.Random) string {
	g := loopGenerator{Random: r, array: langtest.Pick(r, 10, 12, 40), length: 2 + r.IntN(8), hasStrings: r.OneIn(2)}
	g.hasStringsInArray = g.hasStrings && r.OneIn(2)
	if r.OneIn(4) {
		g.scalars, g.array = 40, 40-g.length
	}
	var calls, routines string
	for loop := range 1 + r.IntN(3) {
		index, write := 2+loop, g.overArray
		if g.hasStrings && r.OneIn(2) {
			write = g.overString
		}
		start, test, body := write()
		// The second call finds the memory grown, and so takes the loop's fast version.
		calls += strings.Repeat(fmt.Sprintf("%s,=%d,", start, index), 1+r.IntN(2))
		routines += fmt.Sprintf("~%d?%s?%s,=%[1]d:0:", index, test, body)
	}
	text := "~1?<.S,"
	if g.hasStrings {
		text += `.T="first",.U=` + langtest.Pick(r, ".T", `"another"`, `""`) + ","
	}
	text += calls + fmt.Sprintf("!.I,!.S,!.X,>.T,>.U,>.%d,>.%d:", g.array, g.array+g.length-1) + routines + "0"
	return scalarLetter.ReplaceAllStringFunc(text, func(letter string) string {
		return strconv.Itoa(g.scalars + strings.Index(scalarLetters, letter))
	})
}

func (g loopGenerator) some(instrs ...string) string {
	chosen := make([]string, 1+g.IntN(3))
	for i := range chosen {
		chosen[i] = langtest.Pick(g.Random, instrs...)
	}
	return strings.Join(chosen, ",")
}

func (g loopGenerator) overArray() (start, test, body string) {
	stray := func() int { return langtest.Pick(g.Random, 0, 0, 0, 0, 0, 5, 9) }
	low, high, step := max(g.array-stray(), 0), g.array+g.length+stray(), langtest.Pick(g.Random, "1", "1", "2", "3")
	body = g.some("..I=.S", "..I+.I", "..I=7", ".S+..I", ".S*31", ".X=..I", "!..I", ".J=.I,.J+1,..J=..I", ".J=.I,.J-1,.S+..J")
	if g.hasStringsInArray {
		body = g.some(`..I="item"`, "..I=.T", "..I=.T,..I!1+.I", ".U=..I", ">..I", "..I=.U,.S+..I!0", "..I=0", ".X=..I,>.X")
	}
	if g.OneIn(3) {
		return fmt.Sprintf(".I=%d,.N=%d", high-1, low) + g.blur(".I"), "*.I=.N", body + ",.I-" + step
	}
	return fmt.Sprintf(".I=%d,.N=%d", low, high) + g.blur(".N"), "+.I=.N", body + ",.I+" + step
}

// blur may leave a cell as it is in a way that the compiler cannot see through.
func (g loopGenerator) blur(cell string) string {
	return langtest.Pick(g.Random, "", ",<.X,.X/70000,"+cell+"+.X")
}

func (g loopGenerator) overString() (start, test, body string) {
	body = g.some(".S+.T!.K", ">.T!.K", ".T!.K+1", ".S*31", ".S+.U!.K", ".U=.T", ".I=.K,.I+"+strconv.Itoa(g.array)+",..I=.T!.K")
	start = fmt.Sprintf(".K=%d,.N=%d", g.IntN(2), 3+g.IntN(4)) + g.blur(".N")
	return start, langtest.Pick(g.Random, ".T!.K", "+.K=.N"), body + ",.K+1"
}

func TestRandomProgramsReachArraysAndStrings(t *testing.T) {
	reached := tally.Tally{}
	for seed := range uint64(randomPrograms / 5) {
		text := generate(langtest.NewRandom(seed))
		program, kind := tally.IROf(t, Language{}, text), "numbers"
		switch tags := program.Memories[1].Sparse; {
		case program.Arrays.Start < 0:
			kind = "scalars above the arrays"
		case tags != nil && tags.InArrays:
			kind = "strings in arrays"
		case tags != nil:
			kind = "strings in scalars"
		}
		reached.Add(t, kind, text, Language{})
	}
	for _, kind := range []string{"numbers", "scalars above the arrays", "strings in arrays", "strings in scalars"} {
		reached.Require(t, kind, tally.RightGuess, tally.WrongGuess)
	}
	reached.Require(t, "numbers", "hoisted bounds check", "hoisted guard")
	reached.Require(t, "strings in arrays", "hoisted bounds check")
	reached.Require(t, "strings in scalars", "sparse memory", "hoisted selection", "hoisted trap")
}
