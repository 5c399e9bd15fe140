package vm

import (
	"iter"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// Activation is the bindings as one word of a call sees them.
type Activation struct {
	Scope *compile.Scope

	machine *Machine
	env     *value.Env
	locals  []value.Value
}

// In returns the activation of the present call. The scope is that of the present word or of a module.
func (m *Machine) In(scope *compile.Scope) Activation {
	return Activation{Scope: scope, machine: m, env: m.env, locals: m.locals[m.base:]}
}

// Callers yields the words that led to the present one, the innermost first, by address. A word that made a tail
// call has lost its own bindings.
func (m *Machine) Callers(yield func(address int32, in Activation) bool) {
	end := m.base
	for i := len(m.frames) - 1; i >= 0; i-- {
		f := m.frames[i]
		if word := m.program.Words[f.tailCall]; word != nil && !yield(f.tailCall, Activation{Scope: word.Scope, machine: m, env: m.root}) {
			return
		}
		if word := m.program.Words[f.pc-1]; word != nil && !yield(f.pc-1, Activation{word.Scope, m, f.env, m.locals[f.base:end]}) {
			return
		}
		end = f.base
	}
}

// Bindings yields the names that have a value, the nearest first. Those from imports and the library are left out.
func (a Activation) Bindings() iter.Seq2[string, value.Value] {
	return func(yield func(string, value.Value) bool) {
		shown := map[string]bool{}
		for b := range a.Scope.Visible() {
			if b.Storage != compile.StorageLocal && b.Storage != compile.StorageGlobal || shown[b.Name] {
				continue
			}
			v := a.Value(b)
			shown[b.Name] = !v.Is(value.KindUnbound)
			if shown[b.Name] && !yield(b.Name, v) {
				return
			}
		}
	}
}

// Value returns the value of a global, or of a binding in scope. It may be unbound.
func (a Activation) Value(b *compile.Binding) value.Value {
	switch {
	case b.Storage != compile.StorageLocal && int(b.Slot) >= len(a.machine.globals):
	case b.Storage != compile.StorageLocal:
		return a.machine.valueOf(b)
	case a.hasLocal(b):
		return a.locals[b.Slot]
	case b.Shared != compile.NotShared && a.env != nil:
		return a.env.Lookup(b.Owner.Level, b.Shared)
	}
	return value.Unbound()
}

func (a Activation) hasLocal(b *compile.Binding) bool {
	return b.Owner == a.Scope.Function && int(b.Slot) < len(a.locals)
}

// Rebind changes a binding that has a value, for a debugger. A local has a copy in the Env of its call, if that
// has one, and both change.
func (a Activation) Rebind(b *compile.Binding, v value.Value) {
	if b.Storage != compile.StorageLocal {
		a.machine.globals[b.Slot] = v
		return
	}
	if a.hasLocal(b) {
		a.locals[b.Slot] = v
	}
	env := a.env
	for env.Level > b.Owner.Level {
		env = env.Parent
	}
	if env.Level != b.Owner.Level {
		return
	}
	env.Slots[b.Shared] = v
	for _, caller := range a.machine.Callers {
		if caller.env == env && caller.hasLocal(b) {
			caller.locals[b.Slot] = v
		}
	}
	if present := a.machine.In(a.machine.Word().Scope); present.env == env && present.hasLocal(b) {
		present.locals[b.Slot] = v
	}
}
