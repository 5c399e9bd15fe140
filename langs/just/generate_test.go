package just

import (
	"fmt"
	"strings"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

// generator writes programs that mostly keep their stack in order, so that they run for a while.
type generator struct {
	langtest.Random
	text       strings.Builder
	macros     int
	labels     int
	byPosition bool
}

var variableNames = []string{"a", "b", "c", "d", "late"}

const randomPrograms = 2000

func generate(r langtest.Random) string {
	if r.OneIn(2) {
		return generateRows(r)
	}
	g := &generator{Random: r, macros: r.IntN(4), byPosition: r.OneIn(2)}
	g.line("LABEL l0")
	g.labels++
	for macro := range g.macros {
		g.line("MACRO m%d", macro)
		g.statements(2)
		g.line("END")
	}
	g.line("MAIN")
	for _, i := range r.Perm(len(variableNames) - 1) {
		g.line("DEF %s %s", variableNames[i], g.number())
	}
	g.statements(3)
	g.statements(3)
	g.line("PRINT a\nPRINT b\nPRINT c\nPRINT d\nOUT\nOUT")
	return g.text.String()
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.text, format+"\n", args...) }

func (g *generator) number() string {
	if g.OneIn(8) {
		return langtest.Pick(g.Random, "2147483647", "-2147483648", "65536", "-1", "0", "-7", "123456789")
	}
	return fmt.Sprint(1 + g.IntN(8))
}

// variable returns an operand, after pushing its position if it is a '$'.
func (g *generator) variable() string {
	name := langtest.Pick(g.Random, variableNames[:len(variableNames)-1]...)
	switch {
	case g.OneIn(60):
		return "late"
	case g.byPosition && g.OneIn(4):
		g.line("%s", langtest.Pick(g.Random, "VARINDEX "+name, fmt.Sprint("PUSH ", g.IntN(4)), "PUSH 4\nDEF late 5\nVARINDEX $"))
		return "$"
	}
	return name
}

// expression pushes one value.
func (g *generator) expression(depth int) {
	switch choice := g.IntN(8); {
	case depth == 0 && choice < 3:
		g.line("PUSH %s", g.number())
	case depth == 0 && choice == 3:
		g.line("DUP")
	case depth == 0 || choice < 2:
		g.line("GET %s", g.variable())
	case choice == 2:
		g.expression(depth - 1)
		g.line("%s", langtest.Pick(g.Random, "INC", "DEC", "PUSH $", "SWAP"))
	case choice == 3:
		g.line("PUSH %s", langtest.Pick(g.Random, "2", "2", "4", g.number()))
		g.expression(depth - 1)
		g.line("%s", langtest.Pick(g.Random, "DIV", "MOD"))
	default:
		g.expression(depth - 1)
		g.expression(depth - 1)
		g.line("%s", langtest.Pick(g.Random, "ADD", "ADD", "SUB", "SUB", "MUL", "MUL", "DIV", "MOD", "ISEQUAL", "ISNOTEQUAL", "ISGREATER", "ISLESSER"))
	}
}

func (g *generator) statements(depth int) {
	for range 1 + g.IntN(4) {
		if depth > 0 && g.OneIn(3) {
			g.control(depth - 1)
		} else {
			g.statement()
		}
	}
}

func (g *generator) statement() {
	switch g.IntN(10) {
	case 0:
		g.expression(2)
		g.line("%s", langtest.Pick(g.Random, "OUT", "OUT", "OUTC", "POP"))
	case 1:
		g.line("%s %s", langtest.Pick(g.Random, "INCV", "DECV", "PRINT", "PRINTC"), g.variable())
	case 2:
		for range langtest.Pick(g.Random, 1, 1, 2, 20) {
			g.expression(1)
		}
	case 3:
		g.line("%s", langtest.Pick(g.Random, "POP", "ADD", "SWAP", "DEC", "OUT", "DUP", "DEF late"))
	case 4, 5:
		if g.macros > 0 {
			g.line("CALL m%d", g.IntN(g.macros))
		}
	default:
		g.expression(2)
		g.line("%s %s $", langtest.Pick(g.Random, "SET", "SET", "DEF"), g.variable())
	}
}

func (g *generator) control(depth int) {
	label, other := g.labels, g.labels+1
	switch g.labels++; g.IntN(7) {
	case 0, 1:
		counter := langtest.Pick(g.Random, variableNames[:4]...)
		g.line("SET %s %d\nLABEL l%d", counter, 1+g.IntN(5), label)
		g.statements(depth)
		g.line("DECV %s\nJMP %s l%d", counter, counter, label)
	case 2:
		// To any label so far: into a loop, or into or out of a macro.
		g.line("LABEL l%d\nJMPINDEX l%d", label, g.IntN(g.labels))
		g.expression(1)
		g.line("JMPZ $ $")
	case 3, 4:
		g.labels++
		g.expression(2)
		g.line("JMPZ $ l%d", label)
		g.statements(depth)
		g.line("PUSH 1\nJMP $ l%d\nLABEL l%d", other, label)
		g.statements(depth)
		g.line("LABEL l%d", other)
	default:
		g.expression(2)
		g.line("%s $ l%d", langtest.Pick(g.Random, "JMP", "JMPZ"), label)
		g.statements(depth)
		g.line("LABEL l%d", label)
	}
}
