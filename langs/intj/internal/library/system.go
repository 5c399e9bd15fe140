package library

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/system/console"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/sdk"
)

func (l *Library) system() []vm.Builtin {
	return []vm.Builtin{
		procedure("print v", "Writes a string bare and anything else as JSON, and then a line break.", func(a vm.Args) {
			l.display(a.Any(0), l.write)
			l.write("\n")
		}),
		procedure("write v", "Like print, without the line break.", func(a vm.Args) { l.display(a.Any(0), l.write) }),
		function("readline", "The next line of the input without its LF or CRLF, or null at the end.", l.readLine),
		function("read_all", "The rest of the input.", l.readInput),
		function("args", "The array of the arguments after the program's name, as strings.", func(vm.Args) value.Value {
			items := l.items(len(l.args))
			for _, arg := range l.args {
				items = append(items, l.text(mended(arg)))
			}
			return l.m.AdoptArray(items).Value()
		}),
		procedure("exit n", "Ends the program with an exit code from 0 to 255.", l.exit),
	}
}

func (l *Library) exit(a vm.Args) {
	code := a.Integer(0)
	if code < 0 || code > math.MaxUint8 {
		a.Fail(0, "a number from 0 to 255", fmt.Sprint(a.Number(0)))
	}
	l.m.Pop(`for "exit"`) // The call never returns to drop it, and print_stack would show it.
	ending := fault.Fatal(sdk.Exited, "the program exited with code %d", code)
	ending.Err.Code = uint8(code)
	ending.Raise()
}

// PrintStack writes the stack as JSON, a value a line, the top first.
func (l *Library) PrintStack() {
	stack := l.m.Stack()
	for i := len(stack) - 1; i >= 0; i-- {
		json5.Encode(l.m.Heap, stack[i], json5.Display, l.write)
		l.write("\n")
	}
}

// Flush lets the output so far be seen.
func (l *Library) Flush() { l.checkConsole(l.World.Flush()) }

func (l *Library) write(text string) {
	for chunk := range l.m.Chunks(text) {
		l.checkConsole(l.World.PrintString(chunk))
	}
}

// checkConsole ends the run on an error of its input or output. A try must not hide that output was lost.
func (l *Library) checkConsole(err error) {
	switch {
	case err == nil:
	case errors.Is(err, console.ErrOutputLimit):
		(&fault.Fault{Err: l.limits.OutputError(sdk.Position{})}).Raise()
	default:
		l.m.PollNow() // The error may only be the echo of an interrupt.
		fault.Fatal(sdk.RuntimeError, "%w", err).Raise()
	}
}

func (l *Library) readLine(vm.Args) value.Value {
	line := textBuffer{text: l.m.NewBuilder()}
	for count := 0; ; count++ {
		b, err := l.World.ReadByte()
		if err == io.EOF && count == 0 {
			return value.Null()
		}
		if err == io.EOF {
			return line.finish()
		}
		l.checkConsole(err)
		if b == '\n' {
			if last := len(line.pending) - 1; last >= 0 && line.pending[last] == '\r' {
				line.pending = line.pending[:last]
			}
			return line.finish()
		}
		if len(line.pending) >= meter.ChunkBytes {
			line.drain()
		}
		line.pending = append(line.pending, b)
	}
}

func (l *Library) readInput(vm.Args) value.Value {
	text, err := l.readAll(l.World)
	l.checkConsole(err)
	return text
}

// readAll returns the rest of a source of UTF-8.
func (l *Library) readAll(source io.Reader) (value.Value, error) {
	all, buffer := textBuffer{text: l.m.NewBuilder()}, make([]byte, meter.ChunkBytes)
	for {
		n, err := source.Read(buffer)
		all.pending = append(all.pending, buffer[:n]...)
		if err == io.EOF {
			return all.finish(), nil
		}
		if err != nil {
			return value.Null(), err
		}
		if len(all.pending) >= meter.ChunkBytes {
			all.drain()
		}
	}
}

// textBuffer gathers UTF-8 that arrives in small pieces, so that the steps for it are spent in large ones.
type textBuffer struct {
	text    *value.Builder
	pending []byte
}

// drain moves the pending bytes to the text, except for the last, which may be the CR of a CRLF.
func (b *textBuffer) drain() {
	last := len(b.pending) - 1
	b.text.Add(string(b.pending[:last]))
	b.pending = append(b.pending[:0], b.pending[last])
}

func (b *textBuffer) finish() value.Value {
	b.text.Add(string(b.pending))
	return b.text.Finish().Value()
}

// mended reads each byte that is no part of a character as Windows-1252, since strings are always UTF-8.
func mended(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	decoded, _ := io.ReadAll(textfile.NewCharsetReader(strings.NewReader(text), "utf-8")) // Neither reader can fail.
	return string(decoded)
}
