package library

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func conversionFunctions() []vm.Builtin {
	return []vm.Builtin{
		function("to_string v", "The text of a string or a symbol, and any other value as print shows it.",
			func(m *vm.Machine, a vm.Args) value.Value { return textOf(m, a.Any(0)).Value() }),
		function("parse_int s", "The whole number that s spells in decimal, with any white space around it. Any other text is an error.",
			func(m *vm.Machine, a vm.Args) value.Value { return parseNumber(m, a, true) }),
		function("parse_number s", "The number that s spells in any form that a program may use. Any other text is an error.",
			func(m *vm.Machine, a vm.Args) value.Value { return parseNumber(m, a, false) }),
		weak(function("code_points s", "The array of the numbers of the characters of s.", codePoints)),
		weak(function("from_code_points arr", "The string of the characters that have these numbers.", fromCodePoints)),
		function("to_symbol s", "The symbol whose name is s.", func(_ *vm.Machine, a vm.Args) value.Value {
			a.Key(0)
			return a.Any(0).AsString().Symbol()
		}),
		function("symbol_to_int sym", "A number that no other symbol has in this run.", symbolToInt),
		function("int_to_symbol n", "The symbol for which symbol_to_int gave n.", func(m *vm.Machine, a vm.Args) value.Value {
			n := a.Integer(0)
			if n < 0 || n >= len(m.Interned()) {
				a.Fail(0, "a result of symbol_to_int", fmt.Sprint(a.Number(0)))
			}
			return m.Interned()[n]
		}),
	}
}

// textOf is `to_string`.
func textOf(m *vm.Machine, v value.Value) *value.String {
	if text := v.AsString(); text != nil {
		return text
	}
	if v.IsFloat() {
		var room [syntax.MaxNumberBytes]byte
		return m.NewString(string(syntax.AppendNumber(room[:0], v.Float())))
	}
	text := m.NewBuilder()
	display(m, v, text.Add)
	return text.Finish()
}

// display passes on a string bare, and anything else as JSON.
func display(m *vm.Machine, v value.Value, emit func(string)) {
	if v.Is(value.KindString) {
		emit(v.AsString().Text())
		return
	}
	syntax.EncodeJSON(m.Heap, v, syntax.Display, emit)
}

// addText adds a value to a text as `to_string` has it.
func addText(m *vm.Machine, text *value.Builder, v value.Value) {
	switch s := v.AsString(); {
	case s != nil:
		text.Add(s.Text())
	case v.IsFloat():
		var room [syntax.MaxNumberBytes]byte
		text.Add(string(syntax.AppendNumber(room[:0], v.Float())))
	default:
		display(m, v, text.Add)
	}
}

func parseNumber(m *vm.Machine, a vm.Args, wholeOnly bool) value.Value {
	from, to := trimBounds(m, a.Text(0))
	text := a.Text(0)[from:to]
	m.Spend(len(text) / value.BytesPerStep)
	unsigned, sign := strings.TrimPrefix(text, "+"), 1.0
	if strings.HasPrefix(text, "-") {
		unsigned, sign = text[1:], -1
	}
	for len(unsigned) > 1 && unsigned[0] == '0' && '0' <= unsigned[1] && unsigned[1] <= '9' {
		unsigned = unsigned[1:] // Data has leading zeros, though programs have none.
	}
	number, length := syntax.ScanNumber(unsigned, true)
	isNumber := length > 0 && length == len(unsigned) && unsigned[0] != '+' && unsigned[0] != '-'
	if wanted := "the text of a number"; !isNumber || wholeOnly && strings.TrimLeft(unsigned, "0123456789") != "" {
		if wholeOnly {
			wanted = "the text of a whole number"
		}
		a.Fail(0, wanted, strconv.Quote(value.Shorten(a.Text(0))))
	}
	return value.Number(sign * number)
}

func codePoints(m *vm.Machine, a vm.Args) value.Value {
	items := makeItems(m, m.Length(a.String(0)))
	for _, character := range a.Text(0) {
		items = append(items, value.Int(int(character)))
		m.Poll()
	}
	return m.AdoptArray(items).Value()
}

func fromCodePoints(m *vm.Machine, a vm.Args) value.Value {
	const wanted = "an array of code points"
	array, text := a.Array(0), m.NewBuilder()
	for i := range array.Len() {
		m.Spend(1)
		item := array.At(i)
		if item.Kind() != value.KindNumber {
			rejectItem(a, 0, wanted, item.Kind().Noun(), i)
		}
		character := rune(max(-1, min(item.Number(), utf8.MaxRune)))
		if float64(character) != item.Number() || !utf8.ValidRune(character) {
			rejectItem(a, 0, wanted, value.Shorten(textOf(m, item).Text()), i)
		}
		text.AddRune(character)
	}
	return text.Finish().Value()
}

func symbolToInt(m *vm.Machine, a vm.Args) value.Value {
	symbol := a.Any(0)
	if !symbol.Is(value.KindSymbol) {
		a.Reject(0, "a symbol")
	}
	return value.Int(m.Intern(symbol))
}
