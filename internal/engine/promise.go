package engine

import "github.com/esorun/esorun/internal/engine/ir"

// Promise carries through package builder what that cannot check, and what would make wrong machine code if it
// were false. Only esorun's own languages can import this package, and so make one. JUSTIF's strings need them.
type Promise struct {
	memory   ir.Memory
	shortcut ir.Shortcut
}

// PromiseMemory promises the ViewOf, IsTrusted, Discards and Sparse of a memory. Memories are numbered in the
// order of their declarations.
func PromiseMemory(memory ir.Memory) Promise { return Promise{memory: memory} }

// PromiseShortcut promises what a function amounts to.
func PromiseShortcut(shortcut ir.Shortcut) Promise { return Promise{shortcut: shortcut} }

// PromisedMemory returns what [PromiseMemory] was given.
func PromisedMemory(p Promise) ir.Memory { return p.memory }

// PromisedShortcut returns what [PromiseShortcut] was given.
func PromisedShortcut(p Promise) ir.Shortcut { return p.shortcut }
