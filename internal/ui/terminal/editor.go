package terminal

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"unicode/utf8"

	"github.com/nyaosorg/go-readline-ny"
	"github.com/nyaosorg/go-readline-ny/moji"
	"golang.org/x/term"

	"github.com/esorun/esorun/internal/ui/terminal/internal/history"
)

// maxLineCharacters bounds a line, since package readline counts its columns in 16 bits and shows a
// character in up to 8.
const maxLineCharacters = history.MaxLineCharacters

var errLongLine = errors.New("this line is too long to edit, and was dropped")

// editor reads lines with package readline, which edits one row of the screen and scrolls it sideways.
// The terminal is raw only while a line is read.
type editor struct {
	input             *input
	keyboard, display *os.File
	history           *history.List
	completer         Completer // nil if Tab is only a character
	killed            killBuffer
}

func newEditor(in *input, keyboard, display *os.File) *editor {
	// Package readline trusts only a few terminals, by name, with emoji and narrow box-drawing characters.
	moji.SurrogatePairOk, moji.AmbiguousIsWide = true, false
	return &editor{input: in, keyboard: keyboard, display: display, history: &history.List{}}
}

// line returns the next line with an LF. The prompt is drawn from the start of the cursor's row. Only a
// command has the history and completion; any other line is a program's input.
func (e *editor) line(ctx context.Context, prompt string, isCommand bool) (string, error) {
	mode, err := term.MakeRaw(int(e.keyboard.Fd()))
	if err != nil {
		return e.input.line(ctx)
	}
	defer term.Restore(int(e.keyboard.Fd()), mode)

	_, _ = e.display.WriteString("\r") // The terminal may have echoed what was typed ahead.
	if !leavesRoom(e.display, prompt) {
		_, _ = e.display.WriteString(prompt + "\r\n")
		prompt = ""
	}
	edit := &lineEdit{tty: &tty{ctx: ctx, input: e.input, display: e.display, drawn: bufio.NewWriter(e.display), promptColumns: columnsOf(prompt)}}
	lineEditor := &readline.Editor{
		Tty:            edit.tty,
		Out:            edit.tty.drawn,
		Clipboard:      &e.killed,
		PromptWriter:   func(w io.Writer) (int, error) { return io.WriteString(w, prompt) },
		LineFeedWriter: func(readline.Result, io.Writer) (int, error) { return 0, nil },
		AfterCommand:   edit.tty.finishCommand,
	}
	if isCommand {
		lineEditor.History, edit.completer = e.history, e.completer
	}
	edit.bindKeys(lineEditor)

	line, err := lineEditor.ReadLine(ctx)
	if err == readline.CtrlC {
		_, _ = e.display.WriteString("^C")
		err = ErrInterrupted
	}
	_, _ = e.display.WriteString("\r\n")
	switch {
	case err != nil:
		return "", err
	case edit.isTooLong:
		return "", errLongLine
	}
	return line + "\n", nil
}

// lineEdit is the editing of one line.
type lineEdit struct {
	tty       *tty
	completer Completer
	isTooLong bool // some of its text was left out
}

// insert puts text before the cursor, unless the line would grow too long.
func (l *lineEdit) insert(line *readline.Buffer, text string) readline.Result {
	if len(line.Buffer)+utf8.RuneCountInString(text) >= maxLineCharacters {
		l.isTooLong = true
	} else {
		line.InsertAndRepaint(text)
	}
	return readline.CONTINUE
}

// killBuffer is a [readline.Clipboard] that keeps deleted text for Ctrl-Y, from one line to the next.
type killBuffer struct{ text string }

func (k *killBuffer) Read() (string, error) { return k.text, nil }

func (k *killBuffer) Write(text string) error {
	k.text = text
	return nil
}
