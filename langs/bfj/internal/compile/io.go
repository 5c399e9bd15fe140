package compile

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/system/console"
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

const (
	printCell  ir.Ref = iota // (value)
	readCell                 // (old value) new value
	clearCells               // ()
	dumpTape                 // (pointer, position)
)

const (
	inputPrompt = "input> "

	// maxLineBytes is far more than any valid line has, and keeps an endless one out of memory.
	maxLineBytes = 4 << 10
)

func (o Options) services() []ir.Service {
	printers := [...]ir.Service{Raw: ir.PrintByte, Char: {Name: "print_character", Run: runPrintCharacter}, Number: ir.PrintNumber}
	read := ir.Service{Name: "read", Run: o.runRead}
	if o.Input == Raw {
		read.Shortcut = ir.ReadsByte
	}
	if o.Bits == 64 {
		printers[Number].Run = runPrintUnsigned
	}
	services := []ir.Service{
		printCell:  printers[o.Output],
		readCell:   read,
		clearCells: {Name: "clear", Run: runClearCells, WritesMemory: true},
	}
	if o.Viewer != nil {
		// It only reads the tape, but as a writer it keeps every store on its own side.
		services = append(services, ir.Service{Name: "dump", Run: o.runDump, WritesMemory: true})
	}
	return services
}

func runPrintUnsigned(rt ir.Runtime, value, _ int64) (int64, error) {
	return 0, rt.Console().PrintString(strconv.FormatUint(uint64(value), 10) + "\n")
}

func runPrintCharacter(rt ir.Runtime, value, _ int64) (int64, error) {
	return 0, rt.Console().PrintRune(rune(value))
}

func (o Options) runRead(rt ir.Runtime, old, _ int64) (int64, error) {
	value, err := o.read(rt.Console())
	if err == io.EOF {
		return [...]int64{Zero: 0, MinusOne: int64(o.maxCell()), Unchanged: old}[o.AtEnd], nil
	}
	return int64(value), err
}

func (o Options) read(c *console.Console) (uint64, error) {
	switch o.Input {
	case Raw:
		value, err := c.ReadByte()
		return uint64(value), err
	case Word:
		return o.readNumber(c)
	}
	line, err := c.ReadLine(inputPrompt, maxLineBytes)
	if err != nil {
		return 0, err
	}
	value, err := parseLine(line, o.Input)
	return uint64(value), err
}

func (o Options) readNumber(c *console.Console) (uint64, error) {
	word, err := readWord(c)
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
func readWord(c *console.Console) (string, error) {
	var word []byte
	for len(word) < maxLineBytes {
		character, _, err := c.ReadRune()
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
