package ir

// A program for the debugger has a step and its own instructions for each instruction of the source, which
// comes to over a hundred bytes for one byte of Brainfuck. So its blocks are kept packed, at a few bytes for
// an instruction, and a run unpacks those that it comes to.

import (
	"encoding/binary"
	"slices"
)

// packedBlocks holds each block as a series of varints: the number of its instructions, each of those, and its
// exit. An instruction is the number of its form, and how far its position lies from the last one.
type packedBlocks struct {
	bytes   []byte
	offsets []int // by block ID

	forms   []Instr // without positions
	numbers map[Instr]int

	sites []Pos
	size  int // as [Program.Size] counts
	temps int // the most that one block needs
}

// Pack replaces all blocks with their packed form. From then on only [Program.Unpack] gives a block.
// Blocks share their temporaries.
func (p *Program) Pack() {
	for _, block := range p.Blocks {
		if block != nil {
			p.PackBlock(block)
		}
	}
	slices.Sort(p.packed.sites)
	p.Blocks, p.Temps, p.packed.numbers, p.packed.sites = nil, p.packed.temps, nil, slices.Compact(p.packed.sites)
}

// Sites returns the positions of a packed program's steps, in ascending order.
func (p *Program) Sites() []Pos { return p.packed.sites }

// PackedBlocks returns how many blocks a packed program has.
func (p *Program) PackedBlocks() int { return len(p.packed.offsets) }

// PackBlock packs a block that has its exit, ahead of [Program.Pack]. That leaves nil in its place among the
// blocks, and of the block itself only the ID.
func (p *Program) PackBlock(block *Block) {
	packed := &p.packed
	if missing := len(p.Blocks) - len(packed.offsets); missing > 0 {
		packed.offsets = append(packed.offsets, make([]int, missing)...)
	}
	packed.offsets[block.ID], p.Blocks[block.ID] = len(packed.bytes), nil
	packed.size += block.Size()

	w := blockWriter{packedBlocks: packed, firstTemp: firstTemp(block)}
	w.number(int64(len(block.Instrs)))
	for _, in := range block.Instrs {
		if in.IsStep() {
			packed.sites = append(packed.sites, in.Pos)
		}
		w.instr(in)
	}
	exit := &block.Exit
	w.instr(Instr{Op: Op(exit.Kind), Cond: exit.Cond, A: exit.A, B: exit.B, Offset: int32(len(exit.Cases)), Pos: exit.Pos})
	for _, arm := range exit.Cases {
		w.number(arm.Value)
	}
	for successor := range exit.Successors() {
		w.number(int64(successor.ID - block.ID))
	}
	*block = Block{ID: block.ID}
}

// Inspect returns a block for reading, or a copy of it if it is packed.
func (p *Program) Inspect(id int) *Block {
	if p.Blocks[id] == nil {
		return p.Unpack(id)
	}
	return p.Blocks[id]
}

// Reopen returns a block that can be changed. If it was packed, it no longer is.
func (p *Program) Reopen(id int) *Block {
	if p.Blocks[id] == nil {
		p.Blocks[id] = p.Unpack(id)
		p.packed.size -= p.Blocks[id].Size()
	}
	return p.Blocks[id]
}

// firstTemp returns the lowest number of a block's temporaries.
func firstTemp(block *Block) int {
	first := 1 << indexBits
	for i := range block.Instrs {
		if dst := block.Instrs[i].Dst; dst.Kind() == Temp {
			first = min(first, dst.Index())
		}
	}
	return first
}

type blockWriter struct {
	*packedBlocks
	firstTemp int
	pos       Pos
}

func (w *blockWriter) number(n int64) { w.bytes = binary.AppendVarint(w.bytes, n) }

func (w *blockWriter) instr(in Instr) {
	for _, operand := range [...]*Operand{&in.Dst, &in.A, &in.B, &in.C, &in.D} {
		if operand.Kind() == Temp {
			*operand = TempAt(operand.Index() - w.firstTemp)
			w.temps = max(w.temps, operand.Index()+1)
		}
	}
	pos := in.Pos
	in.Pos = 0
	number, isKnown := w.numbers[in]
	if !isKnown {
		if w.numbers == nil {
			w.numbers = map[Instr]int{}
		}
		number = len(w.forms)
		w.numbers[in], w.forms = number, append(w.forms, in)
	}
	w.number(int64(number))
	w.number(int64(pos - w.pos))
	w.pos = pos
}

// Unpack returns a copy of a packed block. Its successors have only their IDs.
func (p *Program) Unpack(id int) *Block {
	r := blockReader{forms: p.packed.forms, rest: p.packed.bytes[p.packed.offsets[id]:]}
	block := &Block{ID: id, Instrs: make([]Instr, r.number())}
	for i := range block.Instrs {
		block.Instrs[i] = r.instr()
	}
	in, exit := r.instr(), &block.Exit
	*exit = Exit{Kind: ExitKind(in.Op), Cond: in.Cond, A: in.A, B: in.B, Pos: in.Pos, Cases: make([]Case, in.Offset)}
	for i := range exit.Cases {
		exit.Cases[i].Value = r.number()
	}
	if exit.Kind != Switch && exit.EdgeCount() > 0 {
		exit.To = &Block{} // So that its first edge is that.
	}
	for i := range exit.EdgeCount() {
		*exit.Edge(i) = &Block{ID: id + int(r.number())}
	}
	return block
}

type blockReader struct {
	forms []Instr
	rest  []byte
	pos   Pos
}

func (r *blockReader) number() int64 {
	n, size := binary.Varint(r.rest)
	r.rest = r.rest[size:]
	return n
}

func (r *blockReader) instr() Instr {
	in := r.forms[r.number()]
	r.pos += Pos(r.number())
	in.Pos = r.pos
	return in
}
