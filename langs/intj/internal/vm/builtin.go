package vm

import (
	"fmt"
	"math"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// Builtin is a function of the library. It has either Call or Resume, unless it is a constant.
type Builtin struct {
	compile.Builtin

	// Call does all the work. The arguments stay on the stack meanwhile, so that a census finds them.
	Call func(*Machine, Args) value.Value

	// Resume is for a builtin that calls functions, which is written as a state machine. It works until it
	// needs a function called, and runs again when that has returned. Each such run is a turn.
	Resume func(*Machine, Args) Next

	// TryDirect may spare a builtin with a Resume its frame, by telling at once how it ends.
	TryDirect func(*Machine, Args) (Next, bool)
}

// Next is what the machine does after a turn of [Builtin.Resume].
type Next struct {
	callee        value.Value
	calls, resume bool
}

// Done ends the builtin.
func Done() Next { return Next{} }

// Await calls a function, and then resumes the builtin.
func Await(function value.Value) Next { return Next{callee: function, calls: true, resume: true} }

// TailCall ends the builtin with a call, or by pushing what is no function.
func TailCall(callee value.Value) Next { return Next{callee: callee, calls: true} }

// stateSlots is how many locals a builtin with a Resume has besides its arguments: its turn and its accumulator.
const stateSlots = 2

// Args are the arguments of a builtin. The accessors for one type raise a fault for any other.
type Args struct {
	builtin *Builtin
	values  []value.Value // the first argument last, as on the stack; for a Resume, its state comes before
}

// Any returns an argument, counted from 0 as they are written.
func (a Args) Any(i int) value.Value { return a.values[len(a.values)-1-i] }

// Turn returns how often Resume has run before in this call.
func (a Args) Turn() int { return int(a.values[0].Number()) }

// Accumulator is a slot in which Resume may keep a value from turn to turn.
func (a Args) Accumulator() *value.Value { return &a.values[1] }

// Number returns an argument that is a number.
func (a Args) Number(i int) float64 { return a.of(i, value.KindNumber).Number() }

// Integer returns an argument that is a whole number. One beyond any length or count is cut to that.
func (a Args) Integer(i int) int {
	n := a.Number(i)
	if n != math.Trunc(n) {
		a.Fail(i, "a whole number", fmt.Sprint(n))
	}
	const largest = math.MaxInt >> 2
	return int(max(-largest, min(n, largest)))
}

// String returns an argument that is a string.
func (a Args) String(i int) *value.String { return a.of(i, value.KindString).AsString() }

// Text returns the text of an argument that is a string.
func (a Args) Text(i int) string { return a.String(i).Text() }

// Key returns an argument that is a string or a symbol.
func (a Args) Key(i int) string {
	key := a.Any(i).AsString()
	if key == nil {
		a.Reject(i, "a string or a symbol")
	}
	return key.Text()
}

// Array returns an argument that is an array.
func (a Args) Array(i int) *value.Array { return a.of(i, value.KindArray).AsArray() }

// Object returns an argument that is an object.
func (a Args) Object(i int) *value.Object { return a.of(i, value.KindObject).AsObject() }

// Function returns an argument that is a function.
func (a Args) Function(i int) value.Value { return a.of(i, value.KindClosure) }

// Marker returns an argument that is a marker.
func (a Args) Marker(i int) value.Value { return a.of(i, value.KindMarker) }

func (a Args) of(i int, kind value.Kind) value.Value {
	v := a.Any(i)
	if v.Kind() != kind {
		a.Reject(i, kind.Noun())
	}
	return v
}

// Reject raises the fault of an argument that has the wrong type.
func (a Args) Reject(i int, wanted string) { a.Fail(i, wanted, a.Any(i).Kind().Noun()) }

// Fail raises the fault of an argument that is not as it must be.
func (a Args) Fail(i int, wanted, found string) {
	value.Errorf("%q needs %s as %s, not %s", a.builtin.Name, wanted, a.builtin.Params[i], found).
		WithHint("it is called as: " + a.builtin.Usage()).Raise()
}

func (m *Machine) callBuiltin(index int32, isTail bool) {
	builtin := &m.builtins[index]
	below := len(m.stack) - len(builtin.Params)
	if below < 0 {
		m.failTooFew(builtin)
	}
	args := Args{builtin, m.stack[below:]}
	switch {
	case builtin.Resume != nil:
		m.begin(index, args, isTail)
	case builtin.Effect == compile.ReturnsConstant:
		m.Push(builtin.Constant)
	case builtin.Effect == compile.UnknownEffect:
		builtin.Call(m, args)
	default:
		result := builtin.Call(m, args)
		m.stack = m.stack[:below]
		if builtin.Effect != compile.ReturnsNothing {
			m.Push(result)
		}
	}
}

func (m *Machine) failTooFew(builtin *Builtin) {
	wanted, found := "a value", "is empty"
	if len(builtin.Params) > 1 {
		wanted = fmt.Sprint(len(builtin.Params), " values")
	}
	if len(m.stack) > 0 {
		found = fmt.Sprint("holds only ", len(m.stack))
	}
	value.Errorf("%q needs %s, but the stack %s", builtin.Name, wanted, found).
		WithHint("it is called as: " + builtin.Usage()).Raise()
}

// begin starts a builtin that has a Resume, with the arguments as its locals.
func (m *Machine) begin(index int32, args Args, isTail bool) {
	below := len(m.stack) - len(args.values)
	if direct := args.builtin.TryDirect; direct != nil {
		if next, ok := direct(m, args); ok {
			m.stack = m.stack[:below]
			if next.calls {
				m.use(next.callee, isTail)
			}
			return
		}
	}
	m.Spend(1)
	m.enter(compile.FirstResume+index, m.root, isTail)
	if isTail {
		m.noteTailCall()
	}
	m.current = m.pc
	for range stateSlots {
		m.locals = value.Append(m.Meter, m.locals, value.Int(0))
	}
	for _, arg := range args.values {
		m.locals = value.Append(m.Meter, m.locals, arg)
	}
	m.stack = m.stack[:below]
}

func (m *Machine) resume(index int32) {
	args := Args{&m.builtins[index], m.locals[m.base:]}
	next := args.builtin.Resume(m, args)
	switch {
	case next.resume:
		args.values[0], m.pc = value.Int(args.Turn()+1), m.current
		m.use(next.callee, false)
	case next.callee.Is(value.KindClosure):
		m.use(next.callee, true)
	case next.calls:
		m.Push(next.callee)
		fallthrough
	default:
		m.leave()
	}
}
