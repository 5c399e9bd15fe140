package just

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/internal/testkit/tally"
	"github.com/esorun/esorun/sdk"
)

// generateRows writes counted loops over a row of variables. Most keep to the row, as the compiler guesses.
// Some stray onto the scalars on either side, or beyond the last variable.
func generateRows(r langtest.Random) string {
	g, length := &generator{Random: r}, 3+r.IntN(8)
	g.line("MACRO visit")
	g.visitRow()
	g.line("END\nMAIN\nPUSH 3\nPUSH 5")
	scalars := []string{"a", "b", "c", "d", "i", "n"}
	rowAt := langtest.Pick(r, 0, 3, len(scalars))
	for _, name := range scalars[:rowAt] {
		g.line("DEF %s %s", name, g.number())
	}
	if g.OneIn(3) {
		g.line("LABEL late") // What follows gets its position only when it runs.
	}
	for i := range length {
		g.line("DEF row%d %s", i, g.number())
	}
	for _, name := range scalars[rowAt:] {
		g.line("DEF %s %s", name, g.number())
	}
	for label := range 1 + g.IntN(3) {
		g.rowLoop(label, length)
	}
	for _, name := range scalars {
		g.line("PRINT %s", name)
	}
	for i := range length {
		g.line("PRINT row%d", i)
	}
	return g.text.String()
}

func (g *generator) rowLoop(label, length int) {
	stray := func() int { return langtest.Pick(g.Random, 0, 0, 0, 0, 0, 0, 1, 2) }
	first, end, step, test := -stray(), length+stray(), langtest.Pick(g.Random, 1, 1, 2), "ISLESSER"
	if g.OneIn(3) {
		first, end, step, test = end-1, first-1, -step, "ISGREATER"
	}
	g.line("SET i %d\nSET n %d\nLABEL top%d\nGET n\nGET i\n%s\nJMPZ $ end%[3]d", first, end, label, test)
	for range 1 + g.IntN(3) {
		if g.OneIn(6) {
			g.line("CALL visit")
		} else {
			g.visitRow()
		}
	}
	g.line("GET i\nPUSH %d\nADD\nSET i $\nPUSH 1\nJMP $ top%d\nLABEL end%[2]d", step, label)
}

// visitRow does something with element i.
func (g *generator) visitRow() {
	const position = "VARINDEX row0\nGET i\nADD"
	scalar := langtest.Pick(g.Random, variableNames[:4]...)
	switch g.IntN(4) {
	case 0:
		g.line("%s\n%s $", position, langtest.Pick(g.Random, "INCV", "DECV", "PRINT"))
	case 1:
		g.expression(1)
		g.line("%s\nSET $ $", position)
	default:
		g.line("%s\nGET $\nGET %s\n%s\nSET %[2]s $", position, scalar, langtest.Pick(g.Random, "ADD", "SUB", "MUL"))
	}
}

func TestRandomProgramsReachPositionsAndRows(t *testing.T) {
	reached := tally.Tally{}
	for seed := range uint64(randomPrograms / 10) {
		text := generate(langtest.NewRandom(seed))
		listing, err := Language{}.Disassemble(t.Context(), sdk.Program{Source: sdk.Source{Text: text}}, false)
		if err != nil {
			t.Fatal(err)
		}
		kind := "no positions"
		if strings.Contains(listing, "owners[") {
			kind = "dynamic positions"
		} else if strings.Contains(listing, "cells[") {
			kind = "static positions"
		}
		reached.Add(t, kind, text, Language{})
	}
	reached.Require(t, "no positions", "cell promotion")
	reached.Require(t, "dynamic positions", tally.RightGuess, tally.WrongGuess)
	reached.Require(t, "static positions", tally.RightGuess, tally.WrongGuess, "trap by range", "bounds check by range", "loop versioning", "narrowing")
}
