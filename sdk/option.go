package sdk

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/suggest"
)

// Option declares a setting of a language. The host checks and documents it from this, so a
// language receives only valid values.
type Option struct {
	Name    string
	Help    string
	Default Value    // also fixes the option's type
	Range   *Range   // bounds an integer; nil allows all
	Choices []string // the strings allowed, in any letter case; empty allows all

	// Permission marks an option that lets a program reach outside itself. Only a trusted source may
	// change it, and the sandbox keeps it at its default. A name that starts with "allow_" implies it.
	Permission bool
}

// Range is the integers from Min to Max, both included.
type Range struct{ Min, Max int64 }

// Domain describes the values that the option takes.
func (o Option) Domain() string {
	switch o.Default.Type() {
	case BoolType:
		return "true or false"
	case ListType:
		return "a list of strings"
	case IntType:
		if o.Range != nil {
			return fmt.Sprintf("an integer from %d to %d", o.Range.Min, o.Range.Max)
		}
		return "an integer"
	}
	if len(o.Choices) > 0 {
		return "one of " + strings.Join(o.Choices, ", ")
	}
	return "a string"
}

// Accept checks a value, and returns it with a choice spelled as the option declares it.
func (o Option) Accept(value Value) (Value, error) {
	inRange := value.typ != IntType || o.Range == nil || o.Range.Min <= value.number && value.number <= o.Range.Max
	if value.typ != o.Default.typ || !inRange {
		return value, errors.New("expected " + o.Domain())
	}
	if value.typ != TextType || len(o.Choices) == 0 {
		return value, nil
	}
	for _, choice := range o.Choices {
		if strings.EqualFold(choice, value.text) {
			return Text(choice), nil
		}
	}
	return value, errors.New(suggest.Hint(value.text, o.Choices))
}

// Complete returns the program with every declared option checked or at its default. The host has
// already done this; a language calls it for those who use it as a library.
func (d Descriptor) Complete(program Program) (Program, error) {
	options := make(map[string]Value, len(d.Options))
	for _, option := range d.Options {
		value, isGiven := program.Options[option.Name]
		if !isGiven {
			value = option.Default
		}
		var err error
		if options[option.Name], err = option.Accept(value); err != nil {
			return program, Errorf(UsageError, Position{}, "bad value %v for %s: %w", value, option.Name, err)
		}
	}
	program.Options = options
	return program, nil
}

// Type is the type of a [Value].
type Type int

// The types of option.
const (
	BoolType Type = iota
	IntType
	TextType
	ListType
)

// Value is the value of an option. Reading it as another type gives that type's zero value.
type Value struct {
	typ    Type
	flag   bool
	number int64
	text   string
	list   []string
}

// Bool returns a value of [BoolType].
func Bool(flag bool) Value { return Value{typ: BoolType, flag: flag} }

// Int returns a value of [IntType].
func Int(number int64) Value { return Value{typ: IntType, number: number} }

// Text returns a value of [TextType].
func Text(text string) Value { return Value{typ: TextType, text: text} }

// List returns a value of [ListType].
func List(items ...string) Value { return Value{typ: ListType, list: slices.Clone(items)} }

// Type returns the type of v.
func (v Value) Type() Type { return v.typ }

// Bool returns the truth value of v.
func (v Value) Bool() bool { return v.flag }

// Int returns the integer of v.
func (v Value) Int() int64 { return v.number }

// Text returns the string of v.
func (v Value) Text() string { return v.text }

// List returns the strings of v.
func (v Value) List() []string { return slices.Clone(v.list) }

// String returns v as it is written in a configuration file.
func (v Value) String() string {
	switch v.typ {
	case BoolType:
		return strconv.FormatBool(v.flag)
	case IntType:
		return strconv.FormatInt(v.number, 10)
	case TextType:
		return strconv.Quote(v.text)
	}
	quoted := make([]string, len(v.list))
	for i, item := range v.list {
		quoted[i] = strconv.Quote(item)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
