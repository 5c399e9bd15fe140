package specialise

import (
	"math"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// operation translates a builtin that replaces its arguments with at most one value.
func (t *translator) operation(p *path, index int32) {
	builtin := &t.Program.Builtins[index]
	args := t.madeAll(p, len(builtin.Params))
	in := t.commonCase(p, builtin.Name, args)
	p.pop(len(args))
	in.Site = t.site(p, args...)
	in.Site.Builtin, p.held = index, nil
	switch builtin.Effect {
	case compile.ReturnsNothing:
		t.emit(p, in)
	case compile.ReturnsAny:
		p.push(t.expecting(p, in))
	default:
		p.push(t.compute(p, Data, in))
		if in.Op.branches() {
			p.links = append(p.links, &p.last.Else)
		}
	}
}

// forms are the opcodes for a builtin of two arguments. OpMove stands for none.
type forms struct {
	registers Op
	isSwapped bool // it takes them in the other order

	// With a constant in K, and the other argument in A.
	secondConst, firstConst Op // a number
	matching                Op
}

func formsOf(name string) forms {
	switch name {
	case "+":
		return forms{registers: OpAdd, secondConst: OpAddConst, firstConst: OpAddConst}
	case "-":
		return forms{registers: OpSubtract, secondConst: OpSubtractConst}
	case "*":
		return forms{registers: OpMultiply, secondConst: OpMultiplyConst, firstConst: OpMultiplyConst}
	case "/":
		return forms{registers: OpDivide, secondConst: OpDivideConst}
	case "%":
		return forms{registers: OpRemainder, secondConst: OpRemainderConst}
	case "<":
		return forms{registers: OpLess, secondConst: OpLessConst, firstConst: OpGreaterConst}
	case "<=":
		return forms{registers: OpLessOrEqual, secondConst: OpLessOrEqualConst, firstConst: OpGreaterOrEqualConst}
	case ">":
		return forms{registers: OpLess, secondConst: OpGreaterConst, firstConst: OpLessConst, isSwapped: true}
	case ">=":
		return forms{registers: OpLessOrEqual, secondConst: OpGreaterOrEqualConst, firstConst: OpLessOrEqualConst, isSwapped: true}
	case "==":
		return forms{registers: OpEqual, secondConst: OpEqualConst, firstConst: OpEqualConst, matching: OpMatches}
	case "!=":
		return forms{registers: OpUnequal, secondConst: OpUnequalConst, firstConst: OpUnequalConst, matching: OpDiffers}
	case "min":
		return forms{registers: OpMin}
	case "max":
		return forms{registers: OpMax}
	case "and":
		return forms{registers: OpAnd}
	case "or":
		return forms{registers: OpOr}
	case "get":
		return forms{registers: OpGet}
	case "push_array_back":
		return forms{registers: OpPushBack, isSwapped: true}
	}
	return forms{}
}

func unaryOf(name string) Op {
	switch name {
	case "neg":
		return OpNegate
	case "abs":
		return OpAbs
	case "floor":
		return OpFloor
	case "sqrt":
		return OpSqrt
	case "len":
		return OpLength
	case "not":
		return OpNot
	}
	return OpBuiltin
}

// commonCase returns the instruction for a builtin, with its operands in the registers that it reads.
func (t *translator) commonCase(p *path, name string, args []Operand) Instr {
	register := func(o Operand) Register {
		o = t.inRegister(p, o)
		p.held = append(p.held, o)
		return o.Register
	}
	if op := unaryOf(name); op != OpBuiltin {
		return Instr{Op: op, A: register(args[0])}
	}
	if len(args) < 2 {
		return Instr{Op: OpBuiltin}
	}
	first, second, forms := args[len(args)-1], args[len(args)-2], formsOf(name)
	fieldOp, field := t.fieldAccess(name, second)
	switch n := second.Value.Float(); {
	case fieldOp == OpSetField:
		return Instr{Op: fieldOp, A: register(first), B: register(args[0]), Index: int32(field), K: second.Value}
	case fieldOp != OpBuiltin:
		return Instr{Op: fieldOp, A: register(first), Index: int32(field), K: second.Value}
	case name == "get" && second.isNumber() && n == math.Trunc(n) && 0 <= n && n <= math.MaxInt32:
		return Instr{Op: OpGetConst, A: register(first), Index: int32(n)}
	case forms.matching != OpMove && second.Kind == Constant && second.Value.CanMatch():
		return Instr{Op: forms.matching, A: register(first), K: second.Value}
	case forms.matching != OpMove && first.Kind == Constant && first.Value.CanMatch():
		return Instr{Op: forms.matching, A: register(second), K: first.Value}
	case forms.secondConst != OpMove && second.isNumber() && (name != "%" || n == math.Trunc(n) && 1 <= n && n < 1<<53):
		return Instr{Op: forms.secondConst, A: register(first), K: second.Value}
	case name == "get" && first.Kind == Constant:
		return Instr{Op: OpGetFrom, B: register(second), K: first.Value}
	case forms.firstConst != OpMove && first.isNumber():
		return Instr{Op: forms.firstConst, A: register(second), K: first.Value}
	case forms.isSwapped:
		return Instr{Op: forms.registers, A: register(second), B: register(first)}
	case forms.registers != OpMove:
		return Instr{Op: forms.registers, A: register(first), B: register(second)}
	}
	return Instr{Op: OpBuiltin}
}

// fieldAccess returns the opcode of a builtin that reads or changes an object by a constant key, and else OpBuiltin.
func (t *translator) fieldAccess(name string, key Operand) (op Op, field value.Field) {
	switch name {
	case "get":
		op = OpGetField
	case "has":
		op = OpHasField
	case "set":
		op = OpSetField
	default:
		return OpBuiltin, 0
	}
	if text := key.Value.AsString(); key.Kind == Constant && text != nil {
		if field, ok := t.Heap.FieldOf(text.Text()); ok {
			return op, field
		}
	}
	return OpBuiltin, 0
}
