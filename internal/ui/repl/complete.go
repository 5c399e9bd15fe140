package repl

import (
	"context"
	"strings"
	"unicode"

	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

// complete is the [terminal.Completer]. Among the blanks that start a line, Tab is a blank too, except that as the
// first key of an entry it lists what the language has.
func (r *repl) complete(ctx context.Context, before string) (typed string, candidates []terminal.Candidate) {
	line := strings.TrimLeftFunc(before, unicode.IsSpace)
	tab := []terminal.Candidate{{Text: "\t"}}
	switch {
	case r.earlierLines == "" && (line == ":" || isCommand(line)):
		return completeCommand(ctx, line)
	case line == "" && r.earlierLines+before != "":
		return "", tab
	}
	typed, symbols := r.session.Complete(ctx, r.earlierLines+before)
	if strings.HasSuffix(before, typed) {
		for _, symbol := range symbols {
			candidates = append(candidates, terminal.Candidate{Text: symbol.Name, Label: symbol.Name, Form: formOf(symbol), Help: symbol.Help})
		}
	}
	if path, isOpen := openString(before); isOpen && candidates == nil {
		return path, terminal.Paths(ctx, path)
	}
	if line == "" && candidates == nil {
		return "", tab
	}
	return typed, candidates
}

// formOf returns a symbol's signature, after its name if that is spelled otherwise, as in a dialect.
func formOf(symbol sdk.Symbol) string {
	if symbol.Signature == "" || strings.Contains(symbol.Signature, symbol.Name) {
		return symbol.Signature
	}
	return symbol.Name + "  " + symbol.Signature
}

func completeCommand(ctx context.Context, line string) (typed string, candidates []terminal.Candidate) {
	if name, argument, hasArgument := strings.Cut(line, " "); hasArgument {
		if c, err := commandNamed(name); err == nil && c.names[0] == loadCommand {
			return completeLoad(ctx, argument)
		}
		return "", nil
	}
	for _, c := range commands() {
		if name := c.names[0]; strings.HasPrefix(name, line) {
			candidates = append(candidates, terminal.Candidate{Text: name + " ", Label: name, Form: name + " " + c.argument, Help: c.help})
		}
	}
	return line, candidates
}

// openString returns what follows a double quote that has no partner. In any language, that may be a path.
func openString(line string) (text string, isOpen bool) {
	return line[strings.LastIndex(line, `"`)+1:], strings.Count(line, `"`)%2 == 1
}
