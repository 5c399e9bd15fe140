package terminal

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"os"
	"time"

	"github.com/nyaosorg/go-readline-ny"
	"github.com/nyaosorg/go-readline-ny/keys"
	"golang.org/x/term"
)

const (
	// restOfKeyWait is how long the rest of an escape sequence may take. After that, Esc was pressed.
	restOfKeyWait = 100 * time.Millisecond

	// minEditColumns is the least that package readline needs after the prompt: its margin, and room
	// for the widest character.
	minEditColumns = int(readline.ScrollMargin) + 8

	usualColumns = 80
)

// tty is the terminal as package readline sees it while it reads one line. The package's own would open
// the device again. This one reads the dialog's input, so that a read can be given up, and what is typed
// ahead stays for the next line or program.
type tty struct {
	ctx     context.Context
	input   *input
	display *os.File
	drawn   *bufio.Writer // package readline's way to the display
	isBound func(key string) bool

	text        string // what the last keyText stands for
	isInCommand bool   // a command is running, so that it is the history search which asks for keys

	columns       int // of the window, when the line was last drawn
	promptColumns int
	line          *readline.Buffer // nil before the first command
	redraw        func(columns, rows int)
}

func (t *tty) IsOpen() bool { return t.redraw != nil }
func (t *tty) Close() error { return nil }

func (t *tty) Open(onResize func(columns, rows int)) error {
	t.columns, t.redraw = windowColumns(t.display), onResize
	return nil
}

// Size leaves out the rows, which package readline does not use.
func (t *tty) Size() (columns, rows int, err error) {
	return max(t.columns, t.promptColumns+minEditColumns), 0, nil
}

// GetKey returns the next key that means something.
func (t *tty) GetKey() (string, error) {
	if t.isInCommand {
		return t.searchKey(), nil
	}
	for {
		key, err := t.nextKey()
		if err != nil {
			return "", err
		}
		if isText(key[0]) && !t.isTypedTab(key) {
			// A paste is inserted at once, since each insertion takes time in the length of the line.
			length := textLength(bytes.TrimRight(t.input.pending, "\t"))
			key, t.text = keyText, key+t.input.take(length)
		}
		if t.isBound(key) {
			t.isInCommand = true
			return key, nil
		}
	}
}

// isTypedTab tells the Tab key from a tab in pasted text, behind which more text is already waiting.
func (t *tty) isTypedTab(key string) bool {
	return key == keys.CtrlI && len(bytes.TrimLeft(t.input.pending, "\t")) == 0
}

// searchKey returns the next key for the history search. Package readline would ignore a key that moves or
// edits. As in a shell, such a key takes the match instead, and is then read again to act on it.
func (t *tty) searchKey() string {
	key, err := t.nextKey()
	switch {
	case err != nil:
		return keys.Escape // This ends the search, which would print an error. The next read meets it again.
	case key == keys.CtrlI:
		return keys.Enter
	case key == keys.Enter, key == keys.CtrlC, key == keys.CtrlR, key == keys.Backspace, key == keys.CtrlH, !t.isBound(key):
		return key
	}
	t.input.pending = append([]byte(key), t.input.pending...)
	return keys.Enter
}

func (t *tty) finishCommand(line *readline.Buffer) { t.isInCommand, t.line = false, line }

func (t *tty) nextKey() (string, error) {
	for len(t.input.pending) == 0 {
		if err := t.awaitInput(); err != nil {
			return "", err
		}
	}
	key, length, isWhole := leadingKey(t.input.pending, t.isBound)
	for !isWhole && t.awaitRestOfKey() {
		key, length, isWhole = leadingKey(t.input.pending, t.isBound)
	}
	t.input.take(length)
	return key, nil
}

// awaitInput returns when something is typed, or the window may have changed its size.
func (t *tty) awaitInput() error {
	ctx, stop := untilResize(t.ctx)
	defer stop()
	t.followWindow()
	err := t.input.fill(ctx)
	if ctx.Err() != nil && t.ctx.Err() == nil {
		return nil
	}
	return err
}

func (t *tty) awaitRestOfKey() (hasCome bool) {
	ctx, cancel := context.WithTimeout(t.ctx, restOfKeyWait)
	defer cancel()
	return t.input.fill(ctx) == nil
}

// followWindow draws the line again if the window's width has changed. A running command holds the lock
// that this takes, so a search is drawn again only when it ends.
func (t *tty) followWindow() {
	columns := windowColumns(t.display)
	if columns == t.columns || t.isInCommand {
		return
	}
	// A window that shrinks wraps the line over several rows, which are erased from the first on.
	if rowsAbove := t.cursorColumn() / columns; rowsAbove > 0 {
		_, _ = fmt.Fprintf(t.display, "\x1b[%dA", rowsAbove)
	}
	_, _ = t.display.WriteString("\r\x1b[J")
	t.columns = columns
	usable, rows, _ := t.Size()
	t.redraw(usable, rows)
	_ = t.drawn.Flush()
}

func (t *tty) cursorColumn() int {
	if t.line == nil {
		return t.promptColumns
	}
	return t.promptColumns + int(t.line.GetWidthBetween(t.line.ViewStart, t.line.Cursor))
}

func windowColumns(display *os.File) int {
	columns, _, err := term.GetSize(int(display.Fd()))
	if err != nil || columns <= 0 {
		return usualColumns
	}
	return columns
}

func columnsOf(text string) int { return int(readline.GetStringWidth(text)) }

// leavesRoom reports whether a line can be edited after the prompt, on the same row.
func leavesRoom(display *os.File, prompt string) bool {
	return prompt == "" || columnsOf(prompt)+minEditColumns <= windowColumns(display)
}
