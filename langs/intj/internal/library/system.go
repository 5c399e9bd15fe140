package library

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/system/console"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/sdk"
)

func systemFunctions() []vm.Builtin {
	return []vm.Builtin{
		procedure("print v", "Writes a string bare and anything else as JSON, and then a line break.", func(m *vm.Machine, a vm.Args) {
			display(m, a.Any(0), writerTo(m))
			writeText(m, "\n")
		}),
		procedure("write v", "Like print, without the line break.", func(m *vm.Machine, a vm.Args) { display(m, a.Any(0), writerTo(m)) }),
		weak(procedure("eprint v", "Like print, but to standard error.", eprint)),
		function("readline", "The next line of the input without its LF or CRLF, or null at the end.", readLine),
		function("read_all", "The rest of the input.", readInput),
		weak(higherOrder("each_json fn", "Calls fn with each JSON or JSON5 value of the input, as it arrives. The values may stand one after another, or one a line.", eachJSON)),
		function("args", "The array of the arguments after the program's name, as strings.", func(m *vm.Machine, _ vm.Args) value.Value {
			items := makeItems(m, len(m.Arguments))
			for _, arg := range m.Arguments {
				items = append(items, newString(m, toUTF8(arg)))
			}
			return m.AdoptArray(items).Value()
		}),
		weak(function("now", "The seconds since the start of 1970 in UTC, with their fraction.", func(m *vm.Machine, _ vm.Args) value.Value {
			return value.Number(float64(m.World.Now().UnixMicro()) / 1e6)
		})),
		procedure("exit n", "Ends the program with an exit code from 0 to 255.", exit),
	}
}

// eprint writes a short line in one piece, since standard error has no buffer.
func eprint(m *vm.Machine, a vm.Args) {
	var last string
	display(m, a.Any(0), func(text string) {
		for chunk := range m.Chunks(text) {
			if last != "" {
				checkConsole(m, m.World.PrintStderr(last))
			}
			last = chunk
		}
	})
	checkConsole(m, m.World.PrintStderr(last+"\n"))
}

func exit(m *vm.Machine, a vm.Args) {
	code := a.Integer(0)
	if code < 0 || code > math.MaxUint8 {
		a.Fail(0, "a number from 0 to 255", fmt.Sprint(a.Number(0)))
	}
	m.Pop(`for "exit"`) // The call never returns to drop it, and print_stack would show it.
	ending := value.Fatalf(sdk.Exited, "the program exited with code %d", code)
	ending.Err.Code = uint8(code)
	ending.Raise()
}

// PrintStack writes the stack as JSON, a value a line, the top first.
func PrintStack(m *vm.Machine) {
	stack := m.Stack()
	for i := len(stack) - 1; i >= 0; i-- {
		syntax.EncodeJSON(m.Heap, stack[i], syntax.Display, writerTo(m))
		writeText(m, "\n")
	}
}

// Flush lets the output so far be seen.
func Flush(m *vm.Machine) { checkConsole(m, m.World.Flush()) }

// writerTo returns a function that writes text to the output.
func writerTo(m *vm.Machine) func(string) { return func(text string) { writeText(m, text) } }

func writeText(m *vm.Machine, text string) {
	for chunk := range m.Chunks(text) {
		checkConsole(m, m.World.PrintString(chunk))
	}
}

// checkConsole ends the run on an error of its input or output. A try must not hide that output was lost.
func checkConsole(m *vm.Machine, err error) {
	switch {
	case err == nil:
	case errors.Is(err, console.ErrOutputLimit):
		(&value.Fault{Err: m.Limits().OutputError(sdk.Position{})}).Raise()
	default:
		m.PollNow() // The error may only be the echo of an interrupt.
		value.Fatalf(sdk.RuntimeError, "%w", err).Raise()
	}
}

func readLine(m *vm.Machine, _ vm.Args) value.Value {
	arrived := checkedInput{m}.Peek()
	if end := bytes.IndexByte(arrived[:min(len(arrived), value.ChunkBytes)], '\n'); end >= 0 {
		line := string(bytes.TrimSuffix(arrived[:end], []byte("\r")))
		m.World.Discard(end + 1)
		m.Spend(len(line) / value.BytesPerStep)
		return m.AdoptString(line).Value()
	}
	return gatherLine(m)
}

// gatherLine reads a line that is long, or has not arrived whole.
func gatherLine(m *vm.Machine) value.Value {
	line := textBuffer{text: m.NewBuilder()}
	for count := 0; ; count++ {
		b, err := m.World.ReadByte()
		if err == io.EOF && count == 0 {
			return value.Null()
		}
		if err == io.EOF {
			return line.finish()
		}
		checkConsole(m, err)
		if b == '\n' {
			if last := len(line.pending) - 1; last >= 0 && line.pending[last] == '\r' {
				line.pending = line.pending[:last]
			}
			return line.finish()
		}
		if len(line.pending) >= value.ChunkBytes {
			line.drain()
		}
		line.pending = append(line.pending, b)
	}
}

func readInput(m *vm.Machine, _ vm.Args) value.Value {
	text, err := readAll(m, m.World)
	checkConsole(m, err)
	return text
}

// eachJSON keeps its place in the input as a pair of numbers.
func eachJSON(m *vm.Machine, a vm.Args) vm.Next {
	fn := a.Function(0)
	if a.Accumulator().AsArray() == nil {
		*a.Accumulator() = newPair(m, value.Int(0), value.Int(0))
	}
	pair := a.Accumulator().AsArray()
	at := syntax.Place{Lines: int(pair.At(0).Float()), Columns: int(pair.At(1).Float())}
	next, isValue := syntax.NextJSON(m.Heap, checkedInput{m}, &at)
	if !isValue {
		return vm.Done()
	}
	m.SetItem(pair, 0, value.Int(at.Lines))
	m.SetItem(pair, 1, value.Int(at.Columns))
	m.Push(next)
	return vm.Await(fn)
}

// checkedInput is a [syntax.Input] that raises the errors of the program's input.
type checkedInput struct{ m *vm.Machine }

func (in checkedInput) Discard(count int) { in.m.World.Discard(count) }

func (in checkedInput) Peek() []byte {
	arrived, err := in.m.World.Peek()
	if err != io.EOF {
		checkConsole(in.m, err)
	}
	return arrived
}

// readAll returns the rest of a source of UTF-8.
func readAll(m *vm.Machine, source io.Reader) (value.Value, error) {
	all, buffer := textBuffer{text: m.NewBuilder()}, make([]byte, value.ChunkBytes)
	for {
		n, err := source.Read(buffer)
		all.pending = append(all.pending, buffer[:n]...)
		if err == io.EOF {
			return all.finish(), nil
		}
		if err != nil {
			return value.Null(), err
		}
		if len(all.pending) >= value.ChunkBytes {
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

// toUTF8 reads each byte that is no part of a character as Windows-1252, since strings are always UTF-8.
func toUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	decoded, _ := io.ReadAll(textfile.NewDeclaredReader(strings.NewReader(text), textfile.LenientUTF8{})) // Neither reader can fail.
	return string(decoded)
}
