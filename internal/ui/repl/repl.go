// Package repl is the REPL, for any language. docs/repl.md is the manual.
//
// It runs in the host, and reads lines from a [terminal.Dialog]. A line such as ":state" is a command
// (commands.go). Any other is an entry, which goes to the language's [Session] in its plugin. If the language
// finds the entry unfinished, the REPL appends the next line and sends it all again. For a person at a
// terminal it also completes words (complete.go), and shows what each entry has left on the stack (echo.go).
package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

// Session is a language's session in its plugin.
type Session interface {
	// Open starts afresh.
	Open(context.Context) (sdk.Greeting, error)
	Enter(ctx context.Context, entry sdk.Source, args []string, input io.Reader, output io.Writer) error
	// Warnings returns those of an entry's own that matter in the language.
	Warnings(entry sdk.Source) []sdk.Diagnostic
	State(context.Context) (sdk.State, error)
	// Complete returns the symbols that could replace typed, an end of the entry. It has none if it fails.
	Complete(ctx context.Context, entry string) (typed string, symbols []sdk.Symbol)
}

const exitWord = "exit"

var errQuit = errors.New("the user is leaving")

type repl struct {
	*terminal.Dialog
	session  Session
	greeting sdk.Greeting
	entries  int
	warned   bool      // about the present entry, which is sent again with each further line
	shown    sdk.State // what the last :state showed

	earlierLines string   // of the present entry, each with its line end
	stack        sdk.View // as the last echo found it
	needsEcho    bool
}

// Run handles the user's lines until the user leaves or they end.
func Run(dialog *terminal.Dialog, language sdk.Descriptor, session Session) error {
	r := &repl{Dialog: dialog, session: session}
	if err := r.open(); err != nil {
		return err
	}
	r.KeepHistory("repl-" + language.Name)
	r.CompleteWith(r.complete)
	prompt := cmp.Or(r.greeting.Prompt, language.Name+"> ")
	r.Remark(cmp.Or(r.greeting.Banner, cmp.Or(language.Summary, language.Name)+"\n"+`":help" lists the commands, and "exit" leaves.`))
	for {
		err := r.Recover(r.handleLine(prompt))
		if err == nil {
			err = r.Recover(r.echo())
		}
		switch err {
		case nil, terminal.ErrInterrupted:
		case errQuit:
			r.Remark(r.greeting.Farewell)
			return nil
		default:
			return err
		}
	}
}

func (r *repl) open() error {
	return r.Interruptibly(func(ctx context.Context) (err error) {
		if r.greeting, err = r.session.Open(ctx); err == nil {
			r.shown, err = r.session.State(ctx)
			r.stack = stackOf(r.shown)
		}
		return err
	})
}

func (r *repl) handleLine(prompt string) error {
	r.warned, r.earlierLines = false, ""
	line, err := r.Ask(prompt)
	switch word := strings.TrimSpace(strings.TrimPrefix(line, "\uFEFF")); {
	case err == io.EOF, word == exitWord:
		return errQuit
	case err != nil:
		return fatalUnlessInterrupt(err)
	case line == "": // Blanks go to the language, in which they may be code.
		return nil
	case isCommand(word):
		return r.runCommand(word)
	}
	return r.runEntry(line, fmt.Sprintf("%*s", len(prompt), "... "))
}

func fatalUnlessInterrupt(err error) error {
	if err == terminal.ErrInterrupted {
		return err
	}
	return terminal.Fatal{Cause: err}
}

// runEntry runs a line, together with as many more as its language asks for.
func (r *repl) runEntry(text, prompt string) error {
	r.entries++
	for {
		source, err := sdk.ReadSource(fmt.Sprintf("<entry %d>", r.entries), strings.NewReader(text))
		if err == nil {
			err = r.enter(source, nil)
		}
		failure, ok := errors.AsType[*sdk.Error](err)
		if !ok || !failure.Unfinished {
			return err
		}
		r.earlierLines = text + "\n"
		switch line, err := r.Ask(prompt); {
		case err == io.EOF && r.IsInteractive():
			return failure
		case err == io.EOF:
			return terminal.Fatal{Cause: failure}
		case err != nil:
			return fatalUnlessInterrupt(err)
		default:
			text = r.earlierLines + line
		}
	}
}

func (r *repl) enter(source sdk.Source, args []string) error {
	r.needsEcho = r.IsInteractive() && r.stack.Shape == sdk.ShapeStack
	if warnings := r.session.Warnings(source); warnings != nil && !r.warned {
		r.Report(warnings)
		r.warned = true
	}
	return r.Run(func(ctx context.Context, input io.Reader, output io.Writer) error {
		err := r.session.Enter(ctx, source, args, input, output)
		if exit, ok := errors.AsType[*sdk.Error](err); ok && exit.Kind == sdk.Exited && exit.Code == 0 {
			return errQuit
		}
		return err
	})
}
