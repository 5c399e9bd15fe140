package bfj

import (
	"strings"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

// The generator's loops that have summaries. Each is likely to find its scratch cells clear, and now and then
// has a command changed, so that it is only nearly the idiom.

// idiom prepares some cells and runs a loop on them.
func (g *generator) idiom() string {
	var cells []int
	var loop string
	switch g.IntN(11) {
	case 0, 1:
		cells, loop = g.division()
	case 2, 3:
		cells, loop = g.roundTrip()
	case 4:
		cells, loop = g.sentinelScan()
	case 5:
		cells, loop = g.repeatedSubtraction()
	case 6:
		cells, loop = g.flipping()
	case 7:
		cells, loop = g.chain()
	default:
		cells, loop = g.countingLoop()
	}
	return g.lay(cells) + g.mutate(loop)
}

// lay sets the cells from the pointer on, where the optimiser cannot see their values.
func (g *generator) lay(values []int) string {
	text := ""
	for i, value := range values {
		if g.OneIn(25) {
			value = g.IntN(4) - 1
		}
		text += at(i, "[-]"+adds(value))
	}
	return text + forget
}

// forget clears the two cells below the pointer, with a scan. After that the optimiser knows nothing of any cell.
const forget = "<<[-]>[-]+[<]>->"

func (g *generator) mutate(code string) string {
	if !g.OneIn(4) {
		return code
	}
	i := 1 + g.IntN(len(code)-1)
	return code[:i] + langtest.Pick(g.Random, "+", "-", "--", at(g.IntN(7)-1, "+"), at(g.IntN(7)-1, "[-]")) + code[i:]
}

func (g *generator) number() int {
	return langtest.Pick(g.Random, g.IntN(4), g.IntN(12), g.IntN(12), g.IntN(60), -g.IntN(12))
}

// ifZero runs code if the cell at an offset is zero. It uses the two cells from scratch on, or the two after the
// tested one, and tests in one of the usual ways.
func (g *generator) ifZero(cell, scratch int, code string) string {
	from := func(here int) string { return at(-here, code) }
	switch g.IntN(4) {
	case 0:
		return at(cell, ">+<[>-]>[-"+from(cell+1)+">]<<")
	case 1:
		return at(cell, ">>-<<[>]>+[-"+from(cell+1)+">+]<<")
	}
	keep := "[-" + at(scratch+1-cell, "+") + "]"
	return at(scratch, langtest.Pick(g.Random, "+", "[-]+")) + at(cell, "["+at(scratch-cell, "-")+keep+"]") +
		at(scratch+1, "[-"+at(cell-scratch-1, "+")+"]") + at(scratch, "[-"+from(scratch)+"]")
}

func (g *generator) division() (cells []int, loop string) {
	dividend, divisor := g.IntN(70), langtest.Pick(g.Random, g.IntN(9), g.IntN(9), g.IntN(2))
	switch g.IntN(7) {
	case 0:
		return []int{dividend, divisor, 0, 0, 0, 0}, "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]"
	case 1:
		return []int{dividend, divisor, 1, 0, 0, 0}, "[->-[>+>>]>[[-<+>]+>+>>]<<<<<]"
	case 2:
		return []int{dividend, 0, divisor, 0, 0, 0, 0}, "[->+>-[>+>>]>[+[-<+>]>+>>]<<<<<<]"
	case 3:
		return []int{dividend, 0, divisor, 0, 0, 0}, "[>+>->+<[>]>[<+>-]<<[<]>-]"
	case 4:
		return []int{dividend, divisor, 0, 0, 0, 0}, "[->[->+>>]>[<<+>>[-<+>]>+>>]<<<<<]"
	}
	refill := langtest.Pick(g.Random, at(4, "[-<<<+>>>]"), at(1, adds(divisor))+at(4, "[-]"))
	return []int{dividend, divisor, 0, 0, 0, 0, 0, 0}, "[-" + at(1, "-") + at(4, "+") + g.ifZero(1, 6, refill+at(5, "+")) + "]"
}

// repeatedSubtraction takes the cell 3 from another, unit by unit, as often as the cell 0 lasts.
func (g *generator) repeatedSubtraction() (cells []int, loop string) {
	const scratch = 10
	minuend := langtest.Pick(g.Random, 0, 0, 6)
	decrement := langtest.Pick(g.Random,
		g.ifZero(minuend, scratch, at(minuend, "+"))+at(minuend, "-"),
		at(minuend, "-")+g.ifZero(minuend, scratch, at(9, "+")+at(3, "[-]")))
	body := at(3, "[-"+at(-3, at(8, "+")+decrement)+"]") + at(8, "[-"+at(-5, "+")+"]") + at(9, "+")
	if minuend != 0 {
		body += "-" + langtest.Pick(g.Random, "", at(3, "[->+>+<<]>[-<+>]>[->+<]<<"))
	}
	return []int{g.IntN(40), 0, 0, 1 + g.IntN(5), 0, 0, g.IntN(40), 0, 0, 0, 0, 0}, "[" + body + "]"
}

// flipping counts down, and flips a flag on each turn.
func (g *generator) flipping() (cells []int, loop string) {
	count := langtest.Pick(g.Random, "", at(2, "+"), at(2, "-")+at(3, "++"))
	flip := ">>+<[->-<" + count + langtest.Pick(g.Random, "", "[-]") + "]>[-<+>]<<"
	return []int{g.number(), langtest.Pick(g.Random, 0, 0, 1, 2), 0, 0, 0}, "[-" + flip + "]"
}

// chain is a switch on the cell 1, in a loop that makes a turn or two.
func (g *generator) chain() (cells []int, loop string) {
	const scratch = 5
	step := langtest.Pick(g.Random, "-", "-", "-", "+", "--")
	links := []string{g.ifZero(1, scratch, at(7, "+.")), g.ifZero(1, scratch, at(7, "+++")+at(1, langtest.Pick(g.Random, "", "+++")))}
	body := ""
	for range 10 + g.IntN(30) {
		if g.OneIn(20) {
			links[0], links[1] = links[1], links[0]
		}
		body += links[0] + at(1, step) + at(8, "+")
	}
	return []int{1 + g.IntN(2), g.IntN(50) - 5, 0, langtest.Pick(g.Random, 0, 0, 0, 1), 0, 0, 0}, "[-" + body + "]"
}

// countingLoop counts, compares and copies among the cells 0, 3 and 6.
func (g *generator) countingLoop() (cells []int, loop string) {
	const scratch = 10
	variable := func() int { return 3 * g.IntN(3) }
	body := ""
	for range 1 + g.IntN(3) {
		switch x, y := variable(), langtest.Pick(g.Random, 0, 3, 6, 9, 9); g.IntN(6) {
		case 0:
			body += at(y, adds(langtest.Pick(g.Random, 1, -1, 2, -3)))
		case 1, 2:
			addCopy := at(x, "[-"+at(y-x, langtest.Pick(g.Random, "+", "-"))+at(scratch-x, "+")+"]") + at(scratch, "[-"+at(x-scratch, "+")+"]")
			if x != y {
				body += langtest.Pick(g.Random, "", "", at(y, "[-]")) + addCopy
			}
		default:
			action := langtest.Pick(g.Random, at(y, "+"), at(y, "+"), "[-]+", at(9, "."))
			body += strings.Repeat(at(x, langtest.Pick(g.Random, "+", "-", "-", ""))+g.ifZero(x, scratch, action), 1+g.IntN(2))
		}
	}
	step := langtest.Pick(g.Random, "-", "-", "-", "-", "+", "--", "")
	return []int{g.number(), 0, 0, g.number(), 0, 0, g.number(), 0, 0, g.number(), 0, 0}, "[" + langtest.Pick(g.Random, step+body, body+step) + "]"
}

// roundTrip lays an array whose elements are marked, and carries a number to its end.
func (g *generator) roundTrip() (cells []int, loop string) {
	stride, length := 1+g.IntN(3), langtest.Pick(g.Random, g.IntN(2), g.IntN(5))
	end, mark := 0, 1+g.IntN(20)
	there, back := "["+moves(stride)+"]", "["+moves(-stride)+"]"
	if g.OneIn(2) {
		end, mark = -1, g.IntN(3)
		there, back = "+[-"+moves(stride)+"+]-", "+[-"+moves(-stride)+"+]-"
	}
	cells = make([]int, 1+stride*(length+3))
	cells[0], cells[1], cells[1+stride*(length+1)] = g.IntN(30), end, end
	for i := range length {
		cells[1+stride*(i+1)] = mark
	}
	increment := func() string {
		return at(langtest.Pick(g.Random, -3, -2, -1, 1, 1, 2), langtest.Pick(g.Random, "+", "+", "-", "+++"))
	}
	outward := moves(1+stride) + there + increment() + langtest.Pick(g.Random, "", increment())
	homeward := moves(-stride) + back + langtest.Pick(g.Random, "", increment()) + "<"
	return cells, langtest.Pick(g.Random, "[-"+outward+homeward+"]", "["+outward+homeward+"-]")
}

func (g *generator) sentinelScan() (cells []int, loop string) {
	stride, sentinel := 1+g.IntN(3), langtest.Pick(g.Random, -1, -1, 1, 2)
	cells = make([]int, 1+stride*g.IntN(5))
	cells[len(cells)-1] = sentinel
	return cells, adds(-sentinel) + "[" + adds(sentinel) + moves(stride) + adds(-sentinel) + "]"
}
