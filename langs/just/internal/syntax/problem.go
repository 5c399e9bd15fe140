package syntax

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/sdk"
)

// Problem is an error or a warning at a byte offset.
type Problem struct {
	At            int32
	Message, Hint string
	Earlier       *int32 // where the first of two definitions stands
}

// Problems collects the first problems of a program, and counts the rest.
type Problems struct {
	list    []Problem
	omitted int
}

// Any reports whether there is a problem.
func (p *Problems) Any() bool { return len(p.list) > 0 }

// Add records a problem.
func (p *Problems) Add(problem Problem) {
	if len(p.list) == sdk.MaxDiagnostics {
		p.omitted++
		return
	}
	p.list = append(p.list, problem)
}

// AddUnknown records a name that is none of the known ones, with the nearest of those.
func (p *Problems) AddUnknown(at int32, message, name string, known []string) {
	problem := Problem{At: at, Message: message}
	if len(p.list) < sdk.MaxDiagnostics { // The search is costly.
		problem.Hint = Suggestion(name, known)
	}
	p.Add(problem)
}

// Diagnostics returns the problems in source order.
func (p *Problems) Diagnostics(source sdk.Source, severity sdk.Severity) []sdk.Diagnostic {
	slices.SortStableFunc(p.list, func(a, b Problem) int { return cmp.Compare(a.At, b.At) })
	var diagnostics []sdk.Diagnostic
	for _, problem := range p.list {
		diagnostics = append(diagnostics, sdk.Diagnostic{
			Severity: severity, Position: source.Position(int(problem.At)), Message: problem.Message, Hint: problem.Hint,
		})
		if problem.Earlier != nil {
			diagnostics = append(diagnostics, sdk.Diagnostic{
				Severity: sdk.SeverityNote, Position: source.Position(int(*problem.Earlier)), Message: "the earlier one is here",
			})
		}
	}
	if p.omitted > 0 {
		diagnostics = append(diagnostics, sdk.Diagnostic{
			Severity: sdk.SeverityNote, Position: sdk.Position{File: source.Name}, Message: fmt.Sprintf("%d more are not shown", p.omitted),
		})
	}
	return diagnostics
}

// Quote shows a word of the program in a message.
func Quote(text string) string { return fmt.Sprintf("%.60q", text) }

// Suggestion returns the hint for a name that is none of the known ones, if there is one to give.
func Suggestion(name string, known []string) string {
	if _, err := strconv.Atoi(name); err == nil {
		return "this place takes a name, not a number"
	}
	if nearest, found := suggest.Nearest(name, known); found {
		return "did you mean " + Quote(nearest) + "?"
	}
	return ""
}

func (p *parser) unknownInstruction(w word) {
	problem := Problem{At: w.at, Message: "unknown instruction " + Quote(w.text)}
	if len(p.list) < sdk.MaxDiagnostics {
		var names []string
		for _, form := range forms {
			names = append(names, form.name)
		}
		problem.Hint = hintForStray(w.text, Suggestion(w.text, names))
	}
	p.Add(problem)
}

var roleNames = [...]string{
	Value: " VALUE", Variable: " VARIABLE", Target: " LABEL", Callee: " MACRO", NewLabel: " NAME", NewMacro: " NAME", Count: " COUNT",
}

func usage(op Op) string {
	if op == Def {
		return "DEF VARIABLE [VALUE]"
	}
	return op.String() + roleNames[forms[op].roles[0]] + roleNames[forms[op].roles[1]]
}

func hintForStray(text, otherwise string) string {
	if strings.ContainsAny(text[:1], "#;/") {
		return `a comment starts with "//"`
	}
	return otherwise
}

func hintForValue(text string) string {
	switch first, _ := utf8.DecodeRuneInString(text); {
	case strings.ContainsRune(suggest.TypographicDashes, first):
		return "this is a typographic dash, as word processors make; JUST needs the plain '-'"
	case unicode.IsLetter(first):
		return "for the value of a variable, GET it first and write '$' here"
	}
	return "numbers are whole and decimal"
}
