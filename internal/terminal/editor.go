package terminal

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	maxHistory = 1000

	// maxLineCharacters is where package term starts to drop what is typed.
	maxLineCharacters = 4096

	keyEnd       = "\x05"
	keyInterrupt = "\x03"
)

var errLongLine = errors.New("this line is too long to edit, and was dropped")

// synonyms are other spellings, by common terminals, of the keys that package term knows.
var synonyms = [...][2]string{
	{"\t", " "}, {"\r\n", "\r"},
	{"\x1b[1~", "\x1b[H"}, {"\x1b[7~", "\x1b[H"}, {"\x1bOH", "\x1b[H"},
	{"\x1b[4~", "\x1b[F"}, {"\x1b[8~", "\x1b[F"}, {"\x1bOF", "\x1b[F"},
	{"\x1bOA", "\x1b[A"}, {"\x1bOB", "\x1b[B"}, {"\x1bOC", "\x1b[C"}, {"\x1bOD", "\x1b[D"},
	{"\x1b[1;5C", "\x1b[1;3C"}, {"\x1bf", "\x1b[1;3C"}, {"\x1b[1;5D", "\x1b[1;3D"}, {"\x1bb", "\x1b[1;3D"},
}

// editor reads lines with package term's editing keys. The terminal is raw only while it does.
type editor struct {
	input             *input
	keyboard, display *os.File
	history           history
}

// line returns the next line with an LF.
func (e *editor) line(ctx context.Context, prompt string, remember bool) (string, error) {
	mode, err := term.MakeRaw(int(e.keyboard.Fd()))
	if err != nil {
		return e.input.line(ctx)
	}
	defer term.Restore(int(e.keyboard.Fd()), mode)

	editing := term.NewTerminal(keys{Writer: e.display, ctx: ctx, input: e.input}, prompt)
	if width, height, err := term.GetSize(int(e.display.Fd())); err == nil && width > 0 {
		_ = editing.SetSize(width, height) // It fails only if writing does.
	}
	if remember {
		editing.History = &e.history
	}
	line, err := editing.ReadLine()
	switch {
	case err == ErrInterrupted:
		_, _ = e.display.WriteString("^C\r\n")
		return "", err
	case err != nil && err != term.ErrPasteIndicator:
		_, _ = e.display.WriteString("\r\n")
		return "", err
	case utf8.RuneCountInString(line) >= maxLineCharacters:
		return "", errLongLine
	}
	return line + "\n", nil
}

// keys hands the editor one key at a time, so that it never holds any of the next line.
type keys struct {
	io.Writer
	ctx   context.Context
	input *input
}

func (k keys) Read(buffer []byte) (int, error) {
	if len(k.input.pending) == 0 {
		if err := k.input.fill(k.ctx); err != nil {
			return 0, err
		}
	}
	for _, synonym := range synonyms {
		if bytes.HasPrefix(k.input.pending, []byte(synonym[0])) {
			k.input.take(len(synonym[0]))
			return copy(buffer, synonym[1]), nil
		}
	}
	// Package term takes Ctrl-C for the end of input. Its buffer is full after an endless escape sequence.
	if key := k.input.take(1); key != keyInterrupt && len(buffer) > 0 {
		return copy(buffer, key), nil
	}
	return copy(buffer, keyEnd), ErrInterrupted
}

// history is a [term.History] without blank lines and immediate repeats.
type history struct{ lines []string }

func (h *history) Add(line string) {
	if strings.TrimSpace(line) != "" && (h.Len() == 0 || h.At(0) != line) {
		h.lines = append(h.lines[max(h.Len()+1-maxHistory, 0):], line)
	}
}

func (h *history) Len() int          { return len(h.lines) }
func (h *history) At(age int) string { return h.lines[len(h.lines)-1-age] }
