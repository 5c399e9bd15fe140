package compile

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/internal/debug/indexrange"
	"github.com/esorun/esorun/sdk"
)

const (
	indexName = "index"

	// shownCharacters is the most of a string that fits a line.
	shownCharacters = 50
)

func (s memories) display() builder.Display {
	return builder.Display{View: s.view, Find: s.find, Set: s.set}
}

// view returns the lowest cells that are not zero.
func (s memories) view(m builder.Machine) sdk.View {
	var lowest indexrange.Lowest
	m.Storage(s.cells).Scan(lowest.Note)
	m.Storage(s.tags).Scan(lowest.Note) // The number of a cell with a string is zero.

	cells := sdk.View{Shape: sdk.ShapeCells, Title: "cells", Omitted: lowest.Omitted}
	for _, address := range lowest.Indexes {
		cells.Slots = append(cells.Slots, sdk.Slot{Index: address, Value: s.describeCell(m, address)})
	}
	if cells.Omitted > 0 {
		cells.Rest = fmt.Sprint(slices.Max(lowest.Indexes)+1, "..")
	}
	return cells
}

// find finds a cell by its address.
func (s memories) find(m builder.Machine, name string) (func() string, error) {
	address, err := addressOf(name)
	if err != nil {
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "%.60q is no cell", name).WithHint(`name one by its address, as 5 or .5, or else "index"`)
	}
	return func() string { return s.describeCell(m, address) }, nil
}

func addressOf(name string) (int64, error) {
	return strconv.ParseInt(strings.TrimPrefix(name, "."), 10, 64)
}

// set gives a cell a number. It cannot give it a string, since the code looks for those only where the program can put one.
func (s memories) set(m builder.Machine, name string, value int64) error {
	address, _ := addressOf(name)
	if err := m.Storage(s.cells).Store(address, value); err != nil {
		return err
	}
	return m.Storage(s.tags).Store(address, 0)
}

func (s memories) describeCell(m builder.Machine, address int64) string {
	tag := m.Storage(s.tags).Load(address)
	if tag == 0 {
		return strconv.FormatInt(m.Storage(s.cells).Load(address), 10)
	}
	words := m.Storage(s.heap)
	length := words.Load(tag + lengthField)
	var text strings.Builder
	for i := range min(length, shownCharacters) {
		text.WriteRune(codePoint(words.Load(tag + charactersField + i)))
	}
	if length <= shownCharacters {
		return strconv.Quote(text.String())
	}
	// With a checksum, a watch sees a change in the part that is cut off.
	sum := crc32.NewIEEE()
	var word [8]byte
	for i := range length {
		binary.LittleEndian.PutUint64(word[:], uint64(words.Load(tag+charactersField+i)))
		sum.Write(word[:])
	}
	return fmt.Sprintf("%q... (%d characters, checksum %08x)", text.String(), length, sum.Sum32())
}
