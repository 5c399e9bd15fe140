package vm

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

const (
	hotAfter = 100

	// Translating is paid for with the instructions that have run as bytecode, so it takes a bounded share of the time.
	creditPerWord = 200
	firstCredit   = 10_000 * creditPerWord

	// Register code is not charged, so that no program fails for it. But it takes only a share of the memory limit.
	memoryShare   = 8
	bytesPerInstr = 512 // with its site
)

// specialising is the register code of a machine, and what decides which there is.
type specialising struct {
	// HotAfter is how often a word runs as bytecode before it is translated. Only tests change it.
	HotAfter int

	heat   []uint8             // by address
	starts []*specialise.Instr // by address: the first instruction of the unit there, unless that is of a loop
	units  map[specialise.Entry]*specialise.Unit

	surprises map[int32]specialise.Surprise
	results   map[int32]int
	credit    int
	instrs    int // in all the units

	barriers int        // on the stack
	revealed []revealed // the innermost last

	returnsTo *specialise.Instr // where the call that the bytecode has just left goes on

	// site is the last place at which the running register code could fail or start a census, and height what the real
	// stack held there. It is nil while the bytecode runs.
	site   *specialise.Site
	height int
}

// coverCode extends the tables to all of the program.
func (m *Machine) coverCode() {
	if m.program.Mode == compile.Optimised && len(m.program.Functions) > 1 {
		m.heat = append(m.heat, make([]uint8, len(m.program.Code)-len(m.heat))...)
		m.starts = append(m.starts, make([]*specialise.Instr, len(m.program.Code)-len(m.starts))...)
	}
}

// nextUnit returns the register code that takes over from the bytecode here, if there is any.
func (m *Machine) nextUnit() (first *specialise.Instr) {
	if m.returnsTo != nil {
		first, m.returnsTo = m.returnsTo, nil
		return first
	}
	if len(m.frames) <= 1 || m.heat == nil { // The words of a module run only once.
		return nil
	}
	if first = m.starts[m.pc]; first == nil {
		m.credit++
		if int(m.heat[m.pc]) < m.HotAfter {
			m.heat[m.pc]++
			return nil
		}
		if first = m.hotUnit(); first == nil {
			return nil
		}
	}
	m.locals = value.Reserve(m.Meter, m.locals, specialise.Registers)
	m.locals = append(m.locals, m.env.Value())
	return first
}

// hotUnit returns the start of the unit for the present word, which it translates if it can.
func (m *Machine) hotUnit() *specialise.Instr {
	entry, ok := m.entry()
	if !ok {
		return nil
	}
	if unit := m.units[entry]; unit != nil {
		return unit.First
	}
	if m.credit < 0 || int64(m.instrs*bytesPerInstr+value.SizeOf[registers](1)) > m.Limits().MemoryBudget()/memoryShare {
		return nil
	}
	if m.units == nil {
		m.units, m.surprises, m.results = map[specialise.Entry]*specialise.Unit{}, map[int32]specialise.Surprise{}, map[int32]int{}
	}
	unit, work := specialise.Translate(specialise.Facts{
		Program: m.program, Heap: m.Heap, Root: m.root, Globals: m.globals, Surprises: m.surprises, Results: m.results,
		IsLoaded: func(module int32) bool { return m.modules[module] == loaded },
	}, entry, append(slices.Clip(m.locals[m.base:]), m.env.Value()))
	m.units[entry], m.credit, m.instrs = unit, m.credit-work*creditPerWord, m.instrs+unit.Size
	if _, isLoop := m.program.ResumedAt(m.pc); !isLoop {
		m.starts[m.pc] = unit.First
	}
	return unit.First
}

// entry reports whether a unit can start at the present word. That of a loop is for the functions that it has now.
func (m *Machine) entry() (entry specialise.Entry, ok bool) {
	entry = specialise.Entry{Address: m.pc, Functions: [2]int32{compile.None, compile.None}}
	builtin, isResumed := m.program.ResumedAt(m.pc)
	if !isResumed {
		isInModule := len(m.imports) > 0 && m.imports[len(m.imports)-1].frames == len(m.frames)
		return entry, m.pc >= compile.FirstResume && !isInModule
	}
	args := Args{values: m.locals[m.base:]}
	if args.Turn() == 0 || !specialise.IsLoop(builtin) { // The first turn checks the arguments.
		return entry, false
	}
	entry.Functions[0], _ = args.Any(len(builtin.Params) - 1).AsClosure()
	if builtin.Name == "while" {
		entry.Functions[1], _ = args.Any(0).AsClosure()
		if args.Turn()%2 != 0 {
			return entry, false
		}
	}
	return entry, entry.Functions[0] != compile.BreakFunction && entry.Functions[1] != compile.BreakFunction
}

// noteSurprise drops a unit that has taken a function for data, so that the next one knows better.
func (m *Machine) noteSurprise(unit *specialise.Unit, address int32, surprise specialise.Surprise) {
	m.surprises[address] |= surprise
	m.dropUnit(unit)
}

// dropUnit has an entry translated anew. The calls that are running its unit can go on.
func (m *Machine) dropUnit(unit *specialise.Unit) {
	if m.units[unit.Entry] == unit {
		delete(m.units, unit.Entry)
		m.starts[unit.Address], m.instrs = nil, m.instrs-unit.Size
	}
}

func (m *Machine) forgetUnits() {
	for entry := range m.units {
		m.starts[entry.Address] = nil
	}
	clear(m.units)
	m.instrs = 0
}
