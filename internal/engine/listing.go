package engine

import (
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Listing returns a program as text, as its front end made it or as a back end would get it. Its
// positions must be byte offsets in code.
func Listing(ctx context.Context, program *ir.Program, optimised bool, code string) (string, error) {
	if optimised {
		if err := optimise(ctx, program); err != nil {
			return "", err
		}
	}
	return program.Listing(newLineIndex(code).place), nil
}

// lineIndex finds a line and column in logarithmic time, since a listing asks for each instruction.
type lineIndex struct {
	lineStarts    []ir.Pos
	continuations []ir.Pos // the bytes that start no character
}

func newLineIndex(code string) lineIndex {
	index := lineIndex{lineStarts: []ir.Pos{0}}
	for i := range len(code) {
		if code[i] == '\n' {
			index.lineStarts = append(index.lineStarts, ir.Pos(i+1))
		} else if !utf8.RuneStart(code[i]) {
			index.continuations = append(index.continuations, ir.Pos(i))
		}
	}
	return index
}

func (x lineIndex) place(pos ir.Pos) string {
	line, _ := slices.BinarySearch(x.lineStarts, pos+1)
	return fmt.Sprintf("%d:%d", line, x.charactersBefore(pos)-x.charactersBefore(x.lineStarts[line-1])+1)
}

func (x lineIndex) charactersBefore(pos ir.Pos) int {
	continuations, _ := slices.BinarySearch(x.continuations, pos)
	return int(pos) - continuations
}
