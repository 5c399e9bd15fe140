package ssa

import "slices"

// Loop is a natural loop: a header, and the blocks that lead back to it without passing it.
type Loop struct {
	ID     int // its index in Function.Loops
	Parent *Loop
	header *Block
	blocks []*Block // with those of inner loops, in reverse postorder

	// If the header has exactly one way in and one way back, these are the blocks that they come from.
	preheader, latch *Block

	hasInner bool
}

// contains reports whether a block lies in the loop. A nil block lies in none.
func (l *Loop) contains(block *Block) bool {
	if block == nil {
		return false
	}
	inner := block.Loop
	for inner != nil && inner.ID > l.ID {
		inner = inner.Parent
	}
	return inner == l
}

func (l *Loop) size() (size int) {
	for _, block := range l.blocks {
		size += len(block.Phis) + len(block.Instrs) + 1
	}
	return size
}

// findLoops goes through the headers from the outside in, so each block ends up with its innermost loop.
func (f *Function) findLoops() {
	f.Loops = nil
	for _, block := range f.Blocks {
		block.Loop = nil
	}
	var worklist []*Block
	for _, header := range f.Blocks {
		for _, pred := range header.Preds {
			if header.dominates(pred) {
				worklist = append(worklist, pred)
			}
		}
		if len(worklist) == 0 {
			continue
		}
		loop := &Loop{ID: len(f.Loops), Parent: header.Loop, header: header}
		if len(worklist) == 1 && len(header.Preds) == 2 {
			loop.latch = worklist[0]
			loop.preheader = header.Preds[1-header.PredIndex(loop.latch)]
		}
		if loop.Parent != nil {
			loop.Parent.hasInner = true
		}
		f.Loops, header.Loop = append(f.Loops, loop), loop
		for len(worklist) > 0 {
			block := worklist[len(worklist)-1]
			worklist = worklist[:len(worklist)-1]
			if block.Loop != loop {
				block.Loop, worklist = loop, append(worklist, block.Preds...)
			}
		}
	}
	for _, block := range f.Blocks {
		for loop := block.Loop; loop != nil; loop = loop.Parent {
			loop.blocks = append(loop.blocks, block)
		}
	}
}

// canonicaliseLoops gives each loop a preheader and a single latch. There must be no phis yet.
func canonicaliseLoops(f *Function) {
	f.analyse()
	for _, loop := range f.Loops {
		header := loop.header
		preheader, latch := f.newBlock(header), f.newBlock(header)
		preheader.Depth = max(header.Depth-1, 0)
		preds := header.Preds
		header.Preds = nil
		for _, pred := range preds {
			through := preheader
			if header.dominates(pred) {
				through = latch
			}
			pred.Succs[slices.Index(pred.Succs, header)], through.Preds = through, append(through.Preds, pred)
		}
		connect(preheader, header)
		connect(latch, header)
	}
	f.analyse()
}
