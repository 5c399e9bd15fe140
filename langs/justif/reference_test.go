package justif

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// reference walks the tree, as the manual tells it.
type reference struct {
	body            *syntax.List
	cells           map[int64]content
	input           *strings.Reader
	output          strings.Builder
	steps, maxSteps int64
}

type content struct {
	number   int64
	text     []int64
	isString bool
}

// stop unwinds the reference at an error.
type stop struct{ at syntax.Offset }

func require(holds bool, node syntax.Node) {
	if !holds {
		panic(stop{node.Pos()})
	}
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// run returns where the program failed, or -1.
func (r *reference) run() (failedAt syntax.Offset) {
	defer func() {
		if cause := recover(); cause != nil {
			failedAt = cause.(stop).at
		}
	}()
	r.list(r.body, 1)
	return -1
}

func (r *reference) list(list *syntax.List, index int64) (value int64) {
	for _, instr := range list.Instrs {
		value = r.evaluate(instr, index)
	}
	return value
}

func (r *reference) evaluate(node syntax.Node, index int64) int64 {
	switch n := node.(type) {
	case *syntax.Number:
		return n.Value
	case *syntax.String:
		require(false, n)
	case *syntax.Cell:
		address, character := r.locate(n)
		return r.read(n, address, character)
	case *syntax.Call:
		callee := r.evaluate(n.Index, index)
		require(r.steps < r.maxSteps, n)
		r.steps++
		return r.list(r.body, callee)
	case *syntax.IndexTest:
		return truth(index == r.evaluate(n.Index, index))
	case *syntax.Comparison:
		a, b := r.evaluate(n.Left, index), r.evaluate(n.Right, index)
		return truth(map[byte]bool{'+': a < b, '-': a == b, '*': a > b, '/': a != b}[n.Operator])
	case *syntax.If:
		if r.holds(n.Condition, index) {
			return r.list(n.Then, index)
		}
		return r.list(n.Else, index)
	case *syntax.Store:
		return r.store(n, index)
	case *syntax.Print:
		r.print(n)
	case *syntax.Read:
		address, character := r.locate(n.Target)
		value, _, err := r.input.ReadRune()
		if err != nil {
			value = -1
		}
		r.update(n.Target, address, character, func(func() int64) int64 { return int64(value) })
	}
	return 0
}

func (r *reference) holds(condition syntax.Node, index int64) bool {
	cell, isCell := condition.(*syntax.Cell)
	if !isCell || cell.Character == nil {
		return r.evaluate(condition, index) != 0
	}
	address, character := r.locate(cell)
	return r.cells[address].isString && r.read(cell, address, character) != 0
}

func (r *reference) locate(cell *syntax.Cell) (address, character int64) {
	if address = r.evaluate(cell.Address, 0); cell.Character != nil {
		character = r.evaluate(cell.Character, 0)
	}
	return address, character
}

func (r *reference) read(cell *syntax.Cell, address, character int64) int64 {
	held := r.cells[address]
	require(held.isString == (cell.Character != nil), cell)
	if uint64(character) < uint64(len(held.text)) {
		return held.text[character]
	}
	return held.number
}

// whole returns all that a node stands for, if it can be a string.
func (r *reference) whole(node syntax.Node) (content, bool) {
	switch n := node.(type) {
	case *syntax.String:
		literal := content{isString: true}
		for _, character := range n.Text {
			literal.text = append(literal.text, int64(character))
		}
		return literal, true
	case *syntax.Cell:
		if n.Character == nil {
			address, _ := r.locate(n)
			return r.cells[address], true
		}
	}
	return content{}, false
}

func (r *reference) store(n *syntax.Store, index int64) int64 {
	address, character := r.locate(n.Target)
	if n.Operator == '=' && n.Target.Character == nil {
		if value, isWhole := r.whole(n.Value); isWhole {
			r.cells[address] = value
			return 0
		}
	}
	value := r.evaluate(n.Value, index)
	r.update(n.Target, address, character, func(old func() int64) int64 {
		switch n.Operator {
		case '+':
			return old() + value
		case '-':
			return old() - value
		case '*':
			return old() * value
		case '/':
			dividend := old()
			require(value != 0, n)
			return dividend / value
		}
		return value
	})
	if _, isLiteral := syntax.Literal(n.Value); isLiteral && n.Operator == '=' {
		return value
	}
	return 0
}

func (r *reference) update(cell *syntax.Cell, address, character int64, compute func(old func() int64) int64) {
	old := func() int64 { return r.read(cell, address, character) }
	if cell.Character == nil {
		r.cells[address] = content{number: compute(old)}
		return
	}
	text := slices.Clone(r.cells[address].text)
	require(uint64(character) < uint64(len(text)), cell)
	text[character] = compute(old)
	r.cells[address] = content{text: text, isString: true}
}

func (r *reference) print(n *syntax.Print) {
	if !n.AsText {
		fmt.Fprintln(&r.output, r.evaluate(n.Value, 0))
		return
	}
	value, isWhole := r.whole(n.Value)
	if !isWhole {
		value.number = r.evaluate(n.Value, 0)
	}
	if !value.isString {
		value.text = []int64{value.number}
	}
	for _, character := range value.text {
		r.output.WriteRune(rune(max(-1, min(character, utf8.MaxRune+1))))
	}
}

func FuzzAgreesWithReference(f *testing.F) {
	langtest.Property(f, randomPrograms, func(t *testing.T, r langtest.Random) {
		trial := langtest.Trial{Text: generate(r), Input: "aé\xff\n", Limits: sdk.Limits{MaxSteps: langtest.Pick[int64](r, 20, 2000)}}
		parsed, problems := syntax.Parse(trial.Text)
		if problems != nil {
			t.Fatalf("%s in %s", problems[0].Message, trial.Text)
		}
		want := reference{body: parsed.Body, cells: map[int64]content{}, input: strings.NewReader("aéÿ\n"), maxSteps: trial.Limits.MaxSteps}
		wantAt := want.run()

		got, gotAt := langtest.Run(t, Language{}, trial), syntax.Offset(-1)
		langtest.CheckTools(t, Language{}, trial, got)
		if got.Failure != nil {
			gotAt = syntax.Offset(got.Failure.Diagnostics[0].Position.Column - 1)
		}
		if got.Failure != nil && got.Failure.Kind == sdk.LimitReached && wantAt >= 0 && trial.Text[wantAt] == '=' {
			gotAt = wantAt // Two calls may have become one.
		}
		if got.Output != want.output.String() || got.Steps != want.steps || gotAt != wantAt {
			t.Fatalf("%s\ngot %v\nwant %q after %d steps, failing at column %d", trial.Text, got, &want.output, want.steps, wantAt+1)
		}
	})
}
