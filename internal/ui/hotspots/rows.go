package hotspots

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/debug/profile"
)

const (
	// A line of more than longLine characters is cut into rows of pieceLength.
	longLine    = 100
	pieceLength = 50
)

// spot is a place with its count.
type spot struct {
	*profile.Place
	count int64
}

// row is a line of a source, or a piece of a long one.
type row struct {
	file   int
	start  int // in bytes
	line   int
	column int // of a piece's start; 0 for a whole line
	text   string
	spots  []spot // by offset
	count  int64
}

// spotsByFile returns the places that have run, in the order of each file's text.
func spotsByFile(p *profile.Profile) [][]spot {
	files := make([][]spot, len(p.Files))
	for i, count := range p.Counts() {
		if place := &p.Places[i]; count > 0 {
			files[place.File] = append(files[place.File], spot{Place: place, count: count})
		}
	}
	for _, spots := range files {
		slices.SortStableFunc(spots, func(a, b spot) int { return cmp.Compare(a.Offset, b.Offset) })
	}
	return files
}

// rowsOf yields all rows of a file. A line end belongs to the row before it.
func rowsOf(file int, text string, spots []spot) iter.Seq[row] {
	return func(yield func(row) bool) {
		start, number, rest := 0, 0, spots
		for line := range strings.SplitSeq(text, "\n") {
			number++
			end := start + len(line)
			for column, piece := range piecesOf(line) {
				r := row{file: file, start: start, line: number, column: column, text: piece}
				if start += len(piece); start == end {
					start++
				}
				n := 0
				for ; n < len(rest) && rest[n].Offset < start; n++ {
					r.count += rest[n].count
				}
				r.spots, rest = rest[:n], rest[n:]
				if !yield(r) {
					return
				}
			}
		}
	}
}

// piecesOf yields the pieces of a long line with their columns, or else the line with 0.
func piecesOf(line string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		if utf8.RuneCountInString(line) <= longLine {
			yield(0, line)
			return
		}
		start, characters := 0, 0
		for offset := range line {
			if characters > 0 && characters%pieceLength == 0 {
				if !yield(characters-pieceLength+1, line[start:offset]) {
					return
				}
				start = offset
			}
			characters++
		}
		yield((characters-1)/pieceLength*pieceLength+1, line[start:])
	}
}
