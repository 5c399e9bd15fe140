package compile

import (
	"fmt"
	"strconv"

	"github.com/esorun/esorun/builder"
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
	c.Invoke(c.dumpTape, c.tape.Address(c.offsetOf(cell)), c.Const(int64(c.offset)))
}

func (o Options) runDump(m builder.Machine, pointer, at int64) (int64, error) {
	if err := m.Flush(); err != nil {
		return 0, err
	}
	o.Viewer.ShowTape(int32(at), drawTape(m, pointer))
	return 0, nil
}

// drawTape draws the cells around the pointer, without the zeros at either end.
func drawTape(m builder.Machine, pointer int64) string {
	first, last := pointer-dumpRadius, pointer+dumpRadius
	for first < pointer && m.TapeAt(first) == 0 {
		first++
	}
	for last > pointer && m.TapeAt(last) == 0 {
		last--
	}
	labels, values, caret := "cell ", "value", ""
	for address := first; address <= last; address++ {
		label, value := strconv.FormatInt(address, 10), strconv.FormatUint(uint64(m.TapeAt(address)), 10)
		width := max(len(label), len(value))
		labels += fmt.Sprintf("  %*s", width, label)
		values += fmt.Sprintf("  %*s", width, value)
		if address == pointer {
			caret = fmt.Sprintf("%*s", len(values), "^")
		}
	}
	return labels + "\n" + values + "\n" + caret
}
