package sdk

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/text/suggest"
)

// Option declares a setting of a language. The host checks and documents it from this, so a
// language receives only valid values.
type Option struct {
	Name    string
	Aliases []string // other names that users may write
	Help    string
	Default Value    // also fixes the option's type
	Range   *Range   // bounds an integer; nil allows all
	Choices []string // the strings allowed, in any letter case, or the integers in decimal; empty allows all

	// Permission marks an option that lets a program reach outside itself. Only a trusted source may
	// change it, and the sandbox keeps it at its default. A name that starts with "allow_" implies it.
	Permission bool
}

// Range is the integers from Min to Max, both included.
type Range struct{ Min, Max int64 }

// Domain describes the values that the option takes.
func (o Option) Domain() string {
	switch typ := o.Default.typ; {
	case typ == BoolType:
		return "true or false"
	case typ == ListType:
		return "a list of strings"
	case len(o.Choices) > 0:
		return "one of " + strings.Join(o.Choices, ", ")
	case typ == TextType:
		return "a string"
	case o.Range == nil:
		return "an integer"
	case o.Range.Min == math.MinInt64:
		return fmt.Sprintf("an integer up to %d", o.Range.Max)
	}
	return fmt.Sprintf("an integer from %d to %d", o.Range.Min, o.Range.Max)
}

// Accept checks a value, and returns it with a choice spelled as the option declares it.
func (o Option) Accept(value Value) (Value, error) {
	if value.typ == TextType && (o.Default.typ == IntType || o.Default.typ == BoolType) && o.read(value.text).typ != TextType {
		return value, errors.New("expected " + o.Domain() + ", without quotes")
	}
	if value.typ != o.Default.typ || value.typ == IntType && !o.allows(value.number) {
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

func (o Option) allows(number int64) bool {
	inRange := o.Range == nil || o.Range.Min <= number && number <= o.Range.Max
	return inRange && (len(o.Choices) == 0 || slices.Contains(o.Choices, strconv.FormatInt(number, 10)))
}

// Parse is [Option.Accept] for a value as a command line gives it. The items of a list are separated by commas.
func (o Option) Parse(text string) (Value, error) { return o.Accept(o.read(text)) }

// read returns text as a value of the option's type, if it spells one.
func (o Option) read(text string) Value {
	value := Text(text)
	switch o.Default.typ {
	case BoolType:
		if flag, err := strconv.ParseBool(text); err == nil {
			value = Bool(flag)
		}
	case IntType:
		if number, err := strconv.ParseInt(text, 10, 64); err == nil {
			value = Int(number)
		}
	case ListType:
		value = List(strings.FieldsFunc(text, func(r rune) bool { return r == ',' })...)
	}
	return value
}

// Option returns the option with that name or alias. Its error is a [UsageError].
func (d Descriptor) Option(name string) (Option, error) {
	var names []string
	for _, option := range d.Options {
		if option.Name == name || slices.Contains(option.Aliases, name) {
			return option, nil
		}
		names = append(names, option.Name)
	}
	return Option{}, Errorf(UsageError, Position{}, "%s has no option %q", d.Name, name).WithHint(suggest.Hint(name, names))
}

// Complete returns the program with every declared option checked or at its default, and refuses
// a source beyond [MaxSourceBytes]. The host has already done this; a language calls it for those who
// use it as a library.
func (d Descriptor) Complete(program Program) (Program, error) {
	if len(program.Source.Text) > MaxSourceBytes {
		return program, Errorf(LimitReached, Position{File: program.Source.Name},
			"the program is larger than the source limit of %d MiB", MaxSourceBytes>>20)
	}
	options := make(map[string]Value, len(d.Options))
	for _, option := range d.Options {
		options[option.Name] = option.Default
	}
	for _, name := range slices.Sorted(maps.Keys(program.Options)) {
		option, err := d.Option(name)
		if err != nil {
			return program, err
		}
		if options[option.Name], err = option.Accept(program.Options[name]); err != nil {
			return program, Errorf(UsageError, Position{}, "bad value %v for %s: %w", program.Options[name], name, err)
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
		return quote(v.text)
	}
	quoted := make([]string, len(v.list))
	for i, item := range v.list {
		quoted[i] = quote(item)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// quote is [strconv.Quote] without the escapes that TOML lacks.
func quote(text string) string {
	var quoted strings.Builder
	for _, character := range text {
		escaped := strconv.Quote(string(character))
		escaped = escaped[1 : len(escaped)-1]
		if escaped == `\a` || escaped == `\v` || strings.HasPrefix(escaped, `\x`) {
			escaped = fmt.Sprintf(`\u%04x`, character)
		}
		quoted.WriteString(escaped)
	}
	return `"` + quoted.String() + `"`
}
