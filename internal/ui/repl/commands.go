package repl

import (
	"context"
	"strings"
	"unicode"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/internal/ui/draw"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

const help = `:state       show what is stored; * marks what has changed since it was last shown
:reset       forget it all
:load FILE   run a file as one entry
:help        show this list
exit         leave; so do :quit and Ctrl-D

Any other line is an entry in the language. Ctrl-C stops an entry or drops an unfinished one.
`

// isCommand leaves a colon before anything but a letter to the language.
func isCommand(line string) bool {
	return strings.HasPrefix(line, ":") && strings.IndexFunc(line, unicode.IsLetter) == 1
}

func (r *repl) runCommand(line string) error {
	name := strings.Fields(line)[0]
	argument := strings.TrimSpace(line[len(name):])
	var action func() error
	switch name {
	case ":load", ":l":
		return r.load(argument)
	case ":state", ":s":
		action = r.showState
	case ":reset", ":r":
		action = r.open
	case ":help", ":h":
		action = func() error { r.Say(help); return nil }
	case ":quit", ":q", ":exit":
		action = func() error { return errQuit }
	default:
		hint := `":help" lists the commands`
		if nearest, found := suggest.Nearest(name, []string{":state", ":reset", ":load", ":help", ":quit"}); found {
			hint = "did you mean " + nearest + "?"
		}
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "unknown command %.60q", name).WithHint(hint)
	}
	if argument != "" {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "%s takes no argument", name)
	}
	return action()
}

func (r *repl) showState() error {
	return r.Interruptibly(func(ctx context.Context) error {
		state, err := r.session.State(ctx)
		if err == nil {
			r.Say(draw.State(state, r.shown, r.Style()))
			r.shown = state
		}
		return err
	})
}

func (r *repl) load(path string) error {
	if path == "" {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, ":load needs the name of a file")
	}
	source, err := terminal.Await(r.Dialog, func() (sdk.Source, error) { return sdk.Program{}.Load(path) })
	if err != nil {
		return err
	}
	return r.enter(source)
}
