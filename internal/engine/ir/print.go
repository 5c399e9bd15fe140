package ir

import (
	"fmt"
	"strconv"
	"strings"
)

var (
	typeNames   = [...]string{I64: "i64", I32: "i32", U32: "u32", U16: "u16", U8: "u8"}
	condNames   = [...]string{"==", "!=", "<", ">=", ">", "<=", "<u", ">=u", ">u", "<=u", "lacks", "has"}
	binaryNames = [...]string{Add: "+", Sub: "-", Mul: "*", Div: "/", Rem: "%", And: "&", Shift: ">>"}
)

func (t Type) String() string { return typeNames[t] }
func (c Cond) String() string { return condNames[c] }

func (b *Block) String() string { return "b" + strconv.Itoa(b.ID) }

// String lists the program without positions.
func (p *Program) String() string { return p.Listing(nil) }

// Listing returns the program as text. If place is given, it describes the position of each line
// where that changes.
func (p *Program) Listing(place func(Pos) string) string {
	var text strings.Builder
	for _, block := range p.Blocks {
		fmt.Fprintf(&text, "%v:\n", block)
		lastPos := Pos(-1)
		line := func(code string, pos Pos) {
			if pos, _ = p.Resolve(pos); place != nil && pos != lastPos {
				code = fmt.Sprintf("%-44s ; %s", code, place(pos))
			}
			lastPos = pos
			text.WriteString("    " + code + "\n")
		}
		for i := range block.Instrs {
			line(p.instrText(&block.Instrs[i]), block.Instrs[i].Pos)
		}
		line(p.exitText(&block.Exit), block.Exit.Pos)
	}
	return text.String()
}

func (p *Program) instrText(in *Instr) string {
	a, b := p.operandText(in.A), p.operandText(in.B)
	var text string
	switch in.Op {
	case Move:
		text = a
	case Add, Sub, Mul, Div, Rem, And, Shift:
		text = fmt.Sprintf("%s %s %s", a, binaryNames[in.Op], b)
	case Compare:
		text = fmt.Sprintf("%s %v %s", a, in.Cond, b)
	case Select:
		text = fmt.Sprintf("%s if %s %v %s else %s", p.operandText(in.C), a, in.Cond, b, p.operandText(in.D))
	case Wrap:
		text = fmt.Sprintf("%v(%s)", in.Type, a)
	case Load, Peek:
		text = p.elementText(in)
	case Store, Poke:
		text = p.elementText(in) + " = " + b
	case Bump:
		text = p.elementText(in) + " += " + b
	case Seek:
		text = fmt.Sprintf("seek %s by %s, at most %s times", p.elementText(in), b, p.operandText(in.C))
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
		text = fmt.Sprintf("trap %s if %s %v %s", p.Faults[in.Ref].Name, a, in.Cond, b)
	case Invoke:
		text = p.invokeText(in)
	case Tick:
		text = "tick"
	}
	if in.Dst == None {
		return text
	}
	return p.operandText(in.Dst) + " = " + text
}

func (p *Program) elementText(in *Instr) string {
	address := p.operandText(in.A)
	if in.Offset != 0 {
		address += fmt.Sprintf("%+d", in.Offset)
	}
	if in.Op != Load && in.Op != Store {
		return "tape[" + address + "]"
	}
	return p.Memories[in.Ref].Name + "[" + address + "]"
}

func (p *Program) invokeText(in *Instr) string {
	var args []string
	for _, arg := range []Operand{in.A, in.B} {
		if arg != None {
			args = append(args, p.operandText(arg))
		}
	}
	text := fmt.Sprintf("%s(%s)", p.Services[in.Ref].Name, strings.Join(args, ", "))
	if in.C != None {
		text += " if " + p.operandText(in.C)
	}
	return text
}

func (p *Program) exitText(e *Exit) string {
	switch e.Kind {
	case Jump:
		return fmt.Sprintf("jump %v", e.To)
	case Branch:
		return fmt.Sprintf("if %s %v %s then %v else %v", p.operandText(e.A), e.Cond, p.operandText(e.B), e.To, e.Next)
	case Switch:
		arms := make([]string, len(e.Cases))
		for i, arm := range e.Cases {
			arms[i] = fmt.Sprintf("%d: %v", arm.Value, arm.To)
		}
		return fmt.Sprintf("switch %s {%s} else %v", p.operandText(e.A), strings.Join(arms, ", "), e.Next)
	case Call:
		return fmt.Sprintf("call %v then %v", e.To, e.Next)
	case Return:
		return "return"
	}
	return "halt"
}

func (p *Program) operandText(o Operand) string {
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
