package compile

import (
	"fmt"
	"strconv"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
)

// dumpRadius is how many cells a dump shows at most on either side of the pointer.
const dumpRadius = 12

// Viewer shows what '#' draws.
type Viewer interface {
	ShowTape(at int32, picture string)
}

// dump compiles a '#'.
func (c *compiler) dump(cell int32) {
	c.store()
	base, offset := c.address(cell)
	c.Emit(ir.Instr{Op: ir.Invoke, Ref: dumpTape, A: c.Binary(ir.Add, base, c.Const(int64(offset))), B: c.Const(int64(c.Pos))})
}

func (o Options) runDump(rt ir.Runtime, pointer, at int64) (int64, error) {
	if err := rt.Console().Flush(); err != nil {
		return 0, err
	}
	o.Viewer.ShowTape(int32(at), drawTape(rt.(*machine.Machine).Tape, pointer))
	return 0, nil
}

// drawTape draws the cells around the pointer, without the zeros at either end.
func drawTape(tape machine.Tape, pointer int64) string {
	first, last := pointer-dumpRadius, pointer+dumpRadius
	for first < pointer && tape.At(first) == 0 {
		first++
	}
	for last > pointer && tape.At(last) == 0 {
		last--
	}
	labels, values, caret := "cell ", "value", ""
	for address := first; address <= last; address++ {
		label, value := strconv.FormatInt(address, 10), cellText(tape, address)
		width := max(len(label), len(value))
		labels += fmt.Sprintf("  %*s", width, label)
		values += fmt.Sprintf("  %*s", width, value)
		if address == pointer {
			caret = fmt.Sprintf("%*s", len(values), "^")
		}
	}
	return labels + "\n" + values + "\n" + caret
}

func cellText(tape machine.Tape, address int64) string {
	return strconv.FormatUint(uint64(tape.At(address)), 10)
}
