// Package debugger is the terminal's client of package debug. It turns each command into a call of a
// [debug.Session], and the answer into text; it keeps only what the user is looking at.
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

const (
	prompt      = "(debug) "
	inputPrompt = "(input) "
)

var errLeave = errors.New("the user is leaving")

type debugger struct {
	*terminal.Dialog
	session    *debug.Session
	typesInput bool // the user types what the program reads

	lastMove  string       // the line of that command
	again     string       // what an empty line stands for
	displayed []string     // the paths to show after each move; an empty one is the whole state
	frame     int          // the chosen one of [debug.Pause.Frames]
	routine   string       // of the last stop that was shown
	unlisted  sdk.Position // the line after the last listing, until the program moves
}

// Run carries out the user's commands until the user leaves or they end. With typesInput, the program reads
// its input from the dialog too.
func Run(dialog *terminal.Dialog, session *debug.Session, typesInput bool) error {
	d := &debugger{Dialog: dialog, session: session, typesInput: typesInput}
	d.KeepHistory("debug")
	d.CompleteWith(d.complete)
	d.Remark(`"help" lists the commands, and "quit" leaves.`)
	if typesInput && session.CheckLiveInput() != nil {
		d.Remark("This plugin takes no typed input, so the program reads only what --input gives.")
	}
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
		line = d.again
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
		return usageErrorf("%s takes no argument", command.name)
	}
	switch command.again {
	case sameLine:
		d.again, d.lastMove = line, line
	case onlyTheName:
		d.again = command.name
	default:
		d.again = d.lastMove
	}
	return command.run(d, argument)
}

func (d *debugger) sayf(format string, args ...any) { d.Say(fmt.Sprintf(format+"\n", args...)) }

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}
