// Package lineindex turns byte offsets into lines and columns by binary search, in tables that it makes once
// for a text. Listings and traces ask for every instruction, where a scan from the start would be quadratic.
package lineindex

import (
	"slices"
	"unicode/utf8"
)

// Index knows the layout of one text.
type Index struct {
	lineStarts    []int32
	continuations []int32 // the bytes that start no character
}

// New reads a text of less than 2 GiB.
func New(text string) *Index {
	index := &Index{lineStarts: []int32{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			index.lineStarts = append(index.lineStarts, int32(i+1))
		} else if !utf8.RuneStart(text[i]) {
			index.continuations = append(index.continuations, int32(i))
		}
	}
	return index
}

// Find returns the place of a byte offset. Both count from 1, and the column in characters.
func (x *Index) Find(offset int) (line, column int) {
	line, _ = slices.BinarySearch(x.lineStarts, int32(offset+1))
	return line, x.charactersBefore(int32(offset)) - x.charactersBefore(x.lineStarts[line-1]) + 1
}

func (x *Index) charactersBefore(offset int32) int {
	continuations, _ := slices.BinarySearch(x.continuations, offset)
	return int(offset) - continuations
}
