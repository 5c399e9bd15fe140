package compile

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// literally compiles command by command, without simplifying. The tape's pointer never trails, and nothing is
// assumed of the cells.
func (c *compiler) literally(text syntax.Scanner) {
	if c.Purpose() == builder.ForREPL && c.IsExtended {
		c.Set(c.calls, c.Const(0))
		if !c.KeepsCells {
			c.extension('!', 0)
		}
	}
	for symbol, at := text.Next(); symbol != 0; symbol, at = text.Next() {
		c.at(at)
		if symbol == '$' {
			c.extension(symbol, 0) // A jump lands before the step.
		}
		c.Instruction(builder.Instruction{At: int(at), Text: text.Spellings.Of(symbol), Nesting: len(c.open), IsBreakpoint: symbol == '#'})
		c.symbol(symbol, &text)
		c.release()
	}
}

func (c *compiler) symbol(symbol byte, text *syntax.Scanner) {
	switch symbol {
	case '+', '-':
		amount := c.amount(symbol, text)
		if c.ChecksOverflow {
			c.checkAddition(c.peek(0), amount)
		}
		c.tape.Add(0, c.addend(amount))
	case '>', '<':
		distance := c.amount(symbol, text)
		if c.Edge > 0 {
			c.checkMove(distance, distance)
		}
		c.advance(distance)
	case '(':
		c.poke(0, c.Binary(builder.Mul, c.peek(0), c.Const(2)))
	case '@':
		c.poke(0, c.Const(0))
	case '[':
		loop := openLoop{body: c.NewLabel(), after: c.NewLabel()}
		c.open = append(c.open, loop)
		c.branch(c.peek(0), builder.NotEqual, c.Const(0), loop.body, loop.after)
		c.enter(loop.body)
		c.Tick()
	case ']':
		loop := c.open[len(c.open)-1]
		c.open = c.open[:len(c.open)-1]
		c.branch(c.peek(0), builder.NotEqual, c.Const(0), loop.body, loop.after)
		c.enter(loop.after)
	case '$':
	default:
		c.command(symbol, 0)
	}
}

// amount takes the copies of a command together with it, unless each has to be a step, or may fail and leave
// what the earlier ones have done.
func (c *compiler) amount(symbol byte, text *syntax.Scanner) int32 {
	amount := int32(1)
	if c.Purpose() != builder.ForDebugger && !c.hasChecks() {
		amount += text.Repeats()
	}
	if symbol == '-' || symbol == '<' {
		return -amount
	}
	return amount
}
