package bfj

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

func FuzzOptionsAgreeWithReference(f *testing.F) {
	langtest.Property(f, 1000, func(t *testing.T, r langtest.Random) {
		want, options := randomMachine(r)
		written, columns := randomWriting(r, want, options)
		hasEnded := want.compareAs(t, Classic{}, written, func(pc int) int { return columns[pc] })
		if hasEnded && len(want.dumps) > 0 {
			checkDumps(t, written, want.dumps)
		}
	})
}

// randomMachine returns a program, and the options that decide how it runs.
func randomMachine(r langtest.Random) (*reference, map[string]sdk.Value) {
	m := newReference(r, moves(langtest.Pick(r, 0, 3, 10, 10))+generate(r, false))
	m.bits, m.checksOverflow, m.printsNumbers = langtest.Pick(r, 8, 8, 16, 32, 64, 64), r.OneIn(2), r.OneIn(2)
	size, edge := langtest.Pick(r, 0, 0, 0, 1, 3, 12, 16, 20, 50, 256, 300, 512, 30_000, 40_000), langtest.Pick(r, "error", "wrap")
	if !r.OneIn(4) {
		m.text, m.eof, size = nearTheBounds(r), "minus_one", langtest.Pick(r, 0, 6, 7)
	}
	if edge == "wrap" {
		m.ring = size
	} else {
		m.edge = size
	}
	options := map[string]sdk.Value{
		cellBitsOption: sdk.Int(int64(m.bits)), eofOption: sdk.Text(m.eof), tapeSizeOption: sdk.Int(int64(size)), tapeEdgeOption: sdk.Text(edge),
	}
	if m.checksOverflow {
		options[overflowOption] = sdk.Text("error")
	}
	if m.printsNumbers {
		options[outputModeOption] = sdk.Text("NUMBER")
	}
	return m, options
}

// nearTheBounds writes counted loops and scans over cells that are close to 0, or to their maximum, which the end
// of input gives. It sets up the cells 0 to 4.
func nearTheBounds(r langtest.Random) string {
	text := strings.Repeat(",", 9)
	for range 5 {
		text += langtest.Pick(r, adds(r.IntN(9)), adds(1+r.IntN(3)), ","+adds(-r.IntN(4)), ","+adds(-r.IntN(12))) + ">"
	}
	text += moves(-1 - r.IntN(5))
	for range 1 + r.IntN(3) {
		text += langtest.Pick(r, "", "[-]+", "[-]++")
		body := langtest.Pick(r, "-", "-", "-", "-", "+--", "--+", "+")
		for range r.IntN(4) {
			change := at(r.IntN(9)-4, adds(r.IntN(6)-2)+adds(r.IntN(4)-2))
			body = langtest.Pick(r, body+change, change+body)
		}
		text += "[" + langtest.Pick(r, body, body, body, body+">", moves(r.IntN(7)-3)) + "]." + moves(r.IntN(5)-2)
	}
	return text + strings.Repeat(".>", 5)
}

// randomWriting chooses spellings, comments and a form for the input. It adds dumps to the reference's text, and
// returns the column of each of its commands, and of the end.
func randomWriting(r langtest.Random, m *reference, options map[string]sdk.Value) (written trial, columns []int) {
	hash := langtest.Pick(r, "ignore", "comment", "dump")
	rehearsal := *m
	if isShort, _ := rehearsal.run(patience / 20); hash == "dump" && !isShort {
		hash = "ignore" // Thousands of pictures would take most of the test's time.
	}
	options[hashOption] = sdk.Text(hash)
	for range 3 {
		if cut := r.IntN(len(m.text)); hash == "dump" {
			m.text = m.text[:cut] + "#" + m.text[cut:]
		}
	}
	spellings := strings.Split("><+-.,[]#", "")
	if r.OneIn(3) {
		spellings = []string{"a;", "aa;", "b !", "b b;", "+", "c#", "]", "[", "#"}
		options[commandsOption] = sdk.List(spellings[:8]...)
	}
	var text strings.Builder
	for _, command := range []byte(m.text) {
		columns = append(columns, text.Len()+1)
		text.WriteString(spellings[strings.IndexByte("><+-.,[]#", command)])
		if r.OneIn(10) {
			text.WriteString(" x")
		}
	}
	if hash == "comment" {
		text.WriteString("# [+.!\n")
	}

	input := m.input
	if r.OneIn(2) {
		options[inputModeOption], input = sdk.Text("NUMBER"), ""
		for _, value := range []byte(m.input) {
			input += fmt.Sprint(langtest.Pick(r, " ", "\n", "\t\r\n "), value)
		}
	}
	if r.OneIn(2) {
		cut := r.IntN(len(input))
		text.WriteString("!" + input[:cut])
		options[bangOption], input = sdk.Text("input"), input[cut:]
	}
	return trial{Text: text.String(), Input: input, Options: options}, append(columns, text.Len()+1)
}

// checkDumps compares the column above the caret of each dump.
func checkDumps(t *testing.T, written trial, want []string) {
	for _, engine := range langtest.Engines() {
		var got []string
		program := written.Program()
		program.Warn = func(note sdk.Diagnostic) {
			lines := strings.Split(note.Message, "\n")
			aboveCaret := func(line string) string { return line[strings.LastIndex(line[:len(lines[3])], " ")+1 : len(lines[3])] }
			got = append(got, aboveCaret(lines[1])+" "+aboveCaret(lines[2]))
		}
		_, _ = Classic{}.Run(t.Context(), program, sdk.Env{Input: strings.NewReader(written.Input), Engine: engine}) // Its error has been compared.
		if !slices.Equal(got, want) {
			t.Fatalf("%+v\ngot the dumps %.20q\nwant %.20q", written, got, want)
		}
	}
}
