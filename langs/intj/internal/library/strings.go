package library

import (
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/langs/intj/internal/world"
)

func (l *Library) strings() []vm.Builtin {
	return []vm.Builtin{
		function("trim s", "s without white space at either end.", func(a vm.Args) value.Value {
			from, to := l.withoutSpace(a.Text(0))
			return l.m.Cut(a.String(0), from, to).Value()
		}),
		l.mapper("upper s", "s in upper case.", strings.ToUpper),
		l.mapper("lower s", "s in lower case.", strings.ToLower),
		givingWay(l.mapper("url_encode s", "s with all but ASCII letters, digits and -._~ written as %XX, so that it can be a part of a URL or a form.", world.EscapeComponent)),
		function("split s sep", `The array of the parts of s between each sep and the next. The separator "" gives its characters.`, l.split),
		function("join sep arr", "The items of arr as to_string gives them, with sep between them.", func(a vm.Args) value.Value {
			separator, array, joined := a.Text(0), a.Array(1), l.m.NewBuilder()
			for i := range array.Len() {
				if l.m.Spend(1); i > 0 {
					joined.Add(separator)
				}
				l.spell(array.At(i), joined.Add)
			}
			return joined.Finish().Value()
		}),
		function("contains s part", "Whether part occurs in the string s, or equals an item of the array s.", l.contains),
	}
}

// withoutSpace returns the offsets between which text has no white space at either end.
func (l *Library) withoutSpace(text string) (from, to int) {
	isSpace := func(r rune) bool {
		l.m.Poll()
		return json5.IsSpace(r) && (r >= ' ' || '\t' <= r && r <= '\r')
	}
	text = strings.TrimRightFunc(text, isSpace)
	return len(text) - len(strings.TrimLeftFunc(text, isSpace)), len(text)
}

func (l *Library) mapper(usage, help string, change func(string) string) vm.Builtin {
	return function(usage, help, func(a vm.Args) value.Value {
		changed := l.m.NewBuilder()
		for chunk := range l.m.Chunks(a.Text(0)) {
			changed.Add(change(chunk))
		}
		return changed.Finish().Value()
	})
}

func (l *Library) split(a vm.Args) value.Value {
	rest, separator := a.Text(0), a.Text(1)
	parts := l.m.AdoptArray(nil)
	for separator != "" || rest != "" {
		_, end := utf8.DecodeRuneInString(rest)
		if l.m.Spend(1); separator != "" {
			end = l.index(rest, separator)
		}
		if end < 0 {
			l.m.PushBack(parts, l.text(rest))
			break
		}
		l.m.PushBack(parts, l.text(rest[:end]))
		rest = rest[end+len(separator):]
	}
	return parts.Value()
}

func (l *Library) contains(a vm.Args) value.Value {
	array := a.Any(0).AsArray()
	if array == nil {
		return value.Bool(l.index(a.Text(0), a.Text(1)) >= 0)
	}
	for i := range array.Len() {
		if l.m.Spend(1); l.m.Equal(array.At(i), a.Any(1)) {
			return value.Bool(true)
		}
	}
	return value.Bool(false)
}

// index is strings.Index, a window at a time so that it can be interrupted.
func (l *Library) index(text, part string) int {
	stride := max(meter.ChunkBytes, len(part))
	for start := 0; start <= len(text); start += stride {
		window := text[start:min(start+stride+len(part), len(text))]
		if at := strings.Index(window, part); at >= 0 {
			return start + at
		}
		l.m.Spend(len(window) / meter.BytesPerStep)
	}
	return -1
}
