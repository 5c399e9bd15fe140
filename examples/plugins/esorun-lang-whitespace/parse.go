package main

import (
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// operations names each instruction by its spelling, with S for a space, T for a tab and L for a line feed.
var operations = map[string]string{
	"SS": "push", "SLS": "dup", "STS": "copy", "SLT": "swap", "SLL": "drop", "STL": "slide",
	"TSSS": "add", "TSST": "sub", "TSSL": "mul", "TSTS": "div", "TSTT": "mod",
	"TTS": "store", "TTT": "retrieve",
	"LSS": "label", "LST": "call", "LSL": "jump", "LTS": "jz", "LTT": "jn", "LTL": "ret", "LLL": "end",
	"TLSS": "printc", "TLST": "printn", "TLTS": "readc", "TLTT": "readn",
}

type instruction struct {
	operation string
	number    int64  // of push, copy and slide
	label     string // such as "@01", for a space and a tab
	offset    int    // of its first white character
}

func (in instruction) hasNumber() bool {
	return in.operation == "push" || in.operation == "copy" || in.operation == "slide"
}

// String is how errors and the debugger show an instruction.
func (in instruction) String() string {
	if in.hasNumber() {
		return in.operation + " " + strconv.FormatInt(in.number, 10)
	}
	return strings.TrimSpace(in.operation + " " + in.label)
}

type parser struct {
	source sdk.Source
	next   int // the offset of the first byte that has not been read
}

// parse reads a program. All but spaces, tabs and line feeds is a comment.
func parse(source sdk.Source) ([]instruction, error) {
	p := parser{source: source}
	var program []instruction
	for p.skipComment() {
		in, err := p.instruction()
		if err != nil {
			// Editors add line feeds to a file. They do no harm where no run can reach them.
			if err.Unfinished && len(program) > 0 && program[len(program)-1].neverGoesOn() {
				break
			}
			return nil, err
		}
		program = append(program, in)
	}
	return program, nil
}

func (in instruction) neverGoesOn() bool {
	return in.operation == "end" || in.operation == "ret" || in.operation == "jump"
}

// skipComment moves to the next white character, and reports whether there is one.
func (p *parser) skipComment() bool {
	skipped := strings.IndexAny(p.source.Text[p.next:], " \t\n")
	p.next += max(skipped, 0)
	return skipped >= 0
}

// take reads the white character that skipComment has found, as its letter.
func (p *parser) take() byte {
	p.next++
	return "STL"[strings.IndexByte(" \t\n", p.source.Text[p.next-1])]
}

func (p *parser) instruction() (in instruction, err *sdk.Error) {
	in.offset = p.next
	spelling := ""
	for in.operation == "" {
		if !p.skipComment() {
			return in, p.unfinished(in, "the instruction "+spellOut(spelling))
		}
		spelling += string(p.take())
		if in.operation = operations[spelling]; in.operation == "" && !beginsInstruction(spelling) {
			return in, syntaxError(p.source, in, "no instruction begins with %s", spellOut(spelling)).
				WithHint("spaces, tabs and line feeds count everywhere, also between the words of a comment")
		}
	}
	switch in.operation {
	case "push", "copy", "slide":
		in.number, err = p.number(in)
	case "label", "call", "jump", "jz", "jn":
		in.label, err = p.bits(in, "label")
		in.label = "@" + in.label
	}
	return in, err
}

func beginsInstruction(start string) bool {
	for spelling := range operations {
		if strings.HasPrefix(spelling, start) {
			return true
		}
	}
	return false
}

func spellOut(spelling string) string {
	return strings.NewReplacer("S", "[Space]", "T", "[Tab]", "L", "[LF]").Replace(spelling)
}

// bits reads an operand up to its line feed, with 0 for a space and 1 for a tab.
func (p *parser) bits(in instruction, kind string) (string, *sdk.Error) {
	var bits []byte
	for p.skipComment() {
		letter := p.take()
		if letter == 'L' {
			return string(bits), nil
		}
		bits = append(bits, '0'+letter-'S')
	}
	return "", p.unfinished(in, "the "+kind+" of "+in.operation).WithHint("a " + kind + " ends with [LF]")
}

func (p *parser) number(in instruction) (int64, *sdk.Error) {
	bits, err := p.bits(in, "number")
	if err != nil {
		return 0, err
	}
	if bits == "" {
		return 0, syntaxError(p.source, in, "the number of %s has no sign", in.operation).WithHint("0 is [Space][LF]")
	}
	sign := "+-"[bits[0]-'0']
	number, overflow := strconv.ParseInt(string(sign)+"0"+bits[1:], 2, 64)
	switch {
	case overflow != nil:
		return 0, syntaxError(p.source, in, "the number of %s does not fit in 64 bits", in.operation)
	case number < 0 && in.operation != "push":
		return 0, syntaxError(p.source, in, "%s %d has a negative count", in.operation, number)
	}
	return number, nil
}

func (p *parser) unfinished(in instruction, what string) *sdk.Error {
	err := syntaxError(p.source, in, "the program ends within %s", what)
	err.Unfinished = true
	return err
}

func syntaxError(source sdk.Source, in instruction, format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.SyntaxError, position(source, in.offset), format, args...)
}
