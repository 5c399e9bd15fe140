package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// census returns the size of all that the program can reach.
func (m *Machine) census() int64 {
	// What lies above the top of a stack is dead, but Go's collector would keep it.
	clearAbove(m.Meter, m.stack)
	clearAbove(m.Meter, m.locals)
	clearAbove(m.Meter, m.frames)
	m.mayShrink = true

	census := m.NewCensus()
	for _, roots := range [][]value.Value{m.stack, m.locals, m.globals, m.brackets, m.symbols, m.program.Constants} {
		census.Add(roots)
	}
	for _, importer := range m.imports {
		census.Add(importer.stack)
	}
	census.AddEnv(m.env)
	for i := range m.frames {
		census.AddEnv(m.frames[i].env)
		m.Poll()
	}
	return census.Bytes() + int64(value.SizeOf[frame](cap(m.frames))+value.SizeOf[handler](cap(m.handlers)))
}

func clearAbove[Item any](m *value.Meter, stack []Item) {
	for spare := stack[len(stack):cap(stack)]; len(spare) > 0; {
		m.Poll()
		part := min(len(spare), value.ChunkBytes)
		clear(spare[:part])
		spare = spare[part:]
	}
}

// shrink gives back the room that a deep recursion or a tall stack has left behind.
func (m *Machine) shrink() {
	m.mayShrink = false
	m.stack, m.locals, m.frames = shrunk(m.Meter, m.stack), shrunk(m.Meter, m.locals), shrunk(m.Meter, m.frames)
	m.handlers = shrunk(m.Meter, m.handlers)
}

func shrunk[Item any](m *value.Meter, stack []Item) []Item {
	const worthwhile = 1024
	if cap(stack) < 4*len(stack)+worthwhile {
		return stack
	}
	return value.Extend(m, make([]Item, 0, 2*len(stack)), stack)
}
