package builder

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/engine/ir"
)

// world is how a program meets its arguments, its input and its output.
type world struct {
	args      []string
	entryArgs []string // those of args that a REPL gives to this entry alone
	usesArgs  bool
	arguments Arguments
	ownInput  string
	texts     []string          // of PrintText
	services  map[string]ir.Ref // those of this file that are in use, by name
}

// service returns one of this package's own, which is declared at its first use.
func (b *Builder) service(service ir.Service) ir.Ref {
	b.checkOpen()
	ref, isDeclared := b.world.services[service.Name]
	if !isDeclared {
		if b.world.services == nil {
			b.world.services = map[string]ir.Ref{}
		}
		ref = b.addService(service)
		b.world.services[service.Name] = ref
	}
	return ref
}

func (b *Builder) print(service ir.Service, value Value) {
	b.emit(ir.Instr{Op: ir.Invoke, Ref: b.service(service), A: b.use(value)})
}

// PrintByte writes the low byte of a value.
func (b *Builder) PrintByte(value Value) { b.print(ir.PrintByte, value) }

// PrintChar writes a code point in UTF-8, and U+FFFD for a value that is none.
func (b *Builder) PrintChar(value Value) {
	b.print(ir.Service{Name: "print_character", Shortcut: ir.WritesASCII, Run: printChar}, value)
}

func printChar(rt ir.Runtime, value, _ int64) (int64, error) {
	if value < 0 || value > utf8.MaxRune {
		value = utf8.RuneError
	}
	return 0, rt.Console().PrintRune(rune(value))
}

// PrintNumber writes a value in decimal.
func (b *Builder) PrintNumber(value Value) {
	b.print(ir.Service{Name: "print_digits", Run: printDigits}, value)
}

func printDigits(rt ir.Runtime, value, _ int64) (int64, error) {
	return 0, rt.Console().PrintInt(value)
}

// PrintNumberLine writes a value in decimal, and a line end.
func (b *Builder) PrintNumberLine(value Value) { b.print(ir.PrintNumber, value) }

// PrintText writes a text.
func (b *Builder) PrintText(text string) {
	run := func(rt ir.Runtime, index, _ int64) (int64, error) {
		return 0, rt.Console().PrintString(b.world.texts[index])
	}
	b.print(ir.Service{Name: "print_constant", Run: run}, b.Const(int64(len(b.world.texts))))
	b.world.texts = append(b.world.texts, text)
}

// InputByte returns the next byte of the input, or atEnd if there is none.
func (b *Builder) InputByte(atEnd Value) Value {
	return b.input(ir.Service{Name: "read", Shortcut: ir.ReadsByte, Run: readByte}, ir.U8, atEnd)
}

func readByte(rt ir.Runtime, atEnd, _ int64) (int64, error) {
	value, err := rt.Console().ReadByte()
	if err == io.EOF {
		return atEnd, nil
	}
	return int64(value), err
}

// InputChar returns the next code point of the input, or atEnd if there is none. The input may be in any
// encoding that a source may have.
func (b *Builder) InputChar(atEnd Value) Value {
	return b.input(ir.Service{Name: "read_character", Shortcut: ir.ReadsASCII, Run: readChar}, ir.I32, atEnd)
}

func readChar(rt ir.Runtime, atEnd, _ int64) (int64, error) {
	value, _, err := rt.Console().ReadRune()
	if err == io.EOF {
		return atEnd, nil
	}
	return int64(value), err
}

func (b *Builder) input(service ir.Service, t ir.Type, atEnd Value) Value {
	if !b.fits(atEnd, t) {
		t = ir.I64
	}
	return b.result(t, ir.Instr{Op: ir.Invoke, Ref: b.service(service), A: atEnd.operand})
}

// PrependInput makes each run read a text before its input, for a language whose sources can hold their own.
func (b *Builder) PrependInput(text string) {
	b.checkOpen()
	b.world.ownInput = text + b.world.ownInput
}

// withOwnInput puts the text of PrependInput in front of an input, which may be nil.
func (w *world) withOwnInput(input io.Reader) io.Reader {
	switch {
	case w.ownInput == "":
		return input
	case input == nil:
		return strings.NewReader(w.ownInput)
	}
	return io.MultiReader(strings.NewReader(w.ownInput), input)
}
