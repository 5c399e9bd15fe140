package vm

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
)

// maxChecks is how many watched places the code compares after one step. More are left to the helper.
const maxChecks = 8

// watches are the places whose change ends a stretch. The code compares them only after the steps that can write them.
type watches struct {
	places  []machine.Read
	values  []int64        // at the start of the stretch
	windows []machine.Span // of the places in a memory, at the time of linking
}

func newWatches(m *machine.Machine, places []machine.Read) watches {
	w := watches{places: places, values: make([]int64, len(places)), windows: make([]machine.Span, len(places))}
	w.remember(m)
	return w
}

func (w *watches) remember(m *machine.Machine) {
	for i, place := range w.places {
		w.values[i] = m.Value(place)
	}
}

func (w *watches) haveChanged(m *machine.Machine) bool {
	for i, place := range w.places {
		if place.IsWhole || m.Value(place) != w.values[i] {
			return true
		}
	}
	return false
}

func (w *watches) locate() {
	for i, place := range w.places {
		if place.Memory != nil {
			w.windows[i] = place.Memory.Window
		}
	}
}

func (w *watches) haveMoved() bool {
	for i, place := range w.places {
		if place.Memory != nil && w.windows[i] != place.Memory.Window {
			return true
		}
	}
	return false
}

var one int64 = 1

// checkWatches compares the watched places that some instructions can write. Those end at an index of their block.
func (l *traceLinker) checkWatches(instrs []ir.Instr, end int) {
	var checks []instr
	w, needsHelp := &l.tracer.watches, false
	for i, place := range w.places {
		if !slices.ContainsFunc(instrs, func(in ir.Instr) bool { return l.canWrite(&in, place) }) {
			continue
		}
		check := instr{op: opWatch, b: &w.values[i]}
		switch memory := place.Memory; {
		case place.IsWhole, memory != nil && !memory.Window.Contains(place.Address):
			needsHelp = true
		case place.Variable != ir.None:
			check.a = l.machine.Place(place.Variable)
		case memory != nil:
			check.a = &memory.Elements[place.Address-memory.Window.Start]
		case l.tape.Contains(place.Address):
			check.op, check.n = opWatchTape, place.Address-l.tape.Start
		default:
			continue // Before a write gets there, the tape grows and this code is dropped.
		}
		checks = append(checks, check)
	}
	if needsHelp || len(checks) > maxChecks {
		checks = []instr{{op: opWatch, a: &zero, b: &one}}
	}
	for _, check := range checks {
		l.emit(check, origin{})
	}
	l.place(end, end)
}

func (l *traceLinker) canWrite(in *ir.Instr, place machine.Read) bool {
	callsService := in.Op == ir.Invoke && !in.IsStep()
	switch {
	case place.Variable != ir.None:
		return in.Dst == place.Variable
	case place.Memory == nil:
		return callsService || in.Op == ir.Poke || in.Op == ir.Bump
	case in.Op == ir.Store:
		base, isConst := l.program.ConstValue(in.A)
		return l.machine.Memories[in.Ref] == place.Memory && (!isConst || place.IsWhole || base+int64(in.Offset) == place.Address)
	}
	isItsCell := in.Dst.Kind() == ir.Cell && l.machine.Memories[ir.CellMemory] == place.Memory && (place.IsWhole || int64(in.Dst.Index()) == place.Address)
	return callsService || isItsCell
}
