package compile

import (
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/engine/ir"
)

const (
	divisionByZero ir.Ref = iota
	cellIsNoNumber
	literalIsNoNumber
	cellIsNoString
	outsideString
)

var faults = []ir.Fault{
	divisionByZero:    ir.PlainFault("division_by_zero", "division by zero", ""),
	literalIsNoNumber: ir.PlainFault("no_number", "this is a string, but a number is needed", ""),
	cellIsNoNumber: {Name: "no_number", Explain: func(_, _, cell int64) (string, string) {
		return fmt.Sprintf("cell %d holds a string, but a number is needed", cell),
			"'>' prints a string, and .0!n is character n of the one in cell 0"
	}},
	cellIsNoString: {Name: "no_string", Explain: func(_, _, cell int64) (string, string) {
		return fmt.Sprintf("cell %d holds a number, but '!' needs a string", cell),
			"if the '!' was meant to print, put a comma before it"
	}},
	outsideString: {Name: "outside_string", Explain: func(index, length, cell int64) (string, string) {
		return fmt.Sprintf("character %d is outside the string in cell %d, whose length is %d", index, cell, length),
			"characters count from 0, and a string never grows"
	}},
}

const (
	printNumber   ir.Ref = iota // (number)
	printText                   // (number, tag)
	readCharacter               // () code point
	unshareString               // (address)
)

var services = []ir.Service{
	printNumber:   ir.PrintNumber,
	printText:     {Name: "print_text", Run: runPrintText, Shortcut: ir.WritesASCII},
	readCharacter: {Name: "read_character", Run: runReadCharacter, Shortcut: ir.ReadsASCII},
	unshareString: {Name: "unshare_string", Run: runUnshareString, WritesMemory: true},
}

func runPrintText(rt ir.Runtime, number, tag int64) (int64, error) {
	if tag == 0 {
		return 0, rt.Console().PrintRune(codePoint(number))
	}
	words := rt.Storage(heapMemory)
	for i := range words.Load(tag + lengthField) {
		if err := rt.Console().PrintRune(codePoint(words.Load(tag + charactersField + i))); err != nil {
			return 0, err
		}
	}
	return 0, nil
}

func codePoint(number int64) rune {
	if number < 0 || number > utf8.MaxRune {
		return utf8.RuneError
	}
	return rune(number)
}

func runReadCharacter(rt ir.Runtime, _, _ int64) (int64, error) {
	character, _, err := rt.Console().ReadRune()
	if err == io.EOF {
		return -1, nil
	}
	return int64(character), err
}

func runUnshareString(rt ir.Runtime, address, _ int64) (int64, error) {
	return 0, heap{words: rt.Storage(heapMemory), tags: rt.Storage(tagMemory)}.unshare(address)
}
