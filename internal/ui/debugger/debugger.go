// Package debugger is the terminal's client of package debug. It turns each command into a call of a
// [debug.Session], and the answer into text; it keeps nothing about the program itself.
//
// The table in commands.go lists the commands. docs/debugger.md is the manual.
package debugger

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

const prompt = "(debug) "

var errLeave = errors.New("the user is leaving")

type debugger struct {
	*terminal.Dialog
	session  *debug.Session
	lastMove string // which an empty line repeats
}

// Run carries out the user's commands until the user leaves or they end.
func Run(dialog *terminal.Dialog, session *debug.Session) error {
	d := &debugger{Dialog: dialog, session: session}
	d.Remark(`"help" lists the commands, and "quit" leaves.`)
	d.showPause("")
	err := d.Recover(nil)
	for err == nil {
		err = d.runNext()
		if lost, isLost := errors.AsType[debug.Lost](err); isLost {
			err = terminal.Fatal(lost)
		}
		err = d.Recover(err)
	}
	if err == errLeave {
		return nil
	}
	return err
}

// runNext reads one command and carries it out.
func (d *debugger) runNext() error {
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
	line = strings.TrimSpace(line)
	if line == "" && d.IsInteractive() {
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
	return command.run(d, argument)
}

func (d *debugger) sayf(format string, args ...any) { d.Say(fmt.Sprintf(format+"\n", args...)) }

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}
