package ir

// Operand is a constant or a register: a variable, a cell or a temporary. It takes four bytes, since
// a program may have millions. Equal constants are equal operands.
type Operand uint32

// None is the absent operand. Read, it is zero.
const None Operand = 0

// Kind tells what an [Operand] refers to.
type Kind uint8

// The kinds of operand.
const (
	Absent Kind = iota
	Constant
	Variable
	Cell
	Temp
)

const indexBits = 29

func operand(kind Kind, index int) Operand { return Operand(kind)<<indexBits | Operand(index) }

// Kind returns the kind of o.
func (o Operand) Kind() Kind { return Kind(o >> indexBits) }

// Index returns the number of o among the operands of its kind.
func (o Operand) Index() int { return int(o & (1<<indexBits - 1)) }

// IsRegister reports whether o can be assigned.
func (o Operand) IsRegister() bool { return o.Kind() >= Variable }

// CellAt returns the operand for an address below [Program.Cells].
func CellAt(address int) Operand { return operand(Cell, address) }

// TempAt returns the temporary with that number.
func TempAt(index int) Operand { return operand(Temp, index) }

// NewVariable adds a variable.
func (p *Program) NewVariable(name string) Operand {
	p.Variables = append(p.Variables, name)
	return operand(Variable, len(p.Variables)-1)
}

// NewVariableOf adds a variable that the front end assigns no value outside a type.
func (p *Program) NewVariableOf(t Type, name string) Operand {
	if p.variableTypes == nil {
		p.variableTypes = map[Operand]Type{}
	}
	variable := p.NewVariable(name)
	p.variableTypes[variable] = t
	return variable
}

// TypeOf returns the type of a variable.
func (p *Program) TypeOf(variable Operand) Type { return p.variableTypes[variable] }

// NewTemp adds a temporary.
func (p *Program) NewTemp() Operand {
	p.Temps++
	return TempAt(p.Temps - 1)
}

// Const returns the operand for a value.
func (p *Program) Const(value int64) Operand {
	constant, known := p.constantIndex[value]
	if !known {
		if p.constantIndex == nil {
			p.constantIndex = map[int64]Operand{}
		}
		constant = operand(Constant, len(p.Constants))
		p.Constants = append(p.Constants, value)
		p.constantIndex[value] = constant
	}
	return constant
}

// ConstValue returns the value of o, unless o is a register.
func (p *Program) ConstValue(o Operand) (value int64, isConst bool) {
	if o.Kind() == Constant {
		return p.Constants[o.Index()], true
	}
	return 0, o == None
}

// Slots counts the registers.
func (p *Program) Slots() int { return len(p.Variables) + p.Temps + p.Cells }

// Slot numbers the registers densely: variables, then temporaries, then cells.
func (p *Program) Slot(register Operand) int {
	switch register.Kind() {
	case Variable:
		return register.Index()
	case Temp:
		return len(p.Variables) + register.Index()
	}
	return len(p.Variables) + p.Temps + register.Index()
}

// GlobalIndex numbers the variables and then the cells. It is -1 for any other operand.
func (p *Program) GlobalIndex(o Operand) int {
	switch o.Kind() {
	case Variable:
		return o.Index()
	case Cell:
		return len(p.Variables) + o.Index()
	}
	return -1
}
