package bfj

import (
	"fmt"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

const (
	patience     = 60_000 // commands
	classicSeeds = 2000
)

// reference runs one character after another. Its text has no comments, and each byte of its input is one value.
type reference struct {
	text, input string
	bits, ring  int // a ring of 0 does not wrap
	maxCalls    int
	eof         string

	edge                          int // the size of a tape that does not wrap
	checksOverflow, printsNumbers bool

	pc, pointer  int
	cells        map[int]uint64
	partner      map[int]int
	marks, calls []int
	output       strings.Builder
	dumps        []string // the pointer and its cell at each '#'
}

// run reports whether the program ended within so many commands, and whether it failed, at pc.
func (r *reference) run(patience int) (ended, failed bool) {
	r.cells, r.partner = map[int]uint64{}, map[int]int{}
	var open []int
	for at, command := range r.text {
		switch last := len(open) - 1; command {
		case '[':
			open = append(open, at)
		case ']':
			r.partner[at], r.partner[open[last]], open = open[last], at, open[:last]
		case '$':
			r.marks = append(r.marks, at)
		}
	}
	for ; r.pc < len(r.text) && patience > 0; r.pc++ {
		if patience--; !r.execute(r.text[r.pc]) {
			return true, true
		}
	}
	return r.pc == len(r.text), false
}

func (r *reference) maxCell() uint64 { return 1<<r.bits - 1 }

func (r *reference) set(value uint64) { r.cells[r.pointer] = value & r.maxCell() }

func (r *reference) pointAt(address int) {
	if r.pointer = address; r.ring > 0 {
		r.pointer = (address + r.ring) % r.ring
	}
}

func (r *reference) execute(command byte) bool {
	switch cell := r.cells[r.pointer]; command {
	case '+':
		r.set(cell + 1)
		return !r.checksOverflow || cell < r.maxCell()
	case '-':
		r.set(cell - 1)
		return !r.checksOverflow || cell > 0
	case '>':
		r.pointAt(r.pointer + 1)
		return r.edge == 0 || r.pointer < r.edge
	case '<':
		r.pointAt(r.pointer - 1)
		return r.edge == 0 || r.pointer >= 0
	case '[', ']':
		if (cell == 0) == (command == '[') {
			r.pc = r.partner[r.pc]
		}
	case '.':
		if r.printsNumbers {
			fmt.Fprintln(&r.output, cell)
		} else {
			r.output.WriteByte(byte(cell))
		}
	case '#':
		r.dumps = append(r.dumps, fmt.Sprint(r.pointer, cell))
	case ',':
		if r.set(map[string]uint64{"minus_one": r.maxCell(), "unchanged": cell}[r.eof]); r.input != "" {
			r.set(uint64(r.input[0]))
			r.input = r.input[1:]
		}
	default:
		return r.extension(command, cell)
	}
	return true
}

func (r *reference) extension(command byte, cell uint64) bool {
	switch command {
	case '(':
		r.set(cell << 1)
	case ')':
		r.set(cell >> 1)
	case '@':
		r.set(0)
	case '%':
		r.set(r.cells[int(cell)%r.ring])
	case '^':
		r.pointAt(int(cell))
	case '|':
		r.pointer = 0
	case '!':
		r.pointer, r.cells = 0, map[int]uint64{}
	case '*', '{':
		if int(cell) >= len(r.marks) || command == '{' && len(r.calls) == r.maxCalls {
			return false
		}
		if command == '{' {
			r.calls = append(r.calls, r.pc)
		}
		r.pc = r.marks[cell]
	case '}':
		if len(r.calls) == 0 {
			return false
		}
		r.pc, r.calls = r.calls[len(r.calls)-1], r.calls[:len(r.calls)-1]
	}
	return true
}

// compare runs the reference's program optimised, and fails the test if the two differ.
func (r *reference) compare(t *testing.T, language langtest.WithTools, options map[string]sdk.Value) {
	options[eofOption] = sdk.Text(r.eof)
	r.compareAs(t, language, langtest.Trial{Text: r.text, Input: r.input, Options: options}, func(pc int) int { return pc + 1 })
}

// compareAs is compare for a trial that writes the program in its own way. It reports whether the program ended.
func (r *reference) compareAs(t *testing.T, language langtest.WithTools, trial langtest.Trial, columnOf func(pc int) int) bool {
	trial.Limits.MaxSteps = patience
	ended, failed := r.run(patience)
	got := langtest.Run(t, language, trial)
	langtest.CheckTools(t, language, trial, got)

	agrees := got.Output == r.output.String() && failed == (got.Failure != nil)
	if !ended {
		agrees = strings.HasPrefix(got.Output, r.output.String()) // A step is at least one command.
	} else if agrees && failed {
		agrees = got.Failure.Kind == sdk.RuntimeError && got.Failure.Diagnostics[0].Position.Column == columnOf(r.pc)
	}
	if !agrees {
		t.Fatalf("%+v\ngot %.2000s\nwant %.2000s", trial, got, fmt.Sprintf("%q, failed: %v at column %d", &r.output, failed, columnOf(r.pc)))
	}
	return ended
}

func newReference(r langtest.Random, text string) *reference {
	return &reference{text: text, input: "\x03\x00\x02\xff\x05\x01\x00\x07\x04", bits: 8, eof: langtest.Pick(r, "zero", "minus_one", "unchanged")}
}

func newClassicReference(r langtest.Random) *reference {
	classic := newReference(r, generate(r, false))
	classic.bits = langtest.Pick(r, 8, 8, 8, 16, 32)
	return classic
}

func FuzzClassicAgreesWithReference(f *testing.F) {
	langtest.Property(f, classicSeeds, func(t *testing.T, r langtest.Random) {
		want := newClassicReference(r)
		want.compare(t, Classic{}, map[string]sdk.Value{cellBitsOption: sdk.Int(int64(want.bits))})
	})
}

func FuzzExtendedAgreesWithReference(f *testing.F) {
	langtest.Property(f, 2000, func(t *testing.T, r langtest.Random) {
		want := newReference(r, generate(r, true))
		want.ring, want.maxCalls = langtest.Pick(r, 1, 2, 3, 4, 5, 7, 8, 100, 255, 256), langtest.Pick(r, -1, 0, 2, 32)
		want.compare(t, Language{}, map[string]sdk.Value{
			"mem": sdk.Int(int64(want.ring)), "stack": sdk.Int(int64(want.maxCalls)), inputModeOption: sdk.Text("raw"), outputModeOption: sdk.Text("raw"),
		})
	})
}
