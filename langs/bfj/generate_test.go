package bfj

import (
	"strings"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

// generator writes programs out of the shapes that optimisers go wrong on.
type generator struct {
	langtest.Random
	isExtended bool
	marks      int
}

func generate(r langtest.Random, isExtended bool) string {
	g := &generator{Random: r, isExtended: isExtended}
	text := ""
	if !isExtended && r.OneIn(8) {
		// To just short of where the tape has to grow.
		text = langtest.Pick(r, moves(1<<15-r.IntN(8)), moves(-4096+r.IntN(8))) + "+[-" + moves(r.IntN(9)-4) + "]"
	}
	if r.OneIn(100) {
		text += strings.Repeat(langtest.Pick(r, ".+", ">.+<.-", ">.+.<+"), 600) // It takes several blocks.
	}
	for range 6 {
		text += langtest.Pick(r, ",", ",", "", adds(r.IntN(5))) + ">" // Input hides a value from the optimiser.
	}
	text += moves(-1 - r.IntN(6))
	for range 1 + r.IntN(8) {
		text += g.piece(3)
	}
	return text + moves(-8) + strings.Repeat(".>", 29)
}

func signedRun(count int, up, down string) string {
	return strings.Repeat(up, max(count, 0)) + strings.Repeat(down, max(-count, 0))
}

func moves(distance int) string { return signedRun(distance, ">", "<") }
func adds(amount int) string    { return signedRun(amount, "+", "-") }

func at(offset int, code string) string { return moves(offset) + code + moves(-offset) }

func (g *generator) offset() int {
	if g.OneIn(30) {
		return langtest.Pick(g.Random, 127, 128, -129, 256, 300, -1100, 4100)
	}
	return langtest.Pick(g.Random, 1, 1, 2, 2, 3, 4, -1, -2)
}

func (g *generator) piece(depth int) string {
	if g.isExtended && g.OneIn(4) {
		return g.extension()
	}
	if g.OneIn(150) {
		return g.longBody()
	}
	if !g.isExtended && g.OneIn(100) {
		return g.farWalk()
	}
	switch choice := g.IntN(20); {
	case choice >= 14:
		return g.idiom()
	case choice < 2:
		return moves(g.offset())
	case choice < 4:
		return g.scan()
	case choice < 6 && depth > 0:
		return "[" + g.piece(depth-1) + g.piece(depth-1) + langtest.Pick(g.Random, "-", "[-]", ">", "-<", ">[-]") + "]"
	}
	return g.balanced(depth)
}

// longBody returns a loop that is too long for the simplifier to hold. Its bulk never runs.
func (g *generator) longBody() string {
	bulk := at(50, "[-]"+forget+"["+strings.Repeat(",", 4100)+"[-]]")
	return "[" + g.piece(1) + bulk + g.piece(1) + langtest.Pick(g.Random, "-", "[-]", ">", ">[-]") + "]"
}

// scan lays a trail of cells, and scans or walks along it.
func (g *generator) scan() string {
	stride := langtest.Pick(g.Random, 1, 1, 2, 3, 4, 9, 16, 17, 40) * langtest.Pick(g.Random, 1, -1)
	length := langtest.Pick(g.Random, 0, 1, 3, 15, 16, 17, 33, 70, 1100/max(stride, -stride))
	work := langtest.Pick(g.Random, "", "", "-", at(g.offset(), g.balanced(0)), at(1, "[-"+at(stride, "+")+"]"))
	return strings.Repeat(moves(-stride)+"+", length) + "[" + work + moves(stride) + "]"
}

// farWalk carries its counter along, beyond where the tape ends.
func (g *generator) farWalk() string {
	stride := langtest.Pick(g.Random, 8300, -8300, 1100)
	return "[-]" + adds(1+g.IntN(2)) + "[-[-" + at(stride, "+") + "]" + moves(stride) + at(1, "+") + "]"
}

// balanced returns code that ends on the cell where it starts.
func (g *generator) balanced(depth int) string {
	switch choice := g.IntN(16); {
	case choice < 4 || depth == 0 && choice >= 10:
		return adds(langtest.Pick(g.Random, 1, 1, 2, 3, -1))
	case choice == 4:
		return langtest.Pick(g.Random, ".", ".", ",")
	case choice < 7:
		return "[-]" + adds(g.IntN(4))
	case choice < 10:
		target, scratch := g.offset(), g.offset()
		if !g.isExtended && g.OneIn(10) {
			target = langtest.Pick(g.Random, 8300, -8300)
			return "[-]+[-" + at(target, "+") + "]" + at(target, "[-"+at(-target, "++")+"]")
		}
		return "[-" + at(target, adds(1+g.IntN(2))) + at(scratch, "+") + "]" + at(scratch, "[-"+at(-scratch, "+")+"]")
	}
	body := ""
	for range g.IntN(4) {
		body += at(g.offset(), g.balanced(depth-1))
		if g.isExtended && g.OneIn(8) {
			body += at(g.offset(), g.extension())
		}
	}
	step := langtest.Pick(g.Random, "-", "-", "-", "-", "-", "-", "+", "--", "---", "[-]")
	return "[" + langtest.Pick(g.Random, step+body, body+step) + "]"
}

func (g *generator) extension() string {
	switch g.IntN(6) {
	case 0, 1:
		g.marks++
		return "$"
	case 2:
		return langtest.Pick(g.Random, "@"+adds(g.IntN(g.marks+2)), ",") + langtest.Pick(g.Random, "*", "{")
	case 3:
		// A routine, a jump over it, and a call.
		routine := g.marks
		g.marks += 2
		return "@" + adds(routine+1) + "*$" + at(1, g.balanced(0)) + "}$@" + adds(routine) + "{"
	}
	return langtest.Pick(g.Random, "(", "(", ")", ")", "@", "%", "%", "^", "^", "|", "|", "!")
}
