package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

type moduleState uint8

const (
	unstarted moduleState = iota
	loading
	loaded
	failed
)

// importer is the stack that waits while a module loads on one of its own.
type importer struct {
	stack  []value.Value
	frames int // while the words of the module itself run
	module int32
}

func (m *Machine) useName(in compile.Instr) {
	v := m.slot(in)
	if v.Is(value.KindUnbound) {
		b := m.outerBinding(m.Word())
		if b.Storage == compile.StorageBuiltin {
			m.callBuiltin(b.Slot, in.IsTail)
			return
		}
		v = m.valueOf(b)
	}
	m.use(v, in.IsTail)
	if in.IsTail && v.Is(value.KindClosure) {
		m.noteTailCall()
	}
}

// outerBinding returns what a name means further out, while its nearest binding has not run.
func (m *Machine) outerBinding(word *compile.Word) *compile.Binding {
	b := word.BindingIn(word.Scope.Function)
	for ; b != nil && b.Storage != compile.StorageBuiltin && m.valueOf(b).Is(value.KindUnbound); b = b.Outer {
		if b.Storage == compile.StorageImported && m.modules[b.Module.Index] != unstarted {
			m.failUnloaded(word, b.Module)
		}
		m.Poll()
	}
	if b == nil {
		word.Scope.UnknownName(word.Text).Raise()
	}
	return b
}

func (m *Machine) failUnloaded(word *compile.Word, module *compile.Module) {
	name := value.Shorten(word.Text)
	if m.modules[module.Index] == failed {
		value.Errorf("%q is in %s, which failed to load", name, module.Source.Name).Raise()
	}
	value.Errorf("%q is in %s, which has not finished loading", name, module.Source.Name).
		WithHint("in a cycle of imports, use the name only inside a function that is called after the loading").Raise()
}

// slot returns the value that an instruction for a name points to, which may be unbound.
func (m *Machine) slot(in compile.Instr) value.Value {
	switch {
	case in.Op == compile.OpLocal:
		return m.locals[m.base+int(in.A)]
	case in.Op == compile.OpCaptured:
		return m.env.Lookup(in.B, in.A)
	case in.Op == compile.OpGlobal, in.Op == compile.OpImported && m.modules[in.B] == loaded:
		return m.globals[in.A]
	}
	return value.Unbound()
}

// valueOf returns the value of a binding from outside the present function, which may be unbound.
func (m *Machine) valueOf(b *compile.Binding) value.Value {
	switch {
	case b.Storage == compile.StorageLocal && b.Shared != compile.NotShared:
		return m.env.Lookup(b.Owner.Level, b.Shared)
	case b.Storage == compile.StorageGlobal, b.Storage == compile.StorageImported && m.modules[b.Module.Index] == loaded:
		return m.globals[b.Slot]
	}
	return value.Unbound()
}

func (m *Machine) bind(in compile.Instr) {
	if len(m.stack) == 0 {
		value.Errorf("the stack is empty, so there is nothing to bind to %q", value.Shorten(m.Word().Text)).Raise()
	}
	top := m.stack[len(m.stack)-1]
	if in.Op == compile.OpBindGlobal {
		if !m.globals[in.A].Is(value.KindUnbound) {
			m.forgetUnits() // A REPL binds it again, and they may have taken it for a constant.
		}
		m.globals[in.A] = top
		m.Changes++
	} else {
		m.locals = value.Append(m.Meter, m.locals, top)
	}
	if in.Op == compile.OpBindShared && m.env.Level == in.B {
		m.env.Slots[in.A] = top
	}
	m.stack = m.stack[:len(m.stack)-1]
}

// ownEnv gives the present call of a function its Env, unless it has it.
func (m *Machine) ownEnv(function compile.Prototype) {
	if m.env.Level == function.Level {
		return
	}
	m.env = m.NewEnv(m.env, function.Level, len(function.Shared))
	bound := m.locals[m.base:]
	for slot, local := range function.Shared {
		if int(local) < len(bound) {
			m.env.Slots[slot] = bound[local]
		}
	}
}

func (m *Machine) beginImport(module int32) {
	switch m.modules[module] {
	case unstarted:
		m.enter(m.program.Modules[module], m.root, false)
		m.imports, m.stack = append(m.imports, importer{stack: m.stack, module: module, frames: len(m.frames)}), nil
		m.modules[module] = loading
	case failed:
		value.Errorf("%q failed to load before", value.Shorten(m.Word().Text)).Raise()
	}
}

func (m *Machine) endImport(module int32) {
	if len(m.imports) > 0 {
		m.popImporter()
	}
	m.modules[module] = loaded
	m.leave()
}

func (m *Machine) popImporter() (module int32) {
	last := len(m.imports) - 1
	m.stack, module = m.imports[last].stack, m.imports[last].module
	m.imports[last], m.imports = importer{}, m.imports[:last]
	return module
}
