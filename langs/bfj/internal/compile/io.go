package compile

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/builder"
)

// Mode is how cells are read or written.
type Mode uint8

// The modes.
const (
	Raw    Mode = iota // a byte
	Char               // in: a line with a character or a number; out: a code point
	Number             // a line with a number
	Word               // in: a number between any whitespace
)

// EndRule is what ',' stores at the end of input.
type EndRule uint8

// The rules.
const (
	Zero EndRule = iota
	MinusOne
	Unchanged
)

// functions is the Go code that a program can reach, where its options need it.
type functions struct {
	printUnsigned builder.Function // (value)
	readCell      builder.Function // (value at the end of input) new value
	clearCells    builder.Function // ()
	dumpTape      builder.Function // (pointer, offset in the text)
}

const (
	inputPrompt = "input> "

	// maxLineBytes is far more than any valid line has, and keeps an endless one out of memory.
	maxLineBytes = 4 << 10
)

func (c *compiler) declareFunctions() {
	if c.Output == Number && c.Bits == 64 {
		c.printUnsigned = c.NewFunction(builder.FunctionSpec{Name: "print_number", Run: runPrintUnsigned})
	}
	if c.Input != Raw {
		c.readCell = c.NewFunction(builder.FunctionSpec{Name: "read", Run: c.Options.runRead, HasResult: true})
	}
	if c.IsExtended {
		c.clearCells = c.NewFunction(builder.FunctionSpec{Name: "clear", Run: runClearCells, UsesTape: true})
	}
	if c.Viewer != nil {
		c.dumpTape = c.NewFunction(builder.FunctionSpec{Name: "dump", Run: c.Options.runDump, UsesTape: true})
	}
}

func (c *compiler) print(value builder.Value) {
	switch {
	case c.Output == Raw:
		c.PrintByte(value)
	case c.Output == Char:
		c.PrintChar(value)
	case c.Bits == 64:
		c.Invoke(c.printUnsigned, value)
	default:
		c.PrintNumberLine(value)
	}
}

func runPrintUnsigned(m builder.Machine, value, _ int64) (int64, error) {
	return 0, m.Print(strconv.FormatUint(uint64(value), 10) + "\n")
}

// read returns what ',' stores in a cell.
func (c *compiler) read(cell int32) builder.Value {
	atEnd := c.Const(0)
	switch c.AtEnd {
	case MinusOne:
		atEnd = c.Const(int64(c.maxCell()))
	case Unchanged:
		atEnd = c.peek(cell)
	}
	if c.Input == Raw {
		return c.InputByte(atEnd)
	}
	return c.Invoke(c.readCell, atEnd)
}

func (o Options) runRead(m builder.Machine, atEnd, _ int64) (int64, error) {
	value, err := o.readText(m)
	if err == io.EOF {
		return atEnd, nil
	}
	return int64(value), err
}

func (o Options) readText(m builder.Machine) (uint64, error) {
	if o.Input == Word {
		return o.readNumber(m)
	}
	line, err := m.ReadLine(inputPrompt, maxLineBytes)
	if err != nil {
		return 0, err
	}
	value, err := parseLine(line, o.Input)
	return uint64(value), err
}

func (o Options) readNumber(m builder.Machine) (uint64, error) {
	word, err := readWord(m)
	if err != nil {
		return 0, err
	}
	number, err := strconv.ParseUint(strings.TrimPrefix(word, "+"), 10, o.Bits)
	if err != nil {
		return 0, fmt.Errorf("the input %.60q is no number from 0 to %d", word, o.maxCell())
	}
	return number, nil
}

// readWord skips whitespace, and reads up to the next.
func readWord(m builder.Machine) (string, error) {
	var word []byte
	for len(word) < maxLineBytes {
		character, _, err := m.ReadRune()
		switch isSpace := unicode.IsSpace(character); {
		case len(word) > 0 && (isSpace || err == io.EOF):
			return string(word), nil
		case err != nil:
			return "", err
		case !isSpace:
			word = utf8.AppendRune(word, character)
		}
	}
	return "", fmt.Errorf("the input has a word of %d bytes or more", maxLineBytes)
}

func parseLine(line string, mode Mode) (byte, error) {
	character, size := utf8.DecodeRuneInString(line)
	switch {
	case len(line) >= maxLineBytes:
		return 0, fmt.Errorf("the input has a line of %d bytes or more", maxLineBytes)
	case mode == Number && strings.TrimSpace(line) == "":
		return 0, nil
	case mode == Number:
	case line == "":
		return '\n', nil
	case len(line) == 1:
		return line[0], nil
	case len(line) == size && character > 255:
		return 0, fmt.Errorf("the input %q has the code %d, and a cell holds no more than 255", line, character)
	case len(line) == size:
		return byte(character), nil
	}
	if number, err := strconv.Atoi(strings.TrimSpace(line)); err == nil && 0 <= number && number <= 255 {
		return byte(number), nil
	}
	if mode == Number {
		return 0, fmt.Errorf("the input %.60q is no number from 0 to 255", line)
	}
	return 0, fmt.Errorf("the input %.60q is neither one character nor a number from 0 to 255", line)
}
