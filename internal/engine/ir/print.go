package ir

import (
	"fmt"
	"strconv"
	"strings"
)

var (
	typeNames   = [...]string{I64: "i64", I32: "i32", U32: "u32", U16: "u16", U8: "u8"}
	condNames   = [...]string{"==", "!=", "<", ">=", ">", "<=", "<u", ">=u", ">u", "<=u", "lacks", "has"}
	binaryNames = [...]string{Add: "+", Sub: "-", Mul: "*", Div: "/", Rem: "%", And: "&", Shift: ">>", DivPositive: "/+", RemPositive: "%+"}
)

func (t Type) String() string { return typeNames[t] }
func (c Cond) String() string { return condNames[c] }

func (b *Block) String() string { return "b" + strconv.Itoa(b.ID) }

// String lists the program without positions.
func (p *Program) String() string { return p.Listing(nil) }

// Listing returns the program as text. If place is given, it describes the position of each line
// where that changes.
func (p *Program) Listing(place func(Pos) string) string {
	printer := Printer{Program: p, Place: place}
	for _, block := range p.Blocks {
		printer.Block(block)
	}
	return printer.String()
}

// Printer writes a listing, line by line.
type Printer struct {
	strings.Builder
	Program *Program
	Place   func(Pos) string // may be nil
	lastPos Pos
}

// Block writes a block of the program.
func (w *Printer) Block(block *Block) {
	w.Label(block.String())
	w.Instrs(block.Instrs)
	w.Line(w.Program.ExitText(&block.Exit, func(edge int) string { return (*block.Exit.Edge(edge)).String() }), block.Exit.Pos)
}

// Label starts a block.
func (w *Printer) Label(name string) {
	w.WriteString(name + ":\n")
	w.lastPos = -1
}

// Instrs writes a line for each instruction.
func (w *Printer) Instrs(instrs []Instr) {
	for i := range instrs {
		w.Line(w.Program.InstrText(&instrs[i]), instrs[i].Pos)
	}
}

// Line writes one line of a block.
func (w *Printer) Line(code string, pos Pos) {
	pos, _ = w.Program.Resolve(pos)
	if w.Place != nil && pos != w.lastPos {
		code = fmt.Sprintf("%-44s ; %s", code, w.Place(pos))
	}
	w.lastPos = pos
	w.WriteString("    " + code + "\n")
}

// InstrText returns an instruction as a listing shows it.
func (p *Program) InstrText(in *Instr) string {
	a, b := p.OperandText(in.A), p.OperandText(in.B)
	var text string
	switch in.Op {
	case Move:
		text = a
	case Add, Sub, Mul, Div, Rem, And, Shift, DivPositive, RemPositive:
		text = fmt.Sprintf("%s %s %s", a, binaryNames[in.Op], b)
	case Compare:
		text = p.testText(in.A, in.Cond, in.B, in.Type)
	case Select:
		text = fmt.Sprintf("%s if %s else %s", p.OperandText(in.C), p.testText(in.A, in.Cond, in.B, in.Type), p.OperandText(in.D))
	case Wrap:
		text = fmt.Sprintf("%v(%s)", in.Type, a)
	case Load, Peek:
		text = p.elementText(in)
	case Store, Poke:
		text = p.elementText(in) + " = " + b
	case LoadUnchecked:
		text = "unchecked " + p.elementText(in)
	case StoreUnchecked:
		text = "unchecked " + p.elementText(in) + " = " + b
	case Extent:
		text = "extent of " + p.Memories[in.Ref].Name
	case Bump:
		text = p.elementText(in) + " += " + b
	case Seek:
		text = fmt.Sprintf("seek %s by %s, at most %s times", p.elementText(in), b, p.OperandText(in.C))
	case Reach:
		text = "reach up to " + a
		if in.Cond == Less {
			text = "reach down to " + a
		}
	case Push:
		text = "push " + a
	case Pop:
		text = "pop"
	case Trap:
		text = fmt.Sprintf("trap %s if %s", p.Faults[in.Ref].Name, p.testText(in.A, in.Cond, in.B, in.Type))
	case Invoke:
		text = p.invokeText(in)
	case Owe:
		text = "owe " + strconv.FormatInt(in.Steps(), 10)
	case Tick:
		text = "tick"
		if in.Steps() > 1 {
			text += " " + strconv.FormatInt(in.Steps(), 10)
		}
	}
	if in.Dst == None {
		return text
	}
	return p.OperandText(in.Dst) + " = " + text
}

func (p *Program) elementText(in *Instr) string {
	address := p.OperandText(in.A)
	if in.Offset != 0 {
		address += fmt.Sprintf("%+d", in.Offset)
	}
	if in.Op.AccessesTape() {
		return "tape[" + address + "]"
	}
	return p.Memories[in.Ref].Name + "[" + address + "]"
}

func (p *Program) invokeText(in *Instr) string {
	var args []string
	for _, arg := range []Operand{in.A, in.B} {
		if arg != None {
			args = append(args, p.OperandText(arg))
		}
	}
	text := fmt.Sprintf("%s(%s)", p.Services[in.Ref].Name, strings.Join(args, ", "))
	if in.C != None {
		text += " if " + p.OperandText(in.C)
	}
	return text
}

func (p *Program) testText(a Operand, cond Cond, b Operand, width Type) string {
	text := fmt.Sprintf("%s %v %s", p.OperandText(a), cond, p.OperandText(b))
	if width != I64 {
		text += " as " + width.String()
	}
	return text
}

// ExitText returns an exit as a listing shows it. Target names the block at each of its edges.
func (p *Program) ExitText(e *Exit, target func(edge int) string) string {
	switch e.Kind {
	case Jump:
		return "jump " + target(0)
	case Branch:
		return fmt.Sprintf("if %s then %s else %s", p.testText(e.A, e.Cond, e.B, e.Type), target(0), target(1))
	case Switch:
		arms := make([]string, len(e.Cases))
		for i, arm := range e.Cases {
			arms[i] = fmt.Sprintf("%d: %s", arm.Value, target(i))
		}
		return fmt.Sprintf("switch %s {%s} else %s", p.OperandText(e.A), strings.Join(arms, ", "), target(len(arms)))
	case Call:
		return fmt.Sprintf("call %s then %s", target(0), target(1))
	case Return:
		return "return"
	}
	return "halt"
}

// OperandText returns an operand as a listing shows it.
func (p *Program) OperandText(o Operand) string {
	switch o.Kind() {
	case Variable:
		return p.Variables[o.Index()]
	case Cell:
		return "c" + strconv.Itoa(o.Index())
	case Temp:
		return "t" + strconv.Itoa(o.Index())
	}
	value, _ := p.ConstValue(o)
	return strconv.FormatInt(value, 10)
}
