package ssa

import (
	"cmp"
	"maps"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Scalar promotion keeps the hottest elements of the tape in temporaries, through a loop in which the pointer
// stands still. It runs before SSA construction, while the pointer is still one name.
//
//	loop: tape[p+1] += 3; tape[p] += -1; t0 = tape[p]
//	=>
//	x = tape[p+1]; y = tape[p]; loop: x = u8(x + 3); y = u8(y - 1); t0 = y; after: tape[p+1] = x; tape[p] = y

// maxPromotedElements leaves some registers for what the loop computes.
const maxPromotedElements = 7

func promoteTape(f *Function) {
	isPromoted := make([]bool, len(f.Loops)) // by ID: the loop or one around it
	for _, loop := range f.Loops {
		isPromoted[loop.ID] = loop.Parent != nil && isPromoted[loop.Parent.ID]
		if isPromoted[loop.ID] || f.pointer == ir.None {
			continue
		}
		if offsets := f.hottestElements(loop); len(offsets) > 0 {
			f.promoteElements(loop, offsets)
			isPromoted[loop.ID] = true
			f.Program.Remark("tape promotion")
		}
	}
}

// hottestElements returns the offsets of the elements to promote, if nothing in the loop can reach them otherwise.
func (f *Function) hottestElements(loop *Loop) []int32 {
	weights := map[int32]float64{}
	for _, block := range loop.blocks {
		weight := block.Weight()
		if block.Loop == loop && !block.dominates(loop.latch) {
			weight /= 2
		}
		for i := range block.Instrs {
			switch in := &block.Instrs[i]; {
			case in.Dst == f.pointer, in.Op == ir.Seek, f.writesAnything(in), in.Op.AccessesTape() && in.A != f.pointer:
				return nil
			case in.Op.AccessesTape() && int64(magnitude(int64(in.Offset))) <= f.Program.Tape.Margin:
				weights[in.Offset] += weight
			}
		}
	}
	// An element must be worth the load before the loop and the store after it.
	maps.DeleteFunc(weights, func(_ int32, weight float64) bool { return weight < loop.header.Weight() })
	offsets := slices.SortedFunc(maps.Keys(weights), func(x, y int32) int {
		return cmp.Or(cmp.Compare(weights[y], weights[x]), cmp.Compare(x, y))
	})
	return offsets[:min(len(offsets), maxPromotedElements)]
}

func (f *Function) promoteElements(loop *Loop, offsets []int32) {
	pos, elementType := loop.header.Exit.Pos, f.Program.Tape.Type
	names := map[int32]ir.Operand{}
	for _, offset := range offsets {
		names[offset] = f.emit(loop.preheader, ir.Instr{Op: ir.Peek, A: f.pointer, Offset: offset, Pos: pos})
	}
	isWritten := map[int32]bool{}
	for _, block := range loop.blocks {
		original := block.Instrs
		block.Instrs = nil
		for _, in := range original {
			switch name := names[in.Offset]; {
			case !in.Op.AccessesTape() || name == ir.None:
			case in.Op == ir.Peek:
				in.BecomeMove(name)
			default:
				isWritten[in.Offset] = true
				if in.Op == ir.Bump {
					in.B = f.emit(block, ir.Instr{Op: ir.Add, A: name, B: in.B, Pos: in.Pos})
				}
				in = ir.Instr{Op: ir.Wrap, Type: elementType, Dst: name, A: in.B, Pos: in.Pos}
			}
			block.Instrs = append(block.Instrs, in)
		}
	}

	var stores []ir.Instr
	for _, offset := range offsets {
		if isWritten[offset] {
			stores = append(stores, ir.Instr{Op: ir.Poke, A: f.pointer, Offset: offset, B: names[offset], Pos: pos})
		}
	}
	for _, block := range loop.blocks {
		for _, succ := range block.Succs {
			if !loop.contains(succ) {
				succ.Instrs = slices.Concat(stores, succ.Instrs)
			}
		}
	}
}
