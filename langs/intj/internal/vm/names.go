package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/scope"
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
	module int32
}

func (m *Machine) useName(in code.Instr) {
	v := m.slot(in)
	if v.Is(value.KindUnbound) {
		b := m.outerMeaning(m.Word())
		if b.Storage == scope.Builtin {
			m.callBuiltin(b.Slot, in.IsTail)
			return
		}
		v = m.valueOf(b)
	}
	if m.use(v, in.IsTail); in.IsTail && v.Is(value.KindClosure) {
		m.noteTailCall()
	}
}

// outerMeaning returns what a name means further out, while its nearest binding has not run.
func (m *Machine) outerMeaning(word *scope.Word) *scope.Binding {
	b := word.Meaning(word.Scope.Function)
	for ; b != nil && b.Storage != scope.Builtin && m.valueOf(b).Is(value.KindUnbound); b = b.Outer {
		if b.Storage == scope.Imported && m.modules[b.Module.Index] != unstarted {
			m.failUnloaded(word, b.Module)
		}
		m.Poll()
	}
	if b == nil {
		word.Scope.Unknown(word.Text).Raise()
	}
	return b
}

func (m *Machine) failUnloaded(word *scope.Word, module *scope.Module) {
	name := fault.Shorten(word.Text)
	if m.modules[module.Index] == failed {
		fault.Runtime("%q is in %s, which failed to load", name, module.Source.Name).Raise()
	}
	fault.Runtime("%q is in %s, which has not finished loading", name, module.Source.Name).
		WithHint("in a cycle of imports, use the name only inside a function that is called after the loading").Raise()
}

// slot returns the value that an instruction for a name points to, which may be unbound.
func (m *Machine) slot(in code.Instr) value.Value {
	switch {
	case in.Op == code.Local:
		return m.locals[m.base+int(in.A)]
	case in.Op == code.Captured:
		return captured(m.env, in.B, in.A)
	case in.Op == code.Global, in.Op == code.Imported && m.modules[in.B] == loaded:
		return m.globals[in.A]
	}
	return value.Unbound()
}

// valueOf returns the value of a binding from outside the present function, which may be unbound.
func (m *Machine) valueOf(b *scope.Binding) value.Value {
	switch {
	case b.Storage == scope.Local && b.Shared != scope.NotShared:
		return captured(m.env, b.Owner.Level, b.Shared)
	case b.Storage == scope.Global, b.Storage == scope.Imported && m.modules[b.Module.Index] == loaded:
		return m.globals[b.Slot]
	}
	return value.Unbound()
}

func captured(env *value.Env, level, slot int32) value.Value {
	for env.Level > level {
		env = env.Parent
	}
	if env.Level != level {
		return value.Unbound()
	}
	return env.Slots[slot]
}

func (m *Machine) bind(in code.Instr) {
	if len(m.stack) == 0 {
		fault.Runtime("the stack is empty, so there is nothing to bind to %q", fault.Shorten(m.Word().Text)).Raise()
	}
	top := m.stack[len(m.stack)-1]
	if in.Op == code.BindGlobal {
		m.globals[in.A] = top
	} else {
		m.locals = meter.Append(m.Meter, m.locals, top)
	}
	if in.Op == code.BindShared && m.env.Level == in.B {
		m.env.Slots[in.A] = top
	}
	m.stack = m.stack[:len(m.stack)-1]
}

// ownEnv gives the present call of a function its Env, unless it has it.
func (m *Machine) ownEnv(function code.Function) {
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
		m.imports, m.stack = append(m.imports, importer{stack: m.stack, module: module}), nil
		m.modules[module] = loading
	case failed:
		fault.Runtime("%q failed to load before", fault.Shorten(m.Word().Text)).Raise()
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
