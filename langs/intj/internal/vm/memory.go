package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// census returns the size of all that the program can reach.
func (m *Machine) census() int64 {
	m.clearDeadRegisters()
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

// clearDeadRegisters drops the values that register code has no more use for, so that they do not count.
func (m *Machine) clearDeadRegisters() {
	clearDead := func(site *specialise.Site, base int) {
		for r := range site.Top {
			if !site.Live.Has(specialise.Register(r)) {
				m.locals[base+r] = value.Value{}
			}
		}
	}
	if m.site != nil {
		m.locals, m.env = m.locals[:m.base+m.site.Top], m.root
		clearDead(m.site, m.base)
	}
	for _, f := range m.frames {
		if f.caller != nil {
			clearDead(f.caller.Site.Waiting, f.base)
		}
		m.Poll()
	}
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
	m.stack, m.frames, m.handlers = shrunk(m.Meter, m.stack, 0), shrunk(m.Meter, m.frames, 0), shrunk(m.Meter, m.handlers, 0)
	m.locals = shrunk(m.Meter, m.locals, specialise.Registers)
}

func shrunk[Item any](m *value.Meter, stack []Item, room int) []Item {
	const worthwhile = 1024
	if cap(stack) < 4*len(stack)+worthwhile {
		return stack
	}
	return value.Extend(m, make([]Item, 0, 2*len(stack)+room), stack)
}
