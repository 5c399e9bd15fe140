package machine

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// maxObservedReads bounds the reads that are noted one by one.
const maxObservedReads = 256

// Read is a place of the machine that has been read: a variable, an element of a memory, or else one of the tape.
type Read struct {
	Variable ir.Operand
	Memory   *Memory
	Address  int64
	IsWhole  bool // it stands for any element of the memory or the tape
}

// Observe returns the places that a function reads through [Machine.Place], [Machine.Storage] and [Tape.At].
// What the function computes from them can change only when one of them does.
func (m *Machine) Observe(read func()) (reads []Read) {
	tape := m.Tape
	m.observed = &reads
	if tape != nil {
		m.Tape = observedTape{tape, m}
	}
	defer func() { m.observed, m.Tape = nil, tape }()
	read()
	return reads
}

// Value returns what a place holds now.
func (m *Machine) Value(place Read) int64 {
	switch {
	case place.Variable != ir.None:
		return *m.Place(place.Variable)
	case place.Memory != nil:
		return place.Memory.Load(place.Address)
	}
	return m.Tape.At(place.Address)
}

func (m *Machine) note(read Read) {
	reads := *m.observed
	if len(reads) >= maxObservedReads && read.Variable == ir.None {
		read.Address, read.IsWhole = 0, true
		reads = reads[maxObservedReads:]
	}
	if !slices.Contains(reads, read) {
		*m.observed = append(*m.observed, read)
	}
}

func (m *Machine) noteRegister(operand ir.Operand) {
	switch operand.Kind() {
	case ir.Variable:
		m.note(Read{Variable: operand})
	case ir.Cell:
		m.note(Read{Memory: m.Memories[ir.CellMemory], Address: int64(operand.Index())})
	}
}

type observedMemory struct {
	*Memory
	machine *Machine
}

func (o observedMemory) Load(address int64) int64 {
	o.machine.note(Read{Memory: o.Memory, Address: address})
	return o.Memory.Load(address)
}

func (o observedMemory) Scan(visit func(address, value int64)) int64 {
	o.machine.note(Read{Memory: o.Memory, IsWhole: true})
	return o.Memory.Scan(visit)
}

type observedTape struct {
	Tape
	machine *Machine
}

func (o observedTape) At(address int64) int64 {
	o.machine.note(Read{Address: address})
	return o.Tape.At(address)
}
