// Package terminal talks to the user, at a terminal or through pipes.
//
// The REPL and the debugger each hold a [Dialog], which reads lines, writes answers and turns Ctrl-C into the
// end of a context. Their commands and the running program share one standard input, so a single reader
// (input.go) hands out its lines. At a terminal, lines are edited with package readline (editor.go), and Tab
// asks a [Completer]. A [Screen] tracks whether the program has left a line unfinished, so that our own text
// starts on a new one.
//
// A plain run uses only [Stdin] and [WantsColour].
package terminal

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/internal/ui/terminal/internal/history"
	"github.com/esorun/esorun/sdk"
)

// ErrInterrupted reports Ctrl-C.
var ErrInterrupted = errors.New("interrupted")

// Fatal is an error after which the REPL or the debugger cannot go on, whatever its kind.
type Fatal struct{ Cause error }

func (f Fatal) Error() string { return f.Cause.Error() }
func (f Fatal) Unwrap() error { return f.Cause }

// Streams are the user's side of a [Dialog].
type Streams struct {
	Input          io.Reader
	Output, Errors io.Writer
	Interrupts     <-chan os.Signal
	Colour         bool
}

// Dialog is the conversation of the REPL or the debugger with its user.
type Dialog struct {
	ctx     context.Context
	streams Streams
	screen  *Screen

	reading sync.Mutex // held while a line is read, since a program reads on another goroutine
	input   *input
	editor  *editor // nil if lines cannot be edited
}

// New returns a dialog that lasts until ctx ends.
func New(ctx context.Context, streams Streams) *Dialog {
	d := &Dialog{ctx: ctx, streams: streams, screen: NewScreen(streams.Output, streams.Errors), input: &input{reader: streams.Input}}
	if d.IsInteractive() && isCapableTerminal(streams.Errors) {
		d.editor = newEditor(d.input, streams.Input.(*os.File), streams.Errors.(*os.File))
	}
	return d
}

// isTerminal takes a reader or a writer.
func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// IsInteractive reports whether a person is typing.
func (d *Dialog) IsInteractive() bool { return isTerminal(d.streams.Input) }

// KeepHistory lets the user recall the lines of earlier dialogs of that name, and saves those of this one.
// It does nothing unless lines can be edited.
func (d *Dialog) KeepHistory(name string) {
	if d.editor != nil {
		var err error
		d.editor.history, err = history.Open(name)
		d.warnOfHistory(err)
	}
}

func (d *Dialog) warnOfHistory(err error) {
	if err != nil {
		d.Report([]sdk.Diagnostic{{Severity: sdk.SeverityWarning, Message: "the history is not saved: " + err.Error()}})
	}
}

// CompleteWith sets what answers Tab in the lines of [Dialog.Ask].
func (d *Dialog) CompleteWith(completer Completer) {
	if d.editor != nil {
		d.editor.completer = completer
	}
}

// Style returns the printer that colours text for [Dialog.Say].
func (d *Dialog) Style() report.Printer {
	return report.Printer{Colour: d.streams.Colour && isTerminal(d.streams.Output)}
}

// Say writes an answer to standard output, on a line of its own.
func (d *Dialog) Say(text string) { d.await(func() { d.screen.say(text) }) }

// Remark writes lines to standard error, if a person is typing.
func (d *Dialog) Remark(lines string) {
	if d.IsInteractive() && lines != "" {
		for line := range strings.SplitSeq(lines, "\n") {
			d.writeErrors(report.Escape(line) + "\n")
		}
	}
}

// Report writes diagnostics to standard error.
func (d *Dialog) Report(diagnostics []sdk.Diagnostic) {
	var text strings.Builder
	report.Printer{Out: &text, Colour: d.streams.Colour && isTerminal(d.streams.Errors)}.Print(diagnostics)
	d.writeErrors(text.String())
}

func (d *Dialog) writeErrors(text string) {
	d.await(func() { _, _ = io.WriteString(d.screen.Errors(), text) }) // There is nowhere to report a failure.
}

// await stops waiting when the dialog ends, since a write to a pipe can block for ever.
func (d *Dialog) await(write func()) {
	_, _ = timelimit.Await(d.ctx, func() (struct{}, error) { // Recover tells that the dialog has ended.
		write()
		return struct{}{}, nil
	})
}

// Recover reports the error of a command, unless the tool cannot go on after it. Then it returns that.
func (d *Dialog) Recover(err error) error {
	if d.ctx.Err() != nil {
		return context.Cause(d.ctx)
	}
	if broken := d.screen.failure(); broken != nil {
		return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot write the output: %w", broken)
	}
	failure, ok := errors.AsType[*sdk.Error](err)
	if _, isFatal := err.(Fatal); isFatal || !ok || failure.Kind == sdk.PluginFailed || failure.Kind == sdk.Exited {
		return err
	}
	if failure.Kind == sdk.Stopped {
		d.Report([]sdk.Diagnostic{{Severity: sdk.SeverityNote, Position: failure.Diagnostics[0].Position, Message: "interrupted"}})
	} else {
		d.Report(failure.Diagnostics)
	}
	return nil
}

// Interruptibly does work under a context that Ctrl-C ends.
func (d *Dialog) Interruptibly(work func(context.Context) error) error {
	return d.Run(func(ctx context.Context, _ io.Reader, _ io.Writer) error { return work(ctx) })
}

// Await does work that can block for ever, such as on a named pipe, and gives it up at Ctrl-C.
func Await[Result any](d *Dialog, work func() (Result, error)) (result Result, err error) {
	err = d.Interruptibly(func(ctx context.Context) (err error) {
		result, err = timelimit.Await(ctx, work)
		if err != nil && ctx.Err() != nil {
			return sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", context.Cause(ctx))
		}
		return err
	})
	return result, err
}

// Run is Interruptibly, with the input and output for a program. It takes whole lines from the user's
// input, and what it leaves of one is dropped.
func (d *Dialog) Run(work func(ctx context.Context, input io.Reader, output io.Writer) error) error {
	ctx, cancel := context.WithCancelCause(d.ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		select {
		case <-d.streams.Interrupts:
			cancel(ErrInterrupted)
			d.screen.NoteEcho()
		case <-ctx.Done():
		}
	}()
	defer func() {
		cancel(nil)
		<-watched
		d.reading.Lock() // The terminal is back in its usual mode once no read is in progress.
		defer d.reading.Unlock()
	}()
	return work(ctx, &programInput{dialog: d, ctx: ctx, cancel: cancel}, d.screen.Output())
}

// Ask reads a command or a line of an entry, without its line end. The error is [io.EOF] at the end of
// input, and [ErrInterrupted] if a person has given up the line. After any other the tool cannot go on.
func (d *Dialog) Ask(prompt string) (line string, err error) {
	err = d.Interruptibly(func(ctx context.Context) error {
		line, err = d.readLine(ctx, prompt, true)
		return err
	})
	if err == ErrInterrupted && !d.IsInteractive() {
		return "", sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", err)
	}
	line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
	if d.editor != nil {
		d.warnOfHistory(d.editor.history.Add(line))
	}
	return line, err
}

func (d *Dialog) readLine(ctx context.Context, prompt string, isCommand bool) (string, error) {
	d.reading.Lock()
	defer d.reading.Unlock()
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	if !d.IsInteractive() {
		return d.input.line(ctx)
	}
	prompt = report.Escape(prompt)
	if prompt != "" {
		d.writeErrors("")
	}
	defer d.screen.noteLineEnd()
	if d.editor == nil {
		_, _ = io.WriteString(d.streams.Errors, prompt)
		line, err := d.input.line(ctx)
		if err != nil {
			_, _ = io.WriteString(d.streams.Errors, "\n")
		}
		return line, err
	}
	if prompt == "" {
		prompt = d.promptFromOutput()
	}
	for {
		line, err := d.editor.line(ctx, prompt, isCommand)
		if err != errLongLine {
			return line, err
		}
		d.screen.noteLineEnd()
		d.Report([]sdk.Diagnostic{{Message: err.Error(), Hint: "give it in several lines, or in a file"}})
	}
}

// promptFromOutput returns the line that a program has left unfinished, to be the editor's prompt. The editor
// draws its whole row, so what it could not draw again is left on a row of its own.
func (d *Dialog) promptFromOutput() string {
	unfinished, isKnown := d.screen.unfinishedLine()
	if isKnown && unfinished == report.Escape(unfinished) && leavesRoom(d.editor.display, unfinished) {
		return unfinished
	}
	d.writeErrors("")
	return ""
}

// programInput is an [sdk.Prompter].
type programInput struct {
	dialog *Dialog
	ctx    context.Context
	cancel context.CancelCauseFunc
	prompt string
	rest   string // of the last line
}

func (p *programInput) Prompt(text string) { p.prompt = text }

func (p *programInput) Read(buffer []byte) (n int, err error) {
	if p.rest == "" {
		p.rest, err = p.dialog.readLine(p.ctx, p.prompt, false)
	}
	if err == ErrInterrupted {
		p.cancel(err) // While a line is edited, Ctrl-C is a key and no signal.
	}
	n = copy(buffer, p.rest)
	p.rest = p.rest[n:]
	return n, err
}
