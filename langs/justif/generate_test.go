package justif

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

// generator writes programs of one line in ASCII. Its cells are few and hold small numbers, so that an
// indirect store often hits one that native code keeps in a register.
type generator struct {
	langtest.Random
	indexes     int
	hasStrings  bool // in the cells from 20 on, mostly
	hasIndirect bool
}

const randomPrograms = 2000

func generate(r langtest.Random) string {
	if r.OneIn(2) {
		return generateLoops(r)
	}
	g := generator{Random: r, indexes: 2 + r.IntN(4), hasStrings: r.OneIn(2), hasIndirect: !r.OneIn(3)}
	var text strings.Builder
	text.WriteString("~1?")
	for cell := range 6 {
		fmt.Fprintf(&text, ".%d=%d,", cell, r.IntN(12))
	}
	if g.hasStrings {
		text.WriteString(`.20="first",.21="second",.22=.20,`)
	}
	text.WriteString("=2,=3,=2,!.0,!.1,!.2,!.3,!.4,!.5,>.20,>.21,>.22:")
	for index := 2; index <= g.indexes; index++ {
		fmt.Fprintf(&text, "~%d?%s:", index, g.list(3))
	}
	return text.String() + g.list(1)
}

func (g generator) list(depth int) string {
	var instrs []string
	for range g.IntN(5) {
		instrs = append(instrs, g.instruction())
	}
	switch {
	case depth > 0 && g.OneIn(8):
		instrs = append(instrs, g.divisibility()+"?"+g.list(0)+":"+g.list(0))
	case depth > 0 && !g.OneIn(3):
		instrs = append(instrs, g.condition()+"?"+g.list(depth-1)+":"+g.list(depth-1))
	case g.OneIn(3):
		instrs = append(instrs, g.call())
	}
	return strings.Join(instrs, ",")
}

// divisibility tests a remainder in the only way that JUSTIF has.
func (g generator) divisibility() string {
	divisor, tested := langtest.Pick(g.Random, 2, 2, 3, 4), g.IntN(3)
	return fmt.Sprintf(".4=.%d,.4/%d,.5=.4,.5*%d,%s.5=.%d", tested, divisor, langtest.Pick(g.Random, divisor, 2), g.operator("-/"), tested)
}

func (g generator) operator(among string) string { return string(among[g.IntN(len(among))]) }

func (g generator) instruction() string {
	switch g.IntN(14) {
	case 0:
		return g.call()
	case 1:
		return g.operator("!!>") + g.operand()
	case 2:
		return langtest.Pick(g.Random, "<"+g.cell(), g.condition(), g.number())
	case 3:
		return g.cell() + g.operator("=+-*") + g.call()
	case 4, 5:
		if g.hasStrings {
			return langtest.Pick(g.Random, g.stringCell(), g.stringCell(), g.stringCell(), g.cell()) + "=" +
				langtest.Pick(g.Random, `"other"`, `""`, g.stringCell(), g.stringCell(), g.cell())
		}
	}
	return g.cell() + g.operator("==+++--*/") + g.operand()
}

func (g generator) condition() string {
	switch g.IntN(8) {
	case 0:
		return g.call()
	case 1:
		return "~" + g.operand()
	case 2, 3:
		return g.cell()
	}
	return g.operator("+-*/") + g.cell() + "=" + langtest.Pick(g.Random, g.operand(), g.operand(), g.call())
}

func (g generator) call() string {
	if g.OneIn(6) {
		return "=" + g.cell()
	}
	return "=" + strconv.Itoa(2+g.IntN(g.indexes))
}

func (g generator) operand() string { return langtest.Pick(g.Random, g.number(), g.cell()) }

func (g generator) number() string {
	if g.OneIn(10) {
		return langtest.Pick(g.Random, "_", "$", "0", "70000", "4294967296", "9223372036854775807")
	}
	return strconv.Itoa(1 + g.IntN(9))
}

func (g generator) stringCell() string { return "." + strconv.Itoa(20+g.IntN(3)) }

func (g generator) cell() string {
	switch {
	case g.hasStrings && g.OneIn(5):
		return g.stringCell() + "!" + langtest.Pick(g.Random, "0", "1", "3", "4", ".0")
	case g.hasIndirect && g.OneIn(5):
		return "." + g.cell()
	case g.OneIn(20):
		return "." + g.number()
	}
	return "." + strconv.Itoa(g.IntN(6))
}
