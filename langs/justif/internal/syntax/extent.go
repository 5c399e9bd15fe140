package syntax

import "strings"

// maxSpelling is how many bytes of an instruction [Spelling] gives.
const maxSpelling = 60

// Start returns the offset of an instruction's first character.
func Start(instr Node) Offset {
	switch n := instr.(type) {
	case *If:
		return Start(n.Condition)
	case *Store:
		return n.Target.Offset
	}
	return instr.Pos()
}

// Spelling returns the instruction that starts a text, without its whitespace. Of an IF, that is the
// condition and the '?'.
func Spelling(text string) string {
	var spelling strings.Builder
	inString := false
	for _, r := range text {
		switch {
		case !inString && (r == ',' || r == ':'):
			return spelling.String()
		case !inString && r == '?':
			return spelling.String() + "?"
		case !inString && isWhitespace(r):
			continue
		case spelling.Len() >= maxSpelling:
			return spelling.String() + "..."
		}
		inString = inString != (r == '"')
		spelling.WriteRune(r)
	}
	return spelling.String()
}
