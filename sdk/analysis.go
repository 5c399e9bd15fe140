package sdk

import "context"

// Analyser is a [Language] that can say what its text means. From that one answer an editor gets colours,
// help, completion, definitions, references and an outline. It gets errors from [Language.Check].
type Analyser interface {
	// Analyse reads the program without running it. The text is being typed, so a mistake in it is no error:
	// the result has as much as can be told. It fails for bad options, and soon after ctx is done.
	Analyse(ctx context.Context, program Program) (Analysis, error)
}

// Analysis is what the text of a program means.
type Analysis struct {
	Tokens []Token // of the program's own text, in order and without overlap
	Scopes []Scope // of two that offer one name at a place, the later hides the earlier

	// Included are the other files that spans lie in, as [Program.Load] returned them.
	Included []Source
}

// Span is the bytes from Start up to End of a [Source.Text].
type Span struct {
	Start, End int
	File       int // 0 for the program, and n for [Analysis.Included][n-1]
}

// Token is a piece of text that has one colour.
type Token struct {
	Span
	Class     Class
	Expansion string // the text that takes its place, if it is a macro or the like
}

// Scope is a set of symbols that may be written in the same places.
type Scope struct {
	Symbols []Symbol
	Offered []Span // where completion offers them: with the cursor in one of these, or at its end

	// Exclusive hides the other scopes in its Offered spans, each of which is then one name, however much of that
	// has been typed. It is for names that are no words, such as the parts of a path.
	Exclusive bool
}

// Symbol is whatever the text can name: an instruction, a variable, a label, a file.
type Symbol struct {
	Name      string // what completion inserts
	Class     Class
	Signature string // one line of code that shows its form; may be empty
	Help      string // plain text; may be empty

	// Definitions and References are where the text names it. One that is built in has no definition. Where
	// several symbols are named at the cursor, the shortest span counts, and then the first symbol.
	Definitions, References []Span

	// Extent is all of its first definition, such as a function with its body. The outline of a program
	// lists the symbols that have one, each within those whose extents enclose it.
	Extent Span
}

// Class tells what kind of thing a [Token] or a [Symbol] is.
type Class int

// The classes.
const (
	ClassKeyword Class = iota
	ClassOperator
	ClassNumber
	ClassString
	ClassComment // also code that is switched off
	ClassVariable
	ClassFunction
	ClassMacro // replaced in the text, even in strings and comments
	ClassLabel
	ClassModule   // a file that is included or imported
	ClassProperty // a key of an object
)

var classNames = [...]string{
	"keyword", "operator", "number", "string", "comment", "variable", "function", "macro", "label", "module", "property",
}

// String returns the class's name in lower case, such as "keyword", or nothing for a value that is no class.
func (c Class) String() string {
	if c < 0 || int(c) >= len(classNames) {
		return ""
	}
	return classNames[c]
}
