package opp

import (
	"hash/maphash"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// macroTable finds the macro that a text starts with, in a time that does not grow with the number
// of macros.
type macroTable struct {
	byName map[string]*macro

	// A name that is no identifier matches anywhere, so its end is not known from the text. These
	// are the lengths worth trying after each first byte, longest last.
	symbolLengths [256][]int

	// fingerprint is the XOR of the hashes of all definitions, so tables with equal definitions have the same.
	fingerprint uint64
	seed        maphash.Seed
}

func newMacroTable() macroTable {
	return macroTable{byName: map[string]*macro{}, seed: maphash.MakeSeed()}
}

func (t *macroTable) define(m *macro) {
	t.undefine(m.name)
	t.byName[m.name] = m
	t.fingerprint ^= maphash.String(t.seed, m.text)
	if isIdentifier(m.name) {
		return
	}
	lengths := &t.symbolLengths[m.name[0]]
	if i, known := slices.BinarySearch(*lengths, len(m.name)); !known {
		*lengths = slices.Insert(*lengths, i, len(m.name))
	}
}

func (t *macroTable) undefine(name string) {
	if old := t.byName[name]; old != nil {
		t.fingerprint ^= maphash.String(t.seed, old.text)
		delete(t.byName, name)
	}
}

func (t *macroTable) mayStartSymbol(first byte) bool { return t.symbolLengths[first] != nil }

// match returns the macro with the longest name that text starts with and that can expand there,
// and how many bytes it examined. Word is the whole word at the start of text, if one starts there.
func (t *macroTable) match(text, word string, parenthesisAt func(offset int) bool) (found *macro, work int) {
	usable := func(m *macro) bool { return m != nil && (!m.takesArgs || parenthesisAt(len(m.name))) }
	if m := t.byName[word]; usable(m) {
		found = m
	}
	for _, length := range slices.Backward(t.symbolLengths[text[0]]) {
		if found != nil && length <= len(found.name) {
			break
		}
		if length > len(text) {
			continue
		}
		work += length
		if m := t.byName[text[:length]]; usable(m) && !isIdentifier(m.name) {
			return m, work
		}
	}
	return found, work
}

// isIdentifier reports whether name would be an identifier in C.
func isIdentifier(name string) bool {
	beyondASCII := func(r rune) bool { return r >= utf8.RuneSelf }
	return leadingWord(name) == name && !strings.ContainsFunc(name, beyondASCII) && !unicode.IsDigit(rune(name[0]))
}

// leadingWord returns the letters, digits and underscores that text starts with. Letters of every
// script count, so that a macro "e" leaves "größe" alone.
func leadingWord(text string) string {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && (r < utf8.RuneSelf || !unicode.IsMark(r)) {
			return text[:i]
		}
	}
	return text
}
