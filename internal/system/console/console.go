// Package console is the buffered input and output of a running program, for every built-in language.
//
// A [Console] collects output up to the output limit, and flushes it when its buffer is full, when it is
// polled, and before a read that may block, so that a prompt is seen. Input is bytes until a language asks
// for text; from then on it passes through a decoder of package textfile. Generated code cannot call Go for
// each byte, so it borrows both buffers as a [Window].
package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

const minBufferBytes, bufferBytes = 4 << 10, 64 << 10

// ErrOutputLimit reports a write beyond [sdk.Limits.MaxOutput]. The part that fits is kept.
var ErrOutputLimit = errors.New("output limit")

// Console is a program's buffered input and output, under the output limit.
type Console struct {
	ctx        context.Context
	source     io.Reader     // of the input, behind any decoder
	input      *bufio.Reader // of source; nil until the first read, since it costs more than a short run
	inputBytes int           // the size of its buffer
	prompt     string        // for the line that is being read
	atEnd      bool          // the input has ended, so asking again would only cost a round trip
	output     io.Writer
	pending    []byte
	allowed    int64 // how many bytes may still be flushed

	newDecoder func(io.Reader) io.Reader // of the decoder in input, if it has one
	undecoded  int64                     // how many bytes the program had taken before that
	fetched    *countingReader           // between source and input
}

// New returns the console of a run. Its owner must flush it at the end, and now and then before.
func New(ctx context.Context, env sdk.Env) *Console {
	c := &Console{ctx: ctx, output: env.Output, allowed: env.Limits.MaxOutput}
	if c.output == nil {
		c.output = io.Discard
	}
	if c.allowed == 0 {
		c.allowed = math.MaxInt64
	}
	c.source, c.inputBytes = promptingReader{console: c, source: env.Input}, inputBufferBytes(env.Input)
	return c
}

// inputBufferBytes is small for an input that is known to be, since clearing the buffer is much of a short run.
func inputBufferBytes(input io.Reader) int {
	known, ok := input.(interface{ Len() int })
	if !ok || known.Len() > bufferBytes/3 { // Decoding may treble it.
		return bufferBytes
	}
	return max(3*known.Len(), minBufferBytes)
}

// promptingReader flushes before each read that may block, so that a prompt is seen.
type promptingReader struct {
	console *Console
	source  io.Reader
}

func (r promptingReader) Read(buffer []byte) (int, error) {
	if r.source == nil || r.console.atEnd {
		return 0, io.EOF
	}
	if err := r.console.Flush(); err != nil {
		return 0, err
	}
	if prompter, ok := r.source.(sdk.Prompter); ok {
		prompter.Prompt(r.console.prompt)
		r.console.prompt = ""
	}
	n, err := r.source.Read(buffer)
	r.console.atEnd = err == io.EOF
	if err != nil && err != io.EOF {
		err = fmt.Errorf("cannot read the input: %w", err)
	}
	return n, err
}

// ExpectText makes all further reads give UTF-8, however the input was saved. Without it they give bytes.
func (c *Console) ExpectText() { c.decodeWith(textfile.NewReader) }

// decodeWith puts a decoder in front of the input, unless there is one.
func (c *Console) decodeWith(newDecoder func(io.Reader) io.Reader) {
	if c.newDecoder != nil {
		return
	}
	c.undecoded = c.taken()
	if c.input != nil {
		c.source = c.input // It may have read ahead.
	}
	c.source, c.input, c.newDecoder = newDecoder(c.source), nil, newDecoder
}

func (c *Console) reader() *bufio.Reader {
	if c.input == nil {
		c.fetched = &countingReader{source: c.source}
		c.input = bufio.NewReaderSize(c.fetched, c.inputBytes)
	}
	return c.input
}

// ReadRune reads one character of an input that is text.
func (c *Console) ReadRune() (rune, int, error) {
	c.ExpectText()
	return c.reader().ReadRune()
}

// ReadByte reads one byte.
func (c *Console) ReadByte() (byte, error) { return c.reader().ReadByte() }

// Read reads what is at hand, and waits only if that is nothing.
func (c *Console) Read(buffer []byte) (int, error) { return c.reader().Read(buffer) }

// ReadLine reads a line and drops its LF or CRLF. It gives up after maxBytes, and returns those. The
// prompt is for a terminal. The line is UTF-8, but for stray bytes, which Brainfuck takes as they are.
func (c *Console) ReadLine(prompt string, maxBytes int) (string, error) {
	c.prompt = prompt
	defer func() { c.prompt = "" }()
	c.decodeWith(textfile.NewUnicodeReader)
	var line []byte
	for len(line) < maxBytes {
		b, err := c.reader().ReadByte()
		if b == '\n' || err == io.EOF && len(line) > 0 {
			return strings.TrimSuffix(string(line), "\r"), nil
		} else if err != nil {
			return "", err
		}
		line = append(line, b)
	}
	return string(line), nil
}

// PrintByte writes one byte.
func (c *Console) PrintByte(b byte) error {
	c.pending = append(c.pending, b)
	return c.afterWrite()
}

// PrintString writes text of any length, a buffer at a time.
func (c *Console) PrintString(text string) error {
	for len(text) > 0 {
		part := text[:min(len(text), bufferBytes)]
		c.pending, text = append(c.pending, part...), text[len(part):]
		if err := c.afterWrite(); err != nil {
			return err
		}
	}
	return nil
}

// PrintRune writes a character in UTF-8.
func (c *Console) PrintRune(r rune) error {
	c.pending = utf8.AppendRune(c.pending, r)
	return c.afterWrite()
}

// PrintInt writes a number in decimal.
func (c *Console) PrintInt(n int64) error {
	c.pending = strconv.AppendInt(c.pending, n, 10)
	return c.afterWrite()
}

// afterWrite cuts the pending output at the limit, and flushes it once the buffer is full.
func (c *Console) afterWrite() error {
	if int64(len(c.pending)) > c.allowed {
		c.pending = c.pending[:c.allowed]
		return ErrOutputLimit
	}
	if len(c.pending) >= bufferBytes {
		return c.Poll()
	}
	return nil
}

// Poll lets the world see the output so far, and lets it end the run.
func (c *Console) Poll() error {
	if err := c.Flush(); err != nil {
		return err
	}
	return timelimit.Check(c.ctx)
}

// Flush writes the pending output.
func (c *Console) Flush() error {
	if len(c.pending) == 0 {
		return nil
	}
	_, err := c.output.Write(c.pending)
	c.allowed -= int64(len(c.pending))
	c.pending = c.pending[:0]
	if err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}
