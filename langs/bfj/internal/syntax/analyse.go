package syntax

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/esorun/esorun/sdk"
)

// commandHelp describes each command. One whose copies count together has the number as %d.
var commandHelp = [...]struct {
	command byte
	class   sdk.Class
	help    string
}{
	{'>', sdk.ClassVariable, "Moves the pointer up by %d."},
	{'<', sdk.ClassVariable, "Moves the pointer down by %d."},
	{'+', sdk.ClassNumber, "Adds %d to the current cell."},
	{'-', sdk.ClassNumber, "Subtracts %d from the current cell."},
	{'.', sdk.ClassFunction, "Writes the current cell."},
	{',', sdk.ClassFunction, "Reads into the current cell."},
	{'[', sdk.ClassKeyword, "Starts a loop, which repeats while the current cell is not 0."},
	{']', sdk.ClassKeyword, "Ends a loop."},
	{'#', sdk.ClassFunction, "Draws the tape."},
	{'(', sdk.ClassNumber, "Shifts the bits of the current cell left by %d, dropping the top ones."},
	{')', sdk.ClassNumber, "Shifts the bits of the current cell right by %d."},
	{'@', sdk.ClassNumber, "Sets the current cell to 0."},
	{'%', sdk.ClassNumber, "Replaces the current cell with the one whose address it holds."},
	{'^', sdk.ClassVariable, "Moves the pointer to the address in the current cell."},
	{'|', sdk.ClassVariable, "Moves the pointer to cell 0."},
	{'!', sdk.ClassVariable, "Sets every cell and the pointer to 0."},
	{'$', sdk.ClassLabel, "Is a mark. Marks count from 0 in source order."},
	{'*', sdk.ClassKeyword, "Jumps to the mark whose number is in the current cell."},
	{'{', sdk.ClassKeyword, "Calls the mark whose number is in the current cell."},
	{'}', sdk.ClassKeyword, "Returns to just after the call."},
}

// maxHeading is how many commands of a loop its name in the outline shows.
const maxHeading = 24

type analyser struct {
	Scanner
	tokens []sdk.Token

	commands   []sdk.Symbol // one of each, which completion offers
	runs       []sdk.Symbol // such as five '+'
	runNumbers map[Run]int
	loops      []sdk.Symbol
	open       []int // in loops
	marks      []sdk.Symbol
}

// Analyse says what a text means, whatever its errors. A ']' refers to its '['. The outline has the marks
// and the outermost loops.
func Analyse(text string, grammar Grammar) sdk.Analysis {
	a := analyser{Scanner: Scanner{Text: text, Grammar: grammar}, runNumbers: map[Run]int{}}
	end := 0
	for command, at := a.Next(); command != 0; command, at = a.Next() {
		a.prose(text, sdk.Span{Start: end, End: int(at)}, sdk.ClassComment)
		a.command(command, int(at))
		end = a.offset
	}
	a.prose(text, sdk.Span{Start: end, End: len(a.Text)}, sdk.ClassComment)
	a.prose(text, sdk.Span{Start: len(a.Text), End: len(text)}, sdk.ClassString) // The program's own input.

	for _, c := range commandHelp {
		if dialectsOf[c.command]&grammar.Dialect != 0 {
			a.commands = append(a.commands, a.describe(Run{Symbol: c.command, Count: 1}))
			if grammar.Spellings != nil { // Half a spelling is a comment, where only macros are offered.
				a.commands[len(a.commands)-1].Class = sdk.ClassMacro
			}
		}
	}
	return sdk.Analysis{Tokens: a.tokens, Scopes: []sdk.Scope{
		{Symbols: a.marks}, {Symbols: a.loops}, {Symbols: a.runs}, {Symbols: a.commands, Offered: []sdk.Span{{End: len(a.Text)}}},
	}}
}

// prose adds a token for text that is no code, without the blanks around it.
func (a *analyser) prose(text string, span sdk.Span, class sdk.Class) {
	span.Start += leadingSpace(text[span.Start:span.End])
	span.End = span.Start + len(strings.TrimRightFunc(text[span.Start:span.End], unicode.IsSpace))
	if span.Start < span.End {
		a.tokens = append(a.tokens, sdk.Token{Span: span, Class: class})
	}
}

func (a *analyser) describe(run Run) sdk.Symbol {
	symbol := sdk.Symbol{Name: a.Spellings.Of(run.Symbol), Signature: string(run.Symbol)}
	for _, c := range commandHelp {
		if c.command == run.Symbol {
			symbol.Class, symbol.Help = c.class, strings.Replace(c.help, "%d", fmt.Sprint(run.Count), 1)
		}
	}
	return symbol
}

func (a *analyser) command(command byte, start int) {
	run := Run{Symbol: command, Count: 1}
	if strings.IndexByte("><+-()", command) >= 0 {
		run.Count += a.Repeats()
	}
	number, isKnown := a.runNumbers[run]
	if !isKnown {
		number, a.runNumbers[run] = len(a.runs), len(a.runs)
		a.runs = append(a.runs, a.describe(run))
	}
	span, symbol := sdk.Span{Start: start, End: a.offset}, &a.runs[number]
	a.tokens = append(a.tokens, sdk.Token{Span: span, Class: symbol.Class})

	switch last := len(a.open) - 1; {
	case command == '[':
		a.open = append(a.open, len(a.loops))
		a.loops = append(a.loops, sdk.Symbol{Class: sdk.ClassKeyword, Signature: "[ ]", Help: "Repeats while the current cell is not 0.", Definitions: []sdk.Span{span}})
	case command == ']' && last >= 0:
		loop := &a.loops[a.open[last]]
		loop.References, a.open = []sdk.Span{span}, a.open[:last]
		if last == 0 {
			loop.Extent = sdk.Span{Start: loop.Definitions[0].Start, End: span.End}
			loop.Name = a.heading(loop.Extent)
		}
	case command == '$':
		name := fmt.Sprint("mark ", len(a.marks))
		a.marks = append(a.marks, sdk.Symbol{
			Name: name, Class: sdk.ClassLabel, Signature: name, Help: fmt.Sprintf("'*' jumps here, and '{' calls this, when the current cell is %d.", len(a.marks)),
			Definitions: []sdk.Span{span}, Extent: span,
		})
	default:
		symbol.References = append(symbol.References, span)
	}
	if len(a.marks) > 0 {
		a.marks[len(a.marks)-1].Extent.End = span.End
	}
}

// heading returns the first commands of a loop, in their usual symbols.
func (a *analyser) heading(loop sdk.Span) string {
	var commands []byte
	s := Scanner{Text: a.Text[:loop.End], Grammar: a.Grammar, offset: loop.Start}
	for command, _ := s.Next(); command != 0; command, _ = s.Next() {
		if len(commands) == maxHeading {
			return string(commands) + " …"
		}
		commands = append(commands, command)
	}
	return string(commands)
}
