// Package debugger is the host's half of the debugger, for any language: its commands, and what they
// show. docs/debugger.md is the manual.
package debugger

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Target is a program in its plugin.
type Target interface {
	Open(context.Context) (wire.Pause, error)
	// Move returns no pause if it could not be made, and a pause with an error if it was cut short.
	Move(ctx context.Context, move *pb.Move, output io.Writer) (*wire.Pause, error)
	Find(context.Context, sdk.Position) (wire.Breakpoint, error)
	Value(ctx context.Context, name string) (string, error)
}

const prompt = "(debug) "

var errLeave = errors.New("the user is leaving")

type debugger struct {
	*terminal.Dialog
	target Target

	pause    wire.Pause
	earlier  sdk.State // at the pause before
	lastMove string    // which an empty line repeats

	stops     []stop
	stopsMade int
}

// Run obeys the user's commands until the user leaves or they end.
func Run(dialog *terminal.Dialog, target Target) error {
	d := &debugger{Dialog: dialog, target: target}
	err := d.Interruptibly(func(ctx context.Context) (err error) {
		d.pause, err = target.Open(ctx)
		return err
	})
	if err != nil {
		return err
	}
	d.earlier = d.pause.State
	d.Remark(`"help" lists the commands, and "quit" leaves.`)
	d.showPause("")
	for err = d.Recover(nil); err == nil; {
		err = d.Recover(d.obeyNext())
	}
	if err == errLeave {
		return nil
	}
	return err
}

func (d *debugger) obeyNext() error {
	line, err := d.Ask(prompt)
	switch {
	case err == io.EOF:
		return errLeave
	case err == terminal.ErrInterrupted:
		return nil
	case err != nil:
		return terminal.Fatal{Cause: err}
	}
	line, _, err = textfile.Read(strings.NewReader(line))
	if err != nil {
		return usageErrorf("cannot read the command: %w", err)
	}
	if line = strings.TrimSpace(line); line == "" && d.IsInteractive() {
		line = d.lastMove
	}
	if line == "" {
		return nil
	}
	word := strings.Fields(line)[0]
	command, err := commandNamed(word)
	if err != nil {
		return err
	}
	argument := strings.TrimSpace(line[len(word):])
	if argument != "" && command.argument == "" {
		return usageErrorf("%s takes no argument", command.names[0])
	}
	if command.repeats {
		d.lastMove = line
	}
	return command.obey(d, argument)
}

func (d *debugger) sayf(format string, args ...any) { d.Say(fmt.Sprintf(format+"\n", args...)) }

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}
