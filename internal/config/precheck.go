package config

import (
	"iter"
	"regexp"
	"strings"
	"unicode"

	"github.com/esorun/esorun/sdk"
)

// These are beyond any real configuration. An untrusted file is read before any limit of a run applies,
// and the TOML parser spends the whole path of a key on each part of it: 16 KB of "a.a.a" took it more
// than five seconds and 600 MB.
const (
	maxFileBytes = 256 << 10
	maxDepth     = 4 // of brackets, and of the parts of a key; an option of a dialect can take all 4
	maxKeyBytes  = 128
)

// tomlToken splits TOML just far enough to tell its structure from its strings and comments. A string
// need not be closed, so that no match fails after a long search.
const tomlToken = `(?s)#[^\n]*` +
	`|"""(?:\\.?|[^\\])*?(?:"{3,5}|$)|'''.*?(?:'{3,5}|$)` +
	`|"(?:\\.?|[^"\\\n])*"?|'[^'\n]*'?` +
	`|[^\s#"'.,=\[\]{}]+|[^ \t]`

// tokens yields where each [tomlToken] starts and ends. Comments and line ends are most of a usual file, which
// every run reads, so it finds those without the slower pattern.
func tokens(text string) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		pattern := regexp.MustCompile(tomlToken)
		for start, end := 0, 0; end < len(text); {
			switch start = end; text[start] {
			case '\n':
				end++
			case '#':
				comment, _, _ := strings.Cut(text[start:], "\n")
				end += len(comment)
			default:
				span := pattern.FindStringIndex(text[start:])
				if span == nil {
					return
				}
				start, end = start+span[0], start+span[1]
			}
			if !yield(start, end) {
				return
			}
		}
	}
}

// normaliseSpaces turns no-break spaces and their like into spaces, except in strings and comments. Text
// that was copied from a web page has them, and TOML allows none.
func normaliseSpaces(text string) string {
	isUnusualSpace := func(character rune) bool { return character != ' ' && unicode.Is(unicode.Zs, character) }
	if !strings.ContainsFunc(text, isUnusualSpace) {
		return text
	}
	return regexp.MustCompile(tomlToken).ReplaceAllStringFunc(text, func(token string) string {
		if strings.ContainsAny(token[:1], `#"'`) {
			return token
		}
		return strings.Map(func(character rune) rune {
			if isUnusualSpace(character) {
				return ' '
			}
			return character
		}, token)
	})
}

// precheck refuses what the TOML parser would be slow on, or would report at the wrong place.
func precheck(source sdk.Source) error {
	refuse := func(offset int, format string, args ...any) error {
		return sdk.Errorf(sdk.UsageError, source.Position(offset), format, args...)
	}
	if i := strings.IndexFunc(source.Text, isControl); i >= 0 {
		return refuse(i, "TOML does not allow the control character %q", source.Text[i])
	}

	var depth, dots, wordStart, wordBytes int // A word is a key or a value, with its dots.
	var inValue bool
	for start, end := range tokens(source.Text) {
		first := source.Text[start]
		if endsKey := first == '=' || first == ']' && !inValue; endsKey && wordBytes > maxKeyBytes {
			return refuse(wordStart, "this key is longer than %d bytes", maxKeyBytes)
		}
		switch first {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '.':
			dots++
		case '=':
			inValue = true
		case '\n':
			inValue = inValue && depth > 0
		}
		if depth > maxDepth || dots >= maxDepth {
			return refuse(start, "this is nested more than %d deep", maxDepth)
		}
		if strings.IndexByte("[]{}=,#\n", first) >= 0 {
			dots, wordBytes = 0, 0
			continue
		}
		if wordBytes == 0 {
			wordStart = start
		}
		wordBytes += end - start
	}
	return nil
}

func isControl(character rune) bool {
	return character < ' ' && character != '\t' && character != '\n' || character == '\x7f'
}
