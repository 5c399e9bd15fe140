package opp

import (
	"slices"
	"strings"
)

// parenthesisFollows reports whether the next text is '('. Rest is what is left of the top frame.
func (e *lineExpander) parenthesisFollows(rest string) bool {
	if rest == "" {
		return e.top().precedesParenthesis
	}
	return rest[0] == '('
}

// readArguments consumes the parenthesised list that follows, and splits it at its own commas.
func (e *lineExpander) readArguments() (args []string, closed bool) {
	begun := "" // the part of the current argument that lay in frames now finished
	depth := 0
	for {
		top := e.top()
		start := 0
		for i := range len(top.rest) {
			c := top.rest[i]
			switch c {
			case '(':
				depth++
				if depth == 1 {
					start = i + 1
				}
			case ')':
				depth--
			}
			if depth == 0 || depth == 1 && c == ',' {
				args = append(args, strings.TrimSpace(begun+top.rest[start:i]))
				begun, start = "", i+1
			}
			if depth == 0 {
				top.rest, top.wordLeft = top.rest[start:], 0
				return args, true
			}
		}
		if len(e.frames) == 1 {
			return nil, false
		}
		begun += top.rest[start:]
		e.frames = e.frames[:len(e.frames)-1]
	}
}

// splitsString reports whether a comma between quotes has ended an argument, and so left a string of
// the macro's result open.
func splitsString(args []string, result string) bool {
	isOpen := func(text string) bool { return strings.Count(text, `"`)%2 == 1 }
	first := slices.IndexFunc(args, isOpen)
	return first >= 0 && slices.ContainsFunc(args[first+1:], isOpen) && isOpen(result)
}
