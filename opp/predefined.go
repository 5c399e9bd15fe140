package opp

import (
	"strconv"
	"strings"
)

const (
	predefinedLength = len("##i")
	randomSeed       = 42
)

// startsPredefined reports whether text starts with ##i, ##_, ##$, ##{ or ##}.
func startsPredefined(text string) bool {
	return len(text) >= predefinedLength && strings.HasPrefix(text, directiveMark) &&
		strings.IndexByte("i_${}", text[len(directiveMark)]) >= 0
}

// predefined returns the value of the predefined macro that text starts with.
func (p *processor) predefined(text string, lineNumber int) string {
	switch text[len(directiveMark)] {
	case '_':
		return strconv.Itoa(lineNumber - 5)
	case '$':
		p.random = (p.random*1103515245 + 12345) % (1 << 31)
		return strconv.Itoa(int(p.random))
	case '{':
		return strconv.Itoa(p.output.openBraces)
	case '}':
		return strconv.Itoa(p.output.closeBraces % 5)
	}
	return "1i"
}
