package repl

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/internal/ui/draw"
	"github.com/esorun/esorun/sdk"
)

const loadCommand = ":load"

type command struct {
	names    []string // the full one first
	argument string   // empty if it takes none
	help     string
	run      func(r *repl, argument string) error
}

func commands() []command {
	return []command{
		{[]string{":state", ":s"}, "", "show what is stored; * marks what has changed", (*repl).showState},
		{[]string{":reset", ":r"}, "", "forget it all", func(r *repl, _ string) error { return r.open() }},
		{[]string{loadCommand, ":l"}, "FILE [ARG...]", "run a file as one entry", (*repl).load},
		{[]string{":help", ":h"}, "", "show this list", (*repl).showHelp},
		{[]string{":quit", ":q", ":exit"}, "", `leave; so do "exit" and Ctrl-D`, func(*repl, string) error { return errQuit }},
	}
}

// isCommand leaves a colon before anything but a letter to the language.
func isCommand(line string) bool {
	return strings.HasPrefix(line, ":") && strings.IndexFunc(line, unicode.IsLetter) == 1
}

func commandNamed(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if slices.Contains(c.names, name) {
			return c, nil
		}
		names = append(names, c.names[0])
	}
	hint := `":help" lists the commands`
	if nearest, found := suggest.Nearest(name, names); found {
		hint = "did you mean " + nearest + "?"
	}
	return command{}, usageErrorf("unknown command %.60q", name).WithHint(hint)
}

func (r *repl) runCommand(line string) error {
	name := strings.Fields(line)[0]
	argument := strings.TrimSpace(line[len(name):])
	command, err := commandNamed(name)
	if err != nil {
		return err
	}
	if argument != "" && command.argument == "" {
		return usageErrorf("%s takes no argument", name)
	}
	return command.run(r, argument)
}

func (r *repl) showHelp(string) error {
	var text strings.Builder
	for _, c := range commands() {
		fmt.Fprintf(&text, "%-20s %s\n", c.names[0]+" "+c.argument, c.help)
	}
	r.Say(text.String() + `
Any other line is an entry in the language. Ctrl-C stops or drops an entry.
Tab completes a word, or explains a whole one. Ctrl-R searches the history.
`)
	return nil
}

func (r *repl) showState(string) error {
	state, err := r.state()
	if err == nil {
		r.Say(draw.State(state, r.shown, r.Style()))
		r.shown = state
	}
	return err
}

func (r *repl) state() (state sdk.State, err error) {
	err = r.Interruptibly(func(ctx context.Context) (err error) {
		state, err = r.session.State(ctx)
		return err
	})
	return state, err
}

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}
