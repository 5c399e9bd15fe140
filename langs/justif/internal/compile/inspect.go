package compile

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

const (
	indexName = "index"

	// shownCharacters is the most of a string that fits a line.
	shownCharacters = 50
)

// Inspector is an [engine.Inspector]. The zero value shows only the cells, as between the entries of a REPL.
type Inspector struct{ index ir.Operand }

// State returns the index, and the lowest cells that are not zero.
func (i Inspector) State(m *machine.Machine) sdk.State {
	var lowest []int64
	var count int64
	note := func(address, _ int64) {
		count++
		if at, _ := slices.BinarySearch(lowest, address); at < sdk.MaxSlots {
			lowest = slices.Insert(lowest, at, address)
			lowest = lowest[:min(len(lowest), sdk.MaxSlots)]
		}
	}
	m.Storage(cellMemory).Scan(note)
	m.Storage(tagMemory).Scan(note) // The number of a cell with a string is zero.

	cells := sdk.View{Shape: sdk.ShapeCells, Title: "cells", Omitted: count - int64(len(lowest))}
	for _, address := range lowest {
		cells.Slots = append(cells.Slots, sdk.Slot{Index: address, Value: describeCell(m, address)})
	}
	if i.index == ir.None {
		return sdk.State{cells}
	}
	return sdk.State{{Title: "call", Slots: []sdk.Slot{{Name: indexName, Value: i.describeIndex(m)}}}, cells}
}

// Watch finds the index, or a cell by its address.
func (i Inspector) Watch(m *machine.Machine, name string) (func() string, error) {
	if name == indexName {
		return func() string { return i.describeIndex(m) }, nil
	}
	address, err := strconv.ParseInt(strings.TrimPrefix(name, "."), 10, 64)
	if err != nil {
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "%.60q is no cell", name).WithHint(`name one by its address, as 5 or .5, or else "index"`)
	}
	return func() string { return describeCell(m, address) }, nil
}

func (i Inspector) describeIndex(m *machine.Machine) string {
	return strconv.FormatInt(*m.Place(i.index), 10)
}

func describeCell(m *machine.Machine, address int64) string {
	tag := m.Storage(tagMemory).Load(address)
	if tag == 0 {
		return strconv.FormatInt(m.Storage(cellMemory).Load(address), 10)
	}
	words := m.Storage(heapMemory)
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
