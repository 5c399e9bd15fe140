package engine

import "github.com/esorun/esorun/internal/engine/ir"

// Promises takes what package builder cannot check, and what would make wrong machine code if it were false.
// JUSTIF's strings need it. A Builder embeds one, which adds nothing to its API: only [Unchecked] leads there,
// and only esorun's own languages can import that.
type Promises struct{ program *ir.Program }

// NewPromises returns the Promises for a builder to embed.
func NewPromises(program *ir.Program) Promises { return Promises{program} }

func (p Promises) unchecked() Declarations { return Declarations(p) }

// Unchecked opens the declarations of a builder to promises.
func Unchecked(builder interface{ unchecked() Declarations }) Declarations {
	return builder.unchecked()
}

// Declarations is the memories and functions that a builder has been given so far.
type Declarations struct{ program *ir.Program }

// PromiseMemory gives the latest memory the ViewOf, IsTrusted, Discards and Sparse of another. Memories are
// numbered in the order of their declarations.
func (d Declarations) PromiseMemory(promised ir.Memory) {
	m := &d.program.Memories[len(d.program.Memories)-1]
	m.ViewOf, m.IsTrusted, m.Discards, m.Sparse = promised.ViewOf, promised.IsTrusted, promised.Discards, promised.Sparse
	m.IsPrivate = m.IsPrivate && m.ViewOf == 0
}

// PromiseShortcut says what the latest function amounts to.
func (d Declarations) PromiseShortcut(shortcut ir.Shortcut) {
	d.program.Services[len(d.program.Services)-1].Shortcut = shortcut
}
