// Package syntax reads Brainfuck and BrainFuckJ. Neither needs a tree: a text that has passed [Check]
// is read again with a [Scanner].
package syntax

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// Dialect is one of the two languages.
type Dialect uint8

// The dialects.
const (
	Classic  Dialect = 1 << iota // eight commands, and all else is comment
	Extended                     // BrainFuckJ: eleven more
)

// MaxMarks is how many marks a cell can tell apart.
const MaxMarks = 256

// dialectsOf tells in which dialects a character is a command.
var dialectsOf = [256]Dialect{
	'+': both, '-': both, '<': both, '>': both, '[': both, ']': both, '.': both, ',': both,
	'(': Extended, ')': Extended, '@': Extended, '^': Extended, '|': Extended, '!': Extended,
	'$': Extended, '*': Extended, '{': Extended, '}': Extended, '%': Extended,
}

const both = Classic | Extended

// Grammar is what tells commands from comments.
type Grammar struct {
	Dialect    Dialect
	Spellings  *Spellings // nil for the usual symbols
	Hash       Hash
	EndsAtBang bool // the first '!' outside a command or a '#' comment ends the code
}

// Hash is what '#' means.
type Hash uint8

// The meanings.
const (
	HashIgnored Hash = iota
	HashComment      // to the end of its line
	HashDump         // a command
)

// Scanner yields the commands of a text, each as its usual symbol.
type Scanner struct {
	Text string
	Grammar
	offset int
}

// Next returns the next command and its offset, or 0 at the end.
func (s *Scanner) Next() (command byte, at int32) {
	if s.Spellings != nil {
		return s.nextSpelled()
	}
	for s.offset < len(s.Text) {
		command = s.Text[s.offset]
		s.offset++
		if dialectsOf[command]&s.Dialect != 0 {
			return command, int32(s.offset - 1)
		}
		if (command == '#' || command == '!') && s.punctuation(command) {
			return command, int32(s.offset - 1)
		}
	}
	return 0, int32(len(s.Text))
}

// punctuation acts on a character that has just been passed as none of the dialect's commands. It reports whether
// the grammar makes it one after all.
func (s *Scanner) punctuation(character byte) (isCommand bool) {
	switch {
	case character == '#' && s.Hash == HashComment:
		comment, _, _ := strings.Cut(s.Text[s.offset:], "\n")
		s.offset += len(comment)
	case character == '!' && s.EndsAtBang:
		s.Text = s.Text[:s.offset-1]
	}
	return character == '#' && s.Hash == HashDump
}

// OwnInput returns the text after the '!' that ends the code, if there is one.
func (s Scanner) OwnInput() string {
	if !s.EndsAtBang {
		return ""
	}
	whole := s.Text
	for command, _ := s.Next(); command != 0; command, _ = s.Next() {
	}
	return strings.TrimPrefix(whole[len(s.Text):], "!")
}

func (s *Scanner) nextSpelled() (command byte, at int32) {
	for s.offset < len(s.Text) {
		start, rest := s.offset, s.Text[s.offset:]
		if command, length := s.Spellings.longestMatch(rest); length > 0 {
			s.offset += length
			return command, int32(start)
		}
		s.offset += max(leadingSpace(rest), 1) // What fails at the start of some whitespace fails all through it.
		if s.punctuation(rest[0]) {
			return rest[0], int32(start)
		}
	}
	return 0, int32(len(s.Text))
}

// CommandAt returns the command that Next has found at an offset.
func (s Scanner) CommandAt(at int32) byte {
	s.offset = int(at)
	command, _ := s.Next()
	return command
}

// Repeats skips the copies of the last command that follow it directly, and returns their number. It finds
// none of another spelling.
func (s *Scanner) Repeats() int32 {
	if s.Spellings != nil {
		return 0
	}
	start := s.offset
	command, rest := s.Text[start-1], s.Text[start:]
	// Compilers write little else than long runs, so this compares eight bytes at a time.
	copies := uint64(command) * 0x01_01_01_01_01_01_01_01
	for ; len(rest) >= wordBytes; rest = rest[wordBytes:] {
		if difference := binary.LittleEndian.Uint64([]byte(rest[:wordBytes])) ^ copies; difference != 0 {
			rest = rest[bits.TrailingZeros64(difference)/8:]
			break
		}
	}
	for rest != "" && rest[0] == command {
		rest = rest[1:]
	}
	s.offset = len(s.Text) - len(rest)
	return int32(s.offset - start)
}

const wordBytes = 8

// Check returns the number of marks, or the errors. Those of the loops that stay open come last, the innermost first.
func Check(source sdk.Source, grammar Grammar) (marks int, err error) {
	var open []int32
	failure := &sdk.Error{Kind: sdk.SyntaxError}
	report := func(at int32, format string, args ...any) {
		if len(failure.Diagnostics) < sdk.MaxDiagnostics {
			failure.WithNotes(sdk.Diagnostic{Position: source.Position(int(at)), Message: fmt.Sprintf(format, args...)})
		}
	}
	spelling := grammar.Spellings.Of
	s := Scanner{Text: source.Text, Grammar: grammar}
	for command, at := s.Next(); command != 0; command, at = s.Next() {
		switch command {
		case '[':
			if open = append(open, at); len(open) > sdk.MaxNesting && failure.Diagnostics == nil {
				return 0, sdk.Errorf(sdk.LimitReached, source.Position(int(at)), "the program passes the nesting limit of %d", sdk.MaxNesting)
			}
		case ']':
			if len(open) > 0 {
				open = open[:len(open)-1]
			} else {
				report(at, "this '%s' has no '%s'", spelling(']'), spelling('['))
			}
		case '$':
			if marks++; marks == MaxMarks+1 {
				report(at, "a program may have only %d marks", MaxMarks)
			}
		default:
			s.Repeats()
		}
	}
	failure.Unfinished = failure.Diagnostics == nil
	for _, at := range slices.Backward(open) {
		report(at, "this '%s' has no '%s'", spelling('['), spelling(']'))
	}
	if failure.Diagnostics != nil {
		return 0, failure
	}
	return marks, nil
}
