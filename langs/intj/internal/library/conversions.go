package library

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// symbolEntryBytes is what a numbered symbol takes in a Go map.
const symbolEntryBytes = 48

func (l *Library) conversions() []vm.Builtin {
	return []vm.Builtin{
		function("to_string v", "The text of a string or a symbol, and any other value as print shows it.", func(a vm.Args) value.Value {
			if text := a.Any(0).AsString(); text != nil {
				return text.Value()
			}
			text := l.m.NewBuilder()
			l.display(a.Any(0), text.Add)
			return text.Finish().Value()
		}),
		function("parse_int s", "The whole number that s spells in decimal, with any white space around it. Any other text is an error.",
			func(a vm.Args) value.Value { return l.parse(a, true) }),
		function("parse_number s", "The number that s spells in any form that a program may use. Any other text is an error.",
			func(a vm.Args) value.Value { return l.parse(a, false) }),
		function("to_symbol s", "The symbol whose name is s.", func(a vm.Args) value.Value {
			a.Key(0)
			return a.Any(0).AsString().Symbol()
		}),
		function("symbol_to_int sym", "A number that no other symbol has in this run.", l.symbolToInt),
		function("int_to_symbol n", "The symbol for which symbol_to_int gave n.", func(a vm.Args) value.Value {
			n := a.Integer(0)
			if n < 0 || n >= len(l.m.Kept()) {
				a.Fail(0, "a result of symbol_to_int", fmt.Sprint(a.Number(0)))
			}
			return l.m.Kept()[n]
		}),
	}
}

// display passes on a string bare, and anything else as JSON.
func (l *Library) display(v value.Value, emit func(string)) {
	if v.Is(value.KindString) {
		emit(v.AsString().Text())
		return
	}
	json5.Encode(l.m.Heap, v, json5.Display, emit)
}

// spell is display, but with a symbol bare too.
func (l *Library) spell(v value.Value, emit func(string)) {
	if text := v.AsString(); text != nil {
		v = text.Value()
	}
	l.display(v, emit)
}

func (l *Library) parse(a vm.Args, wholeOnly bool) value.Value {
	from, to := l.withoutSpace(a.Text(0))
	text := a.Text(0)[from:to]
	l.m.Spend(len(text) / meter.BytesPerStep)
	unsigned, sign := strings.TrimPrefix(text, "+"), 1.0
	if strings.HasPrefix(text, "-") {
		unsigned, sign = text[1:], -1
	}
	for len(unsigned) > 1 && unsigned[0] == '0' && '0' <= unsigned[1] && unsigned[1] <= '9' {
		unsigned = unsigned[1:] // Data has leading zeros, though programs have none.
	}
	number, length := json5.ScanNumber(unsigned, true)
	isNumber := length > 0 && length == len(unsigned) && unsigned[0] != '+' && unsigned[0] != '-'
	if wanted := "the text of a number"; !isNumber || wholeOnly && strings.TrimLeft(unsigned, "0123456789") != "" {
		if wholeOnly {
			wanted = "the text of a whole number"
		}
		a.Fail(0, wanted, strconv.Quote(fault.Shorten(a.Text(0))))
	}
	return value.Number(sign * number)
}

// symbolToInt numbers symbols only on demand, so that all the others can be freed.
func (l *Library) symbolToInt(a vm.Args) value.Value {
	symbol := a.Any(0)
	if !symbol.Is(value.KindSymbol) {
		a.Reject(0, "a symbol")
	}
	name := symbol.AsString().Text()
	if _, ok := l.symbols[name]; !ok {
		l.m.Retain(symbolEntryBytes)
		l.symbols[name] = l.m.Keep(symbol)
	}
	return value.Int(l.symbols[name])
}
