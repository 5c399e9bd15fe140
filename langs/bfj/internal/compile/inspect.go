package compile

import (
	"strconv"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

const pointerName = "pointer"

// Inspector is an [engine.Inspector].
type Inspector struct {
	pointer ir.Operand
	cells   int64 // 0 for an endless tape
}

// State returns the cells around the pointer.
func (i Inspector) State(m *machine.Machine) sdk.State {
	tape := sdk.View{Shape: sdk.ShapeTape, Title: "tape", Pointer: *m.Place(i.pointer)}
	for address := tape.Pointer - sdk.MaxSlots/2; address < tape.Pointer+sdk.MaxSlots/2; address++ {
		if i.exists(address) {
			tape.Slots = append(tape.Slots, sdk.Slot{Index: address, Value: cellText(m.Tape, address)})
		}
	}
	return sdk.State{tape}
}

func (i Inspector) exists(address int64) bool {
	return i.cells == 0 || 0 <= address && address < i.cells
}

// Watch finds the pointer, or a cell by its number.
func (i Inspector) Watch(m *machine.Machine, name string) (func() string, error) {
	if name == pointerName {
		return func() string { return strconv.FormatInt(*m.Place(i.pointer), 10) }, nil
	}
	address, err := strconv.ParseInt(name, 10, 64)
	if err != nil {
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "%.60q is no cell", name).WithHint(`name one by its number, or else "pointer"`)
	}
	if !i.exists(address) {
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "there is no cell %d: they run from 0 to %d", address, i.cells-1)
	}
	return func() string { return cellText(m.Tape, address) }, nil
}
