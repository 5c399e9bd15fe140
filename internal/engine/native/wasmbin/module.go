// Package wasmbin encodes the binary format of WebAssembly, as much of it as package wasm needs.
//
// It keeps to version 1.0, which all browsers have. It adds only branch hints, which a browser that does not know
// them skips.
package wasmbin

import "encoding/binary"

// Type is the type of a value.
type Type byte

// The types.
const (
	I32 Type = 0x7f
	I64 Type = 0x7e
)

// Signature is the type of a function.
type Signature struct{ Params, Results []Type }

// Module is a module that imports one memory and exports its first function. A table holds the other functions in order.
type Module struct {
	MemoryModule, MemoryName string
	ExportName               string
	Signatures               []Signature

	signatureOf []byte // by function
	bodies      []byte
	hints       []byte
	hinted      int // how many functions have any
}

// AddFunction appends a function, whose code is that of the parts in a row. Its locals follow its parameters.
func (m *Module) AddFunction(signature int, locals []Type, parts ...*Code) {
	declared := appendCount(nil, len(locals))
	for _, local := range locals {
		declared = append(declared, 1, byte(local))
	}
	size, hints := len(declared), []hint(nil)
	for _, part := range parts {
		for _, h := range part.hints {
			hints = append(hints, hint{offset: size + h.offset, odds: h.odds})
		}
		size += len(part.bytes)
	}
	m.addHints(hints)

	m.signatureOf = append(m.signatureOf, byte(signature))
	m.bodies = append(appendCount(m.bodies, size+1), declared...)
	for _, part := range parts {
		m.bodies = append(m.bodies, part.bytes...)
	}
	m.bodies = append(m.bodies, opEnd)
}

func (m *Module) addHints(hints []hint) {
	if len(hints) == 0 {
		return
	}
	m.hinted++
	m.hints = appendCount(appendCount(m.hints, len(m.signatureOf)), len(hints))
	for _, h := range hints {
		isLikely := byte(0)
		if h.odds == Likely {
			isLikely = 1
		}
		m.hints = append(appendCount(m.hints, h.offset), 1, isLikely)
	}
}

// Len returns how many bytes of code there are so far.
func (m *Module) Len() int { return len(m.bodies) }

// The sections.
const (
	customSection   = 0
	typeSection     = 1
	importSection   = 2
	functionSection = 3
	tableSection    = 4
	exportSection   = 7
	elementSection  = 9
	codeSection     = 10
)

// Other codes of the format.
const (
	functionKind = 0
	memoryKind   = 2
	functionType = 0x60
	functionRef  = 0x70
	noMaximum    = 0
)

// Finish returns the module.
func (m *Module) Finish() []byte {
	functions := len(m.signatureOf)
	out := append(make([]byte, 0, len(m.bodies)+len(m.hints)+4*functions+256), "\x00asm\x01\x00\x00\x00"...)
	section := func(id byte, head, rest []byte) {
		out = append(append(appendCount(append(out, id), len(head)+len(rest)), head...), rest...)
	}

	types := appendCount(nil, len(m.Signatures))
	for _, signature := range m.Signatures {
		types = appendTypes(appendTypes(append(types, functionType), signature.Params), signature.Results)
	}
	elements := appendCount([]byte{1, 0, opI32Const, 0, opEnd}, functions-1) // One segment, at the start of table 0.
	for index := 1; index < functions; index++ {
		elements = appendCount(elements, index)
	}

	section(typeSection, types, nil)
	section(importSection, appendName(appendName([]byte{1}, m.MemoryModule), m.MemoryName), []byte{memoryKind, noMaximum, 0})
	section(functionSection, appendCount(nil, functions), m.signatureOf)
	section(tableSection, appendCount([]byte{1, functionRef, noMaximum}, functions-1), nil)
	section(exportSection, appendName([]byte{1}, m.ExportName), []byte{functionKind, 0})
	section(elementSection, elements, nil)
	section(customSection, appendCount(appendName(nil, "metadata.code.branch_hint"), m.hinted), m.hints)
	section(codeSection, appendCount(nil, functions), m.bodies)
	return out
}

// appendCount appends a number in unsigned LEB128.
func appendCount(out []byte, count int) []byte { return binary.AppendUvarint(out, uint64(count)) }

// appendSigned appends a number in signed LEB128.
func appendSigned(out []byte, value int64) []byte {
	for ; value < -0x40 || value >= 0x40; value >>= 7 {
		out = append(out, byte(value)|0x80)
	}
	return append(out, byte(value)&0x7f)
}

func appendName(out []byte, name string) []byte { return append(appendCount(out, len(name)), name...) }

func appendTypes(out []byte, types []Type) []byte {
	out = appendCount(out, len(types))
	for _, t := range types {
		out = append(out, byte(t))
	}
	return out
}
