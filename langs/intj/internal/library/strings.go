package library

import (
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
)

func stringFunctions() []vm.Builtin {
	return []vm.Builtin{
		function("trim s", "s without white space at either end.", func(m *vm.Machine, a vm.Args) value.Value {
			from, to := trimBounds(m, a.Text(0))
			return m.Cut(a.String(0), from, to).Value()
		}),
		mapper("upper s", "s in upper case.", strings.ToUpper),
		mapper("lower s", "s in lower case.", strings.ToLower),
		weak(mapper("url_encode s", "s with all but ASCII letters, digits and -._~ written as %XX, so that it can be a part of a URL or a form.", world.EscapeComponent)),
		function("split s sep", `The array of the parts of s between each sep and the next. The separator "" gives its characters.`, split),
		function("join sep arr", "The items of arr as to_string gives them, with sep between them.", func(m *vm.Machine, a vm.Args) value.Value {
			separator, array, joined := a.Text(0), a.Array(1), m.NewBuilder()
			for i := range array.Len() {
				m.Spend(1)
				if i > 0 {
					joined.Add(separator)
				}
				addText(m, joined, array.At(i))
			}
			return joined.Finish().Value()
		}),
		function("contains s part", "Whether part occurs in the string s, or equals an item of the array s.", contains),
		affix("starts_with s part", "Whether s starts with part.", strings.HasPrefix),
		affix("ends_with s part", "Whether s ends with part.", strings.HasSuffix),
	}
}

// trimBounds returns the offsets between which text has no white space at either end.
func trimBounds(m *vm.Machine, text string) (from, to int) {
	isSpace := func(r rune) bool {
		m.Poll()
		return syntax.IsSpace(r) && (r >= ' ' || '\t' <= r && r <= '\r')
	}
	text = strings.TrimRightFunc(text, isSpace)
	return len(text) - len(strings.TrimLeftFunc(text, isSpace)), len(text)
}

func mapper(usage, help string, change func(string) string) vm.Builtin {
	return function(usage, help, func(m *vm.Machine, a vm.Args) value.Value {
		if text := a.Text(0); len(text) < value.BytesPerStep/4 { // Neither it nor its result costs a step.
			return m.AdoptString(change(text)).Value()
		}
		changed := m.NewBuilder()
		for chunk := range m.Chunks(a.Text(0)) {
			changed.Add(change(chunk))
		}
		return changed.Finish().Value()
	})
}

func affix(usage, help string, has func(text, part string) bool) vm.Builtin {
	return weak(function(usage, help, func(m *vm.Machine, a vm.Args) value.Value {
		text, part := a.Text(0), a.Text(1)
		m.Spend(min(len(text), len(part)) / value.BytesPerStep)
		return value.Bool(has(text, part))
	}))
}

func split(m *vm.Machine, a vm.Args) value.Value {
	rest, separator := a.Text(0), a.Text(1)
	parts := m.AdoptArray(nil)
	for separator != "" || rest != "" {
		_, end := utf8.DecodeRuneInString(rest)
		m.Spend(1)
		if separator != "" {
			end = indexOf(m, rest, separator)
		}
		if end < 0 {
			m.PushBack(parts, newString(m, rest))
			break
		}
		m.PushBack(parts, newString(m, rest[:end]))
		rest = rest[end+len(separator):]
	}
	return parts.Value()
}

func contains(m *vm.Machine, a vm.Args) value.Value {
	array := a.Any(0).AsArray()
	if array == nil {
		return value.Bool(indexOf(m, a.Text(0), a.Text(1)) >= 0)
	}
	return value.Bool(indexOfItem(m, array, a.Any(1)) >= 0)
}

// indexOf is strings.Index, a window at a time so that it can be interrupted.
func indexOf(m *vm.Machine, text, part string) int {
	stride := max(value.ChunkBytes, len(part))
	for start := 0; start <= len(text); start += stride {
		window := text[start:min(start+stride+len(part), len(text))]
		if at := strings.Index(window, part); at >= 0 {
			return start + at
		}
		m.Spend(len(window) / value.BytesPerStep)
	}
	return -1
}
