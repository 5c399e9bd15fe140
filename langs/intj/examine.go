package intj

import (
	"github.com/esorun/esorun/internal/debug/indexrange"
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/sdk"
)

// present returns the bindings at the present word, or else those of the program itself.
func (r *tracedRun) present() vm.Activation {
	if word := r.machine.Word(); word != nil {
		return r.machine.In(word.Scope)
	}
	return r.machine.In(r.compiler.Scope())
}

func (r *tracedRun) activation(frame int) (vm.Activation, error) {
	if frame == 0 {
		return r.present(), nil
	}
	number := 0
	for _, caller := range r.machine.Callers {
		if number++; number == frame {
			return caller, nil
		}
	}
	return vm.Activation{}, usageErrorf("there is no frame %d", frame)
}

func (r *tracedRun) State() sdk.State { return r.stateIn(r.present()) }

// stateIn leaves out the functions of the top level, which would bury the values of a large program.
func (r *tracedRun) stateIn(in vm.Activation) sdk.State {
	bindings := func(yield func(string, value.Value) bool) {
		for name, bound := range in.Bindings() {
			isTopFunction := bound.Is(value.KindClosure) && r.names().soleGlobal(name) != nil
			if !isTopFunction && !yield(name, bound) {
				return
			}
		}
	}
	return stateOf(r.machine.Stack(), bindings, r.stackRoot())
}

// meanings returns the bindings that a name can stand for in a scope, the nearest first.
func (r *tracedRun) meanings(name string, scope *compile.Scope) (bindings []*compile.Binding) {
	if global := r.names().soleGlobal(name); global != nil {
		return []*compile.Binding{global}
	}
	for b := range scope.Visible() {
		if b.Name == name && (b.Storage == compile.StorageLocal || b.Storage == compile.StorageGlobal) {
			bindings = append(bindings, b)
		}
	}
	return bindings
}

// nearest returns the first of some bindings that has a value, and that value. Without one it is unbound.
func nearest(bindings []*compile.Binding, in vm.Activation) (*compile.Binding, value.Value) {
	for _, b := range bindings {
		if v := in.Value(b); !v.Is(value.KindUnbound) {
			return b, v
		}
	}
	return nil, value.Unbound()
}

// stackSlot returns the place on the stack at which a path starts, or nil.
func (r *tracedRun) stackSlot(p path) *value.Value {
	if stack := r.machine.Stack(); len(p.steps) > 0 && p.steps[0].isIndex && uint(p.steps[0].index) < uint(len(stack)) {
		return &stack[p.steps[0].index]
	}
	return nil
}

// valueAt returns what a path names, which may be unbound.
func (r *tracedRun) valueAt(p path, in vm.Activation) value.Value {
	if p.name != "" {
		_, root := nearest(r.meanings(p.name, in.Scope), in)
		return follow(root, p.steps)
	}
	if slot := r.stackSlot(p); slot != nil {
		return follow(*slot, p.steps[1:])
	}
	return value.Unbound()
}

// Examine implements [sdk.Examiner].
func (r *tracedRun) Examine(frame int, text string) (sdk.State, error) {
	in, err := r.activation(frame)
	if err != nil {
		return nil, err
	}
	if text == "" {
		return r.stateIn(in), nil
	}
	wanted, isRange, err := indexrange.Parse(text)
	switch {
	case err != nil:
		return nil, err
	case !isRange:
		wanted = indexrange.All(text)
	case wanted.Container == "":
		wanted.Container = r.stackRoot()
	}
	p, err := r.parsePath(wanted.Container)
	if err != nil {
		return nil, err
	}

	v := r.valueAt(p, in)
	var view sdk.View
	switch {
	case p.name == "" && len(p.steps) == 0:
		wanted.IsDownward = wanted.IsDownward || !isRange
		view = stackView(r.machine.Stack(), wanted)
	case isRange && !v.Is(value.KindArray) && !v.Is(value.KindObject):
		return nil, usageErrorf("%s is no array or object here", value.Shorten(wanted.Container))
	case isRange || memberCount(v) > 0:
		view = membersView(v, wanted)
	default:
		view.Slots = []sdk.Slot{{Name: text, Path: text}}
		if !v.Is(value.KindUnbound) {
			view.Slots[0].Value = detail(v)
		}
	}
	view.Title = text
	return sdk.State{view}, nil
}

// Set implements [sdk.Setter]. The value is JSON5.
func (r *tracedRun) Set(frame int, name, text string) error {
	in, err := r.activation(frame)
	if err != nil {
		return err
	}
	p, err := r.parsePath(name)
	if err != nil {
		return err
	}
	if r.valueAt(p, in).Is(value.KindUnbound) {
		return usageErrorf("%s has no value here", value.Shorten(name)).WithHint("only what exists can be changed")
	}
	// On a heap of its own, a bad text leaves no trace in the caches of the run.
	if fault := value.Catch(func() { syntax.DecodeJSON(value.NewHeap(r.env.Limits), text) }); fault != nil {
		return usageErrorf("%s", fault.Message()).WithHint(`write the value as data, like 5, "text", [1, 2] or {a: null}`)
	}
	m := r.machine
	assign := func() {
		v := syntax.DecodeJSON(m.Heap, text)
		if p.name == "" {
			slot := r.stackSlot(p)
			*slot = replaced(m.Heap, *slot, p.steps[1:], v)
		} else {
			b, root := nearest(r.meanings(p.name, in.Scope), in)
			in.Rebind(b, replaced(m.Heap, root, p.steps, v))
		}
		m.Changes++
	}
	if fault := value.Catch(func() { m.Uncounted(assign) }); fault != nil {
		return fault.Err
	}
	return nil
}

// Watch follows whatever a name means at each word. Where it means nothing, its last value stands.
func (r *tracedRun) Watch(name string) (func() string, error) {
	p, err := r.parsePath(name)
	switch {
	case err != nil:
		return nil, err
	case p.name == "" && len(p.steps) == 0:
		return nil, usageErrorf("the stack is no value").WithHint("name one of its values, such as " + name + "[0] for the lowest")
	}
	meanings := map[*compile.Scope][]*compile.Binding{}
	last, text, changes := value.Unbound(), "", uint64(0)
	return func() string {
		var v value.Value
		if in := r.present(); p.name == "" {
			v = r.valueAt(p, in)
		} else {
			bindings, isKnown := meanings[in.Scope]
			if !isKnown {
				bindings = r.meanings(p.name, in.Scope)
				meanings[in.Scope] = bindings
			}
			if _, v = nearest(bindings, in); v.Is(value.KindUnbound) {
				return text
			}
			v = follow(v, p.steps)
		}
		if v != last || changes != r.machine.Changes {
			last, text, changes = v, "", r.machine.Changes
			if !v.Is(value.KindUnbound) {
				text = preview(v)
			}
		}
		return text
	}, nil
}

// watchStops returns the words at which a watch can show another value: all that see its name. A sole global has
// none, since it changes only with [value.Heap.Changes].
func (r *tracedRun) watchStops(p path) (addresses []int32) {
	if r.names().soleGlobal(p.name) != nil {
		return nil
	}
	sees := map[*compile.Scope]bool{}
	for site := range r.Sites() {
		scope := r.program().Words[site].Scope
		if _, isKnown := sees[scope]; !isKnown {
			sees[scope] = p.name == "" || len(r.meanings(p.name, scope)) > 0
		}
		if sees[scope] {
			addresses = append(addresses, int32(site))
		}
	}
	return addresses
}
