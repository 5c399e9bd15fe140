package compile

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

type memories struct {
	cells builder.Memory
	Strings

	// The fields of a string, by its tag. The first two are views of the heap with aliases of their own, so that
	// storing a character changes no length.
	lengths, shared, characters builder.Memory
}

// Strings is the memories that hold a program's strings.
type Strings struct{ tags, heap builder.Memory }

// declareMemories promises that the heap is reached only at strings that exist, which spares its bounds checks.
func (c *compiler) declareMemories(body *syntax.List) {
	const heap ir.Ref = 2 // the third to be declared
	declare := func(name string, t builder.Type, reserved int, promised ir.Memory) builder.Memory {
		memory := c.NewMemory(builder.MemorySpec{Name: name, Type: t, Reserved: reserved})
		engine.Unchecked(c.Builder).PromiseMemory(promised)
		return memory
	}
	arrays := guessArrays(body)
	c.named = countNamedCells(body)
	c.cells = c.NewMemory(builder.MemorySpec{Name: "cells", Cells: c.named, ArraysFrom: arrays.Start, ArraysTo: arrays.End})
	c.tags = declare("tags", builder.Int64, c.named, ir.Memory{Sparse: c.strings.guessTags(arrays)})
	c.heap = declare("heap", builder.Int64, 0, ir.Memory{IsTrusted: true})
	c.lengths = declare("lengths", builder.Uint32, 0, ir.Memory{ViewOf: heap, IsTrusted: true}).Offset(lengthField)
	c.shared = declare("shared", builder.Uint8, 0, ir.Memory{ViewOf: heap, IsTrusted: true, Discards: headerWords}).Offset(sharedField)
	c.characters = c.heap.Offset(charactersField)
}
