package compile

import (
	"fmt"
	"unicode/utf8"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
)

// runtime is the errors and the Go code that a program can reach.
type runtime struct {
	divisionByZero    builder.Fault
	literalIsNoNumber builder.Fault
	cellIsNoNumber    builder.Fault    // (_, _, cell)
	cellIsNoString    builder.Fault    // (_, _, cell)
	outsideString     builder.Fault    // (index, length, cell)
	printText         builder.Function // (number, tag)
	unshareString     builder.Function // (address)
}

func (c *compiler) declareRuntime() {
	c.divisionByZero = c.NewFault(builder.FaultSpec{Name: "division_by_zero", Message: "division by zero"})
	c.literalIsNoNumber = c.NewFault(builder.FaultSpec{Name: "no_number", Message: "this is a string, but a number is needed"})
	c.cellIsNoNumber = c.NewFault(builder.FaultSpec{Name: "no_number", Explain: func(_, _, cell int64) (string, string) {
		return fmt.Sprintf("cell %d holds a string, but a number is needed", cell),
			"'>' prints a string, and .0!n is character n of the one in cell 0"
	}})
	c.cellIsNoString = c.NewFault(builder.FaultSpec{Name: "no_string", Explain: func(_, _, cell int64) (string, string) {
		return fmt.Sprintf("cell %d holds a number, but '!' needs a string", cell),
			"if the '!' was meant to print, put a comma before it"
	}})
	c.outsideString = c.NewFault(builder.FaultSpec{Name: "outside_string", Explain: func(index, length, cell int64) (string, string) {
		return fmt.Sprintf("character %d is outside the string in cell %d, whose length is %d", index, cell, length),
			"characters count from 0, and a string never grows"
	}})
	c.printText = c.NewFunction(builder.FunctionSpec{Name: "print_text", Run: c.Strings.runPrintText})
	engine.Unchecked(c.Builder).PromiseShortcut(ir.WritesASCII)
	c.unshareString = c.NewFunction(builder.FunctionSpec{Name: "unshare_string", Run: c.Strings.runUnshare, Writes: []builder.Memory{c.tags, c.heap}})
}

func (s Strings) runPrintText(m builder.Machine, number, tag int64) (int64, error) {
	if tag == 0 {
		return 0, m.PrintRune(codePoint(number))
	}
	words := m.Storage(s.heap)
	for i := range words.Load(tag + lengthField) {
		if err := m.PrintRune(codePoint(words.Load(tag + charactersField + i))); err != nil {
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

func (s Strings) runUnshare(m builder.Machine, address, _ int64) (int64, error) {
	return 0, s.in(m).unshare(address)
}
