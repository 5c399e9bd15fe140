package sdk

import (
	"slices"
	"strconv"
	"strings"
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
