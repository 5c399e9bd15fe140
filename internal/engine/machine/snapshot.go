package machine

import (
	"maps"
	"slices"
	"unsafe"

	"github.com/esorun/esorun/internal/system/console"
)

// Snapshot is a copy of a machine's state, for a debugger to come back to.
type Snapshot struct {
	Bytes int64 // about how much memory it takes

	registers []int64
	memories  []savedMemory // by Ref; that of a view is empty
	tape      savedTape
	stack     Stack // whose window has only the entries
	console   console.Mark
	space     space

	fuel, granted int64
}

type savedMemory struct {
	Memory   // without its elements
	elements pages[int64]
}

// savedTape returns a new tape with the saved elements.
type savedTape func(*space) Tape

// Snapshot copies the state, whose output must have been flushed. It returns nil if that takes more than maxBytes.
func (m *Machine) Snapshot(maxBytes int64) *Snapshot {
	s := &Snapshot{
		registers: slices.Clone(m.Registers), memories: make([]savedMemory, len(m.Memories)), stack: m.Stack,
		console: m.console.Mark(), space: m.space, fuel: m.Fuel, granted: m.granted,
	}
	// A chunk never changes, so it is shared. But it counts, since the machine may let go of it.
	s.stack.Window, s.stack.chunks, s.stack.space = slices.Clone(m.Stack.Window[m.Stack.Top:]), slices.Clone(m.Stack.chunks), nil
	budget := maxBytes - int64(unsafe.Sizeof(*s)) - int64(len(s.registers)+len(s.stack.Window))*elementBytes - int64(len(s.stack.chunks))*chunkBytes
	for i, memory := range m.Memories {
		if m.Program.Memories[i].ViewOf != 0 {
			continue
		}
		budget -= int64(unsafe.Sizeof(*memory)) + int64(len(memory.far))*farBytes
		if budget < 0 {
			return nil
		}
		saved := &s.memories[i]
		saved.Memory, saved.elements = *memory, savePages(memory.Elements, &budget)
		saved.Elements, saved.far, saved.space = nil, maps.Clone(memory.far), nil
	}
	if m.Tape != nil {
		s.tape = m.Tape.save(&budget)
	}
	if budget < 0 {
		return nil
	}
	s.Bytes = maxBytes - budget
	return s
}

// Restore gives a new machine the state of one that had the same program and input.
func (m *Machine) Restore(s *Snapshot) error {
	copy(m.Registers, s.registers)
	m.space, m.Fuel, m.granted = s.space, s.fuel, s.granted
	for i, memory := range m.Memories {
		if m.Program.Memories[i].ViewOf == 0 {
			saved := &s.memories[i]
			*memory = saved.Memory
			memory.Elements, memory.far, memory.space = saved.elements.restore(saved.Window), maps.Clone(saved.far), &m.space
		}
	}
	if s.tape != nil {
		m.Tape = s.tape(&m.space)
	}
	m.Stack.Top, m.Stack.Ceiling, m.Stack.chunks = s.stack.Top, s.stack.Ceiling, slices.Clone(s.stack.chunks)
	copy(m.Stack.Window[m.Stack.Top:], s.stack.Window)
	return m.console.SkipTo(s.console)
}

func (t *TapeOf[E]) save(budget *int64) savedTape {
	window, margin, elements := t.Window, t.margin, savePages(t.Elements, budget)
	return func(space *space) Tape {
		return &TapeOf[E]{Window: window, Elements: elements.restore(window), margin: margin, space: space}
	}
}
