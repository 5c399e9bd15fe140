package syntax

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

type parser struct {
	Program
	Problems

	isEntry   bool // of a REPL
	hasMain   bool
	openMacro *word // the name of the macro that waits for its END
	labelAt   []int32
	macroAt   []int32
}

// Parse returns a program, which is of use only if there are no problems.
func Parse(text string) (*Program, *Problems) {
	p := &parser{}
	for words := range lines(text) {
		p.declare(words)
	}
	for words := range lines(text) {
		p.line(words)
	}
	p.closeMacro()
	if !p.hasMain {
		p.Add(Problem{Message: "the program has no MAIN", Hint: "a run starts at a line MAIN, after the macros"})
	}
	return &p.Program, &p.Problems
}

// declare numbers the labels and macros ahead of their uses.
func (p *parser) declare(words []word) {
	if len(words) < 2 || words[1].text == "$" {
		return
	}
	names, places := &p.Labels, &p.labelAt
	if strings.EqualFold(words[0].text, Macro.String()) {
		names, places = &p.Macros, &p.macroAt
	} else if !strings.EqualFold(words[0].text, Label.String()) {
		return
	}
	if int(names.add(words[1].text)) == len(*places) {
		*places = append(*places, words[1].at)
	}
}

func (p *parser) line(words []word) {
	op, isKnown := opNamed(words[0].text)
	if !isKnown {
		p.unknownInstruction(words[0])
		return
	}
	in, given := Instr{Op: op, At: words[0].at}, words[1:]
	p.checkOperandCount(in, given)
	for i, role := range forms[op].roles {
		if role != 0 && i < len(given) {
			in.Operands[i] = p.operand(role, given[i])
		}
	}
	p.checkPlace(in, words)
	p.Instrs = append(p.Instrs, in)
}

func (p *parser) checkOperandCount(in Instr, given []word) {
	most := 0
	for most < 2 && forms[in.Op].roles[most] != 0 {
		most++
	}
	isShort := len(given) < most && !(in.Op == Def && len(given) == 1)
	if !isShort && len(given) <= most {
		return
	}
	problem := Problem{
		At:      in.At,
		Message: fmt.Sprintf("%v takes %s, but has %d", in.Op, [...]string{"no operand", "one operand", "two operands"}[most], len(given)),
		Hint:    "the form is: " + usage(in.Op),
	}
	if !isShort {
		problem.At = given[most].at
		problem.Hint = hintForStray(given[most].text, problem.Hint)
	}
	p.Add(problem)
}

// checkPlace follows the outline of the program: its macros, and then MAIN.
func (p *parser) checkPlace(in Instr, words []word) {
	switch in.Op {
	case Prestack:
		if p.Prestack != nil {
			p.Add(Problem{At: in.At, Message: "@PRESTACK is given twice", Earlier: &p.Prestack.At})
		}
		first := in
		p.Prestack = &first
	case Main:
		if p.closeMacro(); !p.hasMain {
			p.hasMain, p.Start = true, len(p.Instrs)
		}
	case Macro:
		p.closeMacro()
		name := word{text: words[min(1, len(words)-1)].text, at: in.At}
		if p.openMacro = &name; p.hasMain {
			p.Add(Problem{At: in.At, Message: "macro " + Quote(name.text) + " stands after MAIN", Hint: "macros come first"})
		}
	case End:
		p.openMacro = nil
	}
}

func (p *parser) closeMacro() {
	if p.openMacro != nil {
		p.Add(Problem{At: p.openMacro.at, Message: "macro " + Quote(p.openMacro.text) + " has no END"})
		p.openMacro = nil
	}
}

func (p *parser) operand(role Role, w word) Operand {
	operand := Operand{At: w.at, Role: role, IsPopped: w.text == "$"}
	switch {
	case operand.IsPopped && role > Target:
		p.Add(Problem{At: w.at, Message: "'$' cannot stand here", Hint: "it takes the place of a value, a variable or the label of a jump"})
	case operand.IsPopped:
	case role == Value, role == Count:
		operand.Number = p.number(role, w)
	case role == Variable:
		operand.Number = p.Variables.add(w.text)
	case role == Target:
		operand.Number = p.use("label", &p.Labels, w)
	case role == Callee:
		operand.Number = p.use("macro", &p.Macros, w)
	case role == NewLabel:
		operand.Number = p.definition("label", &p.Labels, p.labelAt, w)
	case role == NewMacro:
		operand.Number = p.definition("macro", &p.Macros, p.macroAt, w)
	}
	return operand
}

func (p *parser) number(role Role, w word) int32 {
	number, err := strconv.ParseInt(w.text, 10, 32)
	switch {
	case errors.Is(err, strconv.ErrRange):
		p.Add(Problem{At: w.at, Message: "the number does not fit in 32 bits", Hint: "numbers run from -2147483648 to 2147483647"})
	case role == Count && (err != nil || number < 0):
		p.Add(Problem{At: w.at, Message: "expected a count of arguments, found " + Quote(w.text)})
	case err != nil:
		p.Add(Problem{At: w.at, Message: "expected a number or '$', found " + Quote(w.text), Hint: hintForValue(w.text)})
	}
	return int32(number)
}

func (p *parser) use(kind string, names *Names, w word) int32 {
	number, found := names.Find(w.text)
	if !found {
		p.AddUnknown(w.at, "unknown "+kind+" "+Quote(w.text), w.text, names.List)
		if last := &p.list[len(p.list)-1]; p.isEntry && names == &p.Labels && last.At == w.at && last.Hint == "" {
			last.Hint = "to jump forward, put the jump and its label in one entry: a macro, or a file for :load"
		}
	}
	return number
}

func (p *parser) definition(kind string, names *Names, places []int32, w word) int32 {
	number, _ := names.Find(w.text)
	if places[number] != w.at {
		p.Add(Problem{At: w.at, Message: kind + " " + Quote(w.text) + " is defined twice", Earlier: &places[number]})
	}
	return number
}
