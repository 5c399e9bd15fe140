package library

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

const maxDecimals = 100

// formatFunctions lay out text for a reader.
func formatFunctions() []vm.Builtin {
	return allWeak(
		function("pad_left s width", "s as to_string has it, with spaces before it up to so many code points.",
			func(m *vm.Machine, a vm.Args) value.Value { return pad(m, a, true) }),
		function("pad_right s width", "s as to_string has it, with spaces after it up to so many code points.",
			func(m *vm.Machine, a vm.Args) value.Value { return pad(m, a, false) }),
		function("to_fixed n digits", "The text of n with so many digits after the point, from 0 to 100. A half goes away from zero.", toFixed),
		function("format template arr", "The template with each {} replaced by the next item of arr, as to_string has it. {{ and }} stand for braces.", format),
	)
}

func pad(m *vm.Machine, a vm.Args, isLeft bool) value.Value {
	s := textOf(m, a.Any(0))
	missing := a.Integer(1) - m.Length(s)
	if missing <= 0 {
		return s.Value()
	}
	m.CheckSize(missing)
	padded, spaces := m.NewBuilder(), strings.Repeat(" ", min(missing, value.ChunkBytes))
	if !isLeft {
		padded.Add(s.Text())
	}
	for ; missing > 0; missing -= len(spaces) {
		padded.Add(spaces[:min(missing, len(spaces))])
	}
	if isLeft {
		padded.Add(s.Text())
	}
	return padded.Finish().Value()
}

func toFixed(m *vm.Machine, a vm.Args) value.Value {
	n, decimals := a.Number(0), a.Integer(1)
	if decimals < 0 || decimals > maxDecimals {
		a.Fail(1, fmt.Sprint("a number from 0 to ", maxDecimals), fmt.Sprint(a.Number(1)))
	}
	if digits, isLong := a.Any(0).Digits(); isLong {
		return m.NewString(digits, strings.TrimSuffix("."+strings.Repeat("0", decimals), ".")).Value()
	}
	if math.IsInf(n, 0) || math.IsNaN(n) {
		return textOf(m, a.Any(0)).Value()
	}
	text := fixedPoint(math.Abs(n), decimals)
	if n < 0 && strings.Trim(text, "0.") != "" {
		text = "-" + text
	}
	return newString(m, text)
}

// fixedPoint rounds a half up, where package strconv rounds it to an even digit.
func fixedPoint(n float64, decimals int) string {
	if decimals == 0 {
		return strconv.FormatFloat(math.Round(n), 'f', 0, 64)
	}
	if math.Mod(math.Ldexp(n, decimals+1), 2) != 1 {
		return strconv.FormatFloat(n, 'f', decimals, 64)
	}
	// An odd multiple of 2^-(decimals+1) has exactly one more decimal, and ends in 25 or 75. So nothing carries.
	text := strconv.AppendFloat(nil, n, 'f', decimals+1, 64)
	text[len(text)-2]++
	return string(text[:len(text)-1])
}

func format(m *vm.Machine, a vm.Args) value.Value {
	rest, items, used := a.Text(0), a.Array(1), 0
	result := m.NewBuilder()
	for {
		brace := strings.IndexAny(rest, "{}")
		if brace < 0 {
			result.Add(rest)
			return result.Finish().Value()
		}
		m.Spend(1)
		result.Add(rest[:brace])
		switch pair := rest[brace:min(brace+2, len(rest))]; {
		case pair == "{{", pair == "}}":
			result.Add(pair[:1])
		case pair != "{}":
			value.Errorf("the template has a lone '%c' at index %d", pair[0], utf8.RuneCountInString(a.Text(0)[:len(a.Text(0))-len(rest)+brace])).
				WithHint("{} takes the next item, and {{ and }} stand for braces").Raise()
		case used == items.Len():
			a.Fail(1, "an array with an item for each {}", fmt.Sprint("one of length ", items.Len()))
		default:
			addText(m, result, items.At(used))
			used++
		}
		rest = rest[brace+2:]
	}
}
