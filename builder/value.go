package builder

import "github.com/esorun/esorun/internal/engine/ir"

// Type is a range of integers. Whatever has a type keeps only the low bits of a value that is put into it.
type Type uint8

// The types.
const (
	Int64 Type = iota
	Int32
	Uint32
	Uint16
	Uint8
)

func (t Type) lower() ir.Type {
	types := [...]ir.Type{Int64: ir.I64, Int32: ir.I32, Uint32: ir.U32, Uint16: ir.U16, Uint8: ir.U8}
	if int(t) >= len(types) {
		refuse("%d is no Type", t)
	}
	return types[t]
}

// includes reports whether each value of the inner type is one of the outer.
func includes(outer, inner ir.Type) bool {
	outerLow, outerHigh := outer.Bounds()
	low, high := inner.Bounds()
	return outerLow <= low && high <= outerHigh
}

// Value is a constant, a variable or a result; see the package's comment. The zero Value is none of them.
type Value struct {
	owner   *Builder
	operand ir.Operand
	loose   ir.Operand // if it is set: a result that agrees with this one in the bits that typ has
	epoch   int32      // in which a result is valid; 0 for a constant or a variable
	typ     ir.Type    // the value is known to lie in it

	isAssignable bool
}

// Const returns a constant.
func (b *Builder) Const(number int64) Value {
	b.checkOpen()
	value := Value{owner: b, operand: b.program.Const(number)}
	for _, t := range [...]ir.Type{ir.U8, ir.U16, ir.I32, ir.U32} {
		if t.Wrap(number) == number {
			value.typ = t
			break
		}
	}
	return value
}

// Const returns the number that v is, if it is a constant.
func (v Value) Const() (number int64, isConst bool) {
	return v.owner.program.ConstValue(v.owner.use(v))
}

// use returns the operand of a value that is valid here.
func (b *Builder) use(v Value) ir.Operand {
	if v.owner == nil {
		refuse("the value has not been made by a Builder, or is that of a function without HasResult")
	}
	if v.owner != b {
		b.checkOwns(v.owner, "value")
	}
	b.checkOpen()
	if v.epoch != 0 && v.epoch != b.epoch {
		refuse("the value was computed before the last label, jump, call or instruction; keep it in a variable")
	}
	return v.operand
}

func (b *Builder) fits(v Value, t ir.Type) bool {
	if number, isConst := b.program.ConstValue(b.use(v)); isConst {
		return t.Wrap(number) == number
	}
	return includes(t, v.typ)
}

// NewVariable declares a variable. An entry of a REPL finds in it what the last has left under that name.
func (b *Builder) NewVariable(name string, t Type) Value {
	b.checkOpen()
	if _, exists := b.variables[name]; exists {
		refuse("a variable is already named %q", name)
	}
	variable := b.newVariable(name, t.lower())
	variable.isAssignable = true
	b.variables[name] = variable
	return variable
}

// newVariable declares a variable that a front end can only read.
func (b *Builder) newVariable(name string, t ir.Type) Value {
	return Value{owner: b, operand: b.program.NewVariableOf(t, name), typ: t}
}

// Set assigns a variable, or a cell of a [Memory].
func (b *Builder) Set(variable, value Value) {
	in := ir.Instr{Op: ir.Move, Dst: b.use(variable), A: b.use(value)}
	if !variable.isAssignable {
		refuse("its first operand is no variable")
	}
	if !b.fits(value, variable.typ) {
		in.Op, in.Type = ir.Wrap, variable.typ
	}
	b.emit(in)
}

// Increase adds a number to a variable.
func (b *Builder) Increase(variable Value, by int64) {
	if b.use(variable); variable.isAssignable && variable.typ == ir.I64 {
		b.current().Increase(variable.operand, by)
		return
	}
	b.Set(variable, b.Binary(Add, variable, b.Const(by)))
}

// Copy returns what a variable holds now. The result stays the same when the variable changes.
func (b *Builder) Copy(value Value) Value {
	if kind := b.use(value).Kind(); kind == ir.Constant || kind == ir.Temp {
		return value
	}
	return b.result(value.typ, ir.Instr{Op: ir.Move, A: value.operand})
}

// Wrap returns the low bits of a value, as a number of that type.
func (b *Builder) Wrap(t Type, value Value) Value { return b.Copy(b.narrow(t.lower(), value)) }

// narrow is Wrap, but may return a variable.
func (b *Builder) narrow(t ir.Type, value Value) Value {
	if b.fits(value, t) {
		return value
	}
	return b.result(t, ir.Instr{Op: ir.Wrap, Type: t, A: value.operand})
}

// lowBits returns an operand that agrees with a value in the bits that a type has. In a chain of narrow
// operations, only the last result then has to be wrapped.
func (b *Builder) lowBits(t ir.Type, value Value) ir.Operand {
	if b.use(value); value.loose != ir.None && value.typ.Size() >= t.Size() {
		return value.loose
	}
	return value.operand
}
