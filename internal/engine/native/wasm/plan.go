package wasm

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// An entry's number is that of its region, followed by its place among the entries there, counted from 1.
const (
	entryBits  = 16
	maxRegions = 1<<(31-entryBits) - 1
)

const noLoop = -1

// plan is the regions of a program, the loops within them, and their entries.
//
// A loop here is a stretch of blocks, from the target of a backward branch to the last such branch. Stretches are made
// longer until they nest. That suits any graph: a branch into the middle of one is a side entry.
type plan struct {
	program  *ir.Program
	regions  []region
	blocks   []blockPlan // by ID
	liveness *flow.Liveness
	kept     flow.Set // the registers that count as live everywhere

	callingRegions int // how many have a call
}

type blockPlan struct {
	loopEnd   int32 // the first block after the loop that this one heads, or 0
	enclosing int32 // the header of the innermost loop around it, its own aside

	isEntry              bool
	firstEntry, endEntry int32 // the entries of the block: its start if that is one, and then those within it

	// carried is the registers that control brings along in their locals when it seeks an entry of this block, or of the
	// loop that it heads: for a side entry or a return.
	carried   flow.Set
	isCarried bool // there is such an entry
}

func newPlan(program *ir.Program) *plan {
	splitLargeBlocks(program)
	p := &plan{program: program, regions: cutIntoRegions(program, orderByLoops(program))}
	p.blocks, p.liveness = make([]blockPlan, len(program.Blocks)), flow.FindRegisterLiveness(program, Registers)
	if program.KeepsVariables {
		p.kept = 1<<len(program.Pinned) - 1
	}
	p.blocks[0].isEntry = true
	for _, r := range p.regions {
		p.findLoops(r)
		p.findEntries(r)
	}
	for index, r := range p.regions {
		p.numberEntries(r, int32(index)<<entryBits+1)
		if slices.ContainsFunc(p.blocksOf(r), func(block *ir.Block) bool { return block.Exit.Kind == ir.Call }) {
			p.callingRegions++
		}
	}
	return p
}

func (p *plan) blocksOf(r region) []*ir.Block { return p.program.Blocks[r.start:r.end] }

func (p *plan) findLoops(r region) {
	for _, block := range p.blocksOf(r) {
		p.blocks[block.ID].enclosing = noLoop
		for successor := range block.Exit.Successors() {
			if r.contains(successor) && successor.ID <= block.ID {
				p.blocks[successor.ID].loopEnd = int32(block.ID) + 1
			}
		}
	}
	for header := r.end - 1; header >= r.start; header-- {
		end := &p.blocks[header].loopEnd
		for id := header + 1; id < *end; id = p.after(id) {
			p.blocks[id].enclosing, *end = header, max(*end, p.blocks[id].loopEnd)
		}
	}
}

// after returns the block that follows one, or the loop that it heads.
func (p *plan) after(id int32) int32 { return max(id+1, p.blocks[id].loopEnd) }

// isSideEntry reports whether an edge within a region passes the header of a loop that it leads into.
func (p *plan) isSideEntry(from, to *ir.Block) bool {
	return p.blocks[to.ID].enclosing > int32(from.ID)
}

func (p *plan) findEntries(r region) {
	for _, block := range p.blocksOf(r) {
		if block.Exit.Kind == ir.Call {
			p.blocks[block.ID].carry(p.liveIn(block.Exit.Next))
		}
		for successor := range block.Exit.Successors() {
			switch target := &p.blocks[successor.ID]; {
			case !r.contains(successor):
				target.isEntry = true
			case p.isSideEntry(block, successor):
				target.isEntry = true
				target.carry(p.liveIn(successor))
			}
		}
	}
	for _, inner := range slices.Backward(p.blocks[r.start:r.end]) {
		if inner.isCarried && inner.enclosing != noLoop {
			p.blocks[inner.enclosing].carry(inner.carried)
		}
	}
}

func (b *blockPlan) carry(registers flow.Set) { b.carried, b.isCarried = b.carried|registers, true }

func (p *plan) numberEntries(r region, next int32) {
	for _, block := range p.blocksOf(r) {
		planned := &p.blocks[block.ID]
		planned.firstEntry = next
		if planned.isEntry {
			next++
		}
		for i := range block.Instrs {
			if resumes(p.program, &block.Instrs[i]) {
				next++
			}
		}
		switch block.Exit.Kind {
		case ir.Call:
			next += 2 // after the test of the stack, and after the call
		case ir.Return:
			next++
		}
		planned.endEntry = next
	}
}

func (p *plan) liveIn(block *ir.Block) flow.Set { return p.liveness.In[block.ID] | p.kept }

// liveThrough returns the registers that are live before each instruction of a block, and before its exit. It reuses a buffer.
func (p *plan) liveThrough(block *ir.Block, buffer []flow.Set) []flow.Set {
	l, live := p.liveness, slices.Grow(buffer[:0], block.Size())[:block.Size()]
	live[len(block.Instrs)] = l.Out[block.ID] | l.SetOf(block.Exit.A) | l.SetOf(block.Exit.B) | p.kept
	for i := len(block.Instrs) - 1; i >= 0; i-- {
		in := &block.Instrs[i]
		live[i] = live[i+1]&^l.SetOf(in.Dst) | l.ReadBy(in) | p.kept
	}
	return live
}

// liveAtEntries returns the registers that are live at any entry of a block.
func (c *compiler) liveAtEntries(block *ir.Block) (live flow.Set) {
	c.live = c.liveThrough(block, c.live)
	if c.blocks[block.ID].isEntry {
		live = c.live[0]
	}
	for i := range block.Instrs {
		if resumes(c.program, &block.Instrs[i]) {
			live |= c.live[i+1] | c.liveness.ReadBy(&block.Instrs[i]) // A Push resumes before it has read.
		}
	}
	if kind := block.Exit.Kind; kind == ir.Call || kind == ir.Return {
		live |= c.live[len(block.Instrs)]
	}
	if block.Exit.Kind == ir.Call {
		live |= c.liveIn(block.Exit.Next)
	}
	return live
}
