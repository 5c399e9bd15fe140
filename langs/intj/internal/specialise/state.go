package specialise

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// OperandKind tells where the value of an [Operand] is, and what is known of it.
type OperandKind uint8

// The kinds.
const (
	Absent   OperandKind = iota
	Data                 // in Register, and no function
	Unknown              // in Register
	Constant             // Value, which is no function
	Closure              // of Function and Scope; it has not been made
	Marker               // of a bracket that has not been opened on the real stack
)

// Operand stands for a value while code is translated.
type Operand struct {
	Kind     OperandKind
	Register Register
	Function int32
	Scope    *Scope
	Value    value.Value
}

func constant(v value.Value) Operand {
	if function, env := v.AsClosure(); env != nil {
		return Operand{Kind: Closure, Function: function, Scope: scopeOf(env)}
	}
	return Operand{Kind: Constant, Value: v}
}

func (o Operand) isRegister() bool { return o.Kind == Data || o.Kind == Unknown }

func (o Operand) isNumber() bool { return o.Kind == Constant && o.Value.IsFloat() }

// same reports whether two operands stand for the same value.
func (o Operand) same(other Operand) bool {
	if o.Kind == Closure && other.Kind == Closure && o.Scope.Env.Kind == Constant {
		return o.Function == other.Function && o.Scope.Env == other.Scope.Env
	}
	return o == other
}

// Scope is the bindings of one call, which its closures can outlive.
//
// A scope without a Function is opaque. It stands for a real Env with all those around it, of which nothing is known,
// or else holds the locals of a builtin.
type Scope struct {
	Function *compile.Prototype
	Parent   *Scope
	Env      Operand // Absent while there is no real one

	// Beyond is a level. The scope's Env is the first outside that, from the one in Env on.
	Beyond  int32
	whole   *Scope    // of an opaque scope that is the outer part of another
	parts   []*Scope  // those of a whole one
	hoisted []hoisted // of a whole one

	target *breakTarget // of the scope that stands for the Env of a [Call.Exit]

	// A function binds its names in a fixed order, so all paths can share one list, and see what they have reached.
	locals []local
}

// outside returns the part of an opaque scope that a function at some level sees.
func (s *Scope) outside(level int32) *Scope {
	whole := cmp.Or(s.whole, s)
	i := slices.IndexFunc(whole.parts, func(part *Scope) bool { return part.Beyond == level })
	if i < 0 {
		i, whole.parts = len(whole.parts), append(whole.parts, &Scope{Env: whole.Env, Beyond: level, whole: whole})
	}
	return whole.parts[i]
}

func newScope(function *compile.Prototype, parent *Scope) *Scope {
	return &Scope{Function: function, Parent: parent, Beyond: function.Level + 1}
}

// scopeOf returns the opaque scope of an Env that is known.
func scopeOf(env *value.Env) *Scope {
	return &Scope{Env: Operand{Kind: Constant, Value: env.Value()}, Beyond: env.Level + 1}
}

type local struct {
	Operand
	since int // by the translator's clock
}

// Call is a call that has not returned. All but the outermost are inlined, and have no frame. It never changes.
type Call struct {
	Caller   *Call
	Return   int32 // the address in the caller
	TailCall int32 // the last that replaced the callee; 0 if none did
	Scope    *Scope
	HasEnv   bool // its function has made a closure, which gave it an Env of its own

	// Of a `with_break`: the scope of the function that leaves it, and the [Snapshot.Brackets] at its start.
	Exit     *Scope
	Brackets int

	isLoop  bool // of the library
	history *history
	loops   *tailLoops
}

// Snapshot is the state of the bytecode machine at a word, in terms of the registers.
type Snapshot struct {
	Address  int32
	Stack    []Operand // what lies above the real stack; its items never change
	Call     *Call
	Steps    int // that are spent and not yet counted
	Brackets int // how many more are open than at the start of the unit

	time int
}

// Locals yields the values of the names of a scope that were bound at the time of s.
func (s *Snapshot) Locals(scope *Scope) iter.Seq2[int, Operand] {
	return func(yield func(int, Operand) bool) {
		for i, l := range scope.locals {
			if l.since > s.time || !yield(i, l.Operand) {
				return
			}
		}
	}
}

// Slot returns the value in a slot of the Env of a scope at the time of s, which is Absent if it is not bound.
func (s *Snapshot) Slot(scope *Scope, slot int) Operand {
	if i := int(scope.Function.Shared[slot]); i < len(scope.locals) && scope.locals[i].since <= s.time {
		return scope.locals[i].Operand
	}
	return Operand{}
}

// RegisterSet is a set of registers.
type RegisterSet [Registers / 64]uint64

// Has reports whether r is in the set.
func (s *RegisterSet) Has(r Register) bool { return s[r/64]>>(r%64)&1 != 0 }

// Top returns how many registers it takes to hold all of the set.
func (s *RegisterSet) Top() int {
	for i := len(s) - 1; i > 0; i-- {
		if s[i] != 0 {
			return i*64 + bits.Len64(s[i])
		}
	}
	return bits.Len64(s[0])
}

func (s *RegisterSet) add(r Register) { s[r/64] |= 1 << (r % 64) }

// take adds the lowest register that is not in the set, and returns it.
func (s *RegisterSet) take() Register {
	r := Register(0)
	for s.Has(r) {
		r++
	}
	s.add(r)
	return r
}

// liveness finds the registers that some operands depend on.
type liveness struct {
	RegisterSet
	at   *Snapshot
	seen []*Scope
}

// live returns the registers that s and some more operands depend on.
func (s *Snapshot) live(more ...Operand) RegisterSet {
	l := liveness{at: s}
	l.operands(s.Stack...)
	l.operands(more...)
	for call := s.Call; call != nil; call = call.Caller {
		l.scope(call.Scope)
		for _, local := range s.Locals(call.Scope) {
			l.operands(local)
		}
	}
	return l.RegisterSet
}

func (l *liveness) operands(operands ...Operand) {
	for _, o := range operands {
		if o.isRegister() {
			l.add(o.Register)
		} else if o.Kind == Closure {
			l.scope(o.Scope)
		}
	}
}

// scope adds what a closure can see.
func (l *liveness) scope(scope *Scope) {
	for ; scope != nil && !slices.Contains(l.seen, scope); scope = scope.Parent {
		l.operands(scope.Env)
		if scope.Function == nil {
			for _, name := range cmp.Or(scope.whole, scope).hoisted {
				l.operands(name.Operand)
			}
			return
		}
		l.seen = append(l.seen, scope)
		for slot := range scope.Function.Shared {
			l.operands(l.at.Slot(scope, slot))
		}
	}
}
