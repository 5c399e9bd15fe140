package builder

// This file lets the user of a debugger change what the displays show.

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// Set asks the first display that knows the name.
func (i inspector) Set(run *machine.Machine, name, text string) (err error) {
	defer catch(&err)
	m := Machine{owner: i.Builder, run: run}
	display, _, err := i.find(m, name)
	if err != nil {
		return err
	}
	if display.Set == nil {
		return unknownName("", "%.60s cannot be set", name)
	}
	value, err := i.parseNumber(text)
	if err == nil {
		err = display.Set(m, name, value)
	}
	if errors.Is(err, machine.ErrMemory) {
		return unknownName("--max-memory sets it", "setting %.60s would pass the memory limit", name)
	}
	return err
}

// parseNumber reads a decimal number, or a character in single quotes.
func (i inspector) parseNumber(text string) (int64, error) {
	if number, err := strconv.ParseInt(text, 10, 64); err == nil {
		return number, nil
	}
	if number, err := strconv.ParseUint(text, 10, 64); err == nil && i.tape != nil && i.tape.spec.IsUnsigned {
		return int64(number), nil
	}
	if character, err := strconv.Unquote(text); err == nil && strings.HasPrefix(text, "'") {
		code, _ := utf8.DecodeRuneInString(character)
		return int64(code), nil
	}
	return 0, unknownName("write a whole number of at most 64 bits, or a character such as 'A'", "%.60q is no number", text)
}

func checkFits(t ir.Type, name string, value int64) error {
	if low, high := t.Bounds(); value < low || value > high {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "%.60s takes the values from %d to %d", name, low, high)
	}
	return nil
}

func (m Machine) setVariable(variable Value, name string, value int64) error {
	if tape := m.owner.tape; tape != nil && variable.operand == tape.pointer.operand {
		return tape.set(m, pointerName, value)
	}
	err := checkFits(m.owner.program.TypeOf(variable.operand), name, value)
	if err == nil {
		*m.run.Place(variable.operand) = value
	}
	return err
}

func (m Machine) setElement(memory Memory, name string, address, value int64) error {
	elements := m.Storage(memory)
	if err := checkFits(elements.typ, name, value); err != nil {
		return err
	}
	return elements.Store(address, value)
}

func (s *Stack) set(m Machine, name string, value int64) error {
	index, _ := indexIn(s.name, name)
	if err := checkFits(s.typ, name, value); err != nil {
		return err
	}
	switch depth := m.Get(s.depth); {
	case index >= depth:
		return unknownName("", "there is no %s: the %s holds %d", name, s.name, depth)
	case index == depth-1:
		return m.setVariable(s.top, name, value)
	case s.isOnTape():
		return m.run.SetTape(index, value)
	}
	return m.setElement(s.elements, name, index, value)
}

func (t *Tape) set(m Machine, name string, value int64) error {
	if name != pointerName {
		address, _ := t.addressOf(m, name)
		if err := checkFits(t.spec.Type.lower(), "a cell", value); err != nil {
			return err
		}
		return m.run.SetTape(address, value)
	}
	if !t.shows(value) {
		return t.noSuchCell(value)
	}
	err := m.run.ReachTape(value)
	if err == nil {
		*m.run.Place(t.pointer.operand) = value
	}
	return err
}
