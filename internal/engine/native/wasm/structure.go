package wasm

import (
	"math"
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

// Control flow in WebAssembly is structured: a branch leads to the end of a block around it, or to the start of a loop
// around it. So a function, and each loop, starts by opening a block for each place that lies directly in it.
//
// Nothing can branch into a loop. Control that seeks an entry goes through the start of each loop around it, with the
// entry's number in a local, which is 0 on any other way there. The loops thus stay loops for the browser's optimiser,
// at the price of one test in each turn.
//
//	loop
//	  block block block                   one for each place
//	    if sought != 0: load registers, and branch to the place, or to the inner loop that has it
//	  end   first IR block, up to its tick; if fuel < 0: store registers, and return
//	  end   the rest of it
//	  end   second IR block
//	end
//
// A register is loaded as far inside as can be. It would otherwise look live all around the outer loops.

// labels are those of one region.
type labels struct {
	before  []bin.Label // by block: the way forward to it, or to the loop that it heads
	again   []bin.Label // by block: the way back to it
	entries []bin.Label
	returns bin.Label // the way back to the start of the function
}

func (c *compiler) emitRegion(r region) {
	c.startFunction(r)
	c.entry = c.blocks[r.start].firstEntry
	c.labels = labels{before: c.newLabels(r.end - r.start), again: c.newLabels(r.end - r.start), entries: c.newLabels(c.blocks[r.end-1].endEntry - c.entry)}

	hasReturn := slices.ContainsFunc(c.blocksOf(r), func(block *ir.Block) bool { return block.Exit.Kind == ir.Return })
	if hasReturn {
		c.returns = c.Loop(c.NewLabel())
	}
	arms, live := c.openPlaces(r, noLoop)
	if hasReturn {
		c.dispatchReturn()
	}
	c.reload(live)
	c.choose(sought, arms, true)
	c.emitPlaces(r, noLoop)
	if hasReturn {
		c.End()
	}
	c.Op(bin.Unreachable)
}

func (c *compiler) newLabels(count int32) []bin.Label {
	labels := make([]bin.Label, count)
	for i := range labels {
		labels[i] = c.NewLabel()
	}
	return labels
}

func (c *compiler) labelBefore(id int32) bin.Label { return c.before[id-c.region.start] }

func (c *compiler) labelOfEntry(entry int32) bin.Label {
	return c.entries[entry-c.blocks[c.region.start].firstEntry]
}

// isInnerLoop reports whether a block that lies directly in a loop, or in none, heads another.
func (c *compiler) isInnerLoop(id, header int32) bool {
	return id != header && c.blocks[id].loopEnd != 0
}

// next returns the block that follows one which lies directly in a loop, past any inner loop.
func (c *compiler) next(id, header int32) int32 {
	if id == header {
		return id + 1
	}
	return c.after(id)
}

// expectedAt returns the registers that have to be in their locals whenever control comes to the start of a loop.
func (c *compiler) expectedAt(header int32) flow.Set {
	return c.liveIn(c.program.Blocks[header]) | c.blocks[header].carried
}

// openPlaces opens the blocks for a loop or a region. It returns the way to each entry, and what is live at the end of any.
func (c *compiler) openPlaces(stretch region, header int32) (arms []arm, live flow.Set) {
	var places []bin.Label
	for id := stretch.start; id < stretch.end; id = c.next(id, header) {
		planned := &c.blocks[id]
		if id != header {
			places = append(places, c.labelBefore(id))
		}
		if c.isInnerLoop(id, header) {
			if planned.firstEntry < c.blocks[planned.loopEnd-1].endEntry {
				arms, live = append(arms, arm{from: int64(planned.firstEntry), to: c.labelBefore(id)}), live|c.expectedAt(id)
			}
			continue
		}
		live |= c.liveAtEntries(c.program.Blocks[id])
		for entry := planned.firstEntry; entry < planned.endEntry; entry++ {
			places, arms = append(places, c.labelOfEntry(entry)), append(arms, arm{from: int64(entry), to: c.labelOfEntry(entry)})
		}
	}
	for _, place := range slices.Backward(places) {
		c.Block(place)
	}
	return arms, live
}

// emitPlaces emits the blocks of a loop or a region, and closes what openPlaces has opened.
func (c *compiler) emitPlaces(stretch region, header int32) {
	for id := stretch.start; id < stretch.end; id = c.next(id, header) {
		if id != header {
			c.End()
		}
		if c.isInnerLoop(id, header) {
			c.emitLoop(id)
			continue
		}
		if c.blocks[id].isEntry {
			c.placeEntry()
		}
		c.emitBlock(c.program.Blocks[id])
	}
}

// placeEntry puts the next entry here.
func (c *compiler) placeEntry() {
	c.End()
	c.entry++
}

func (c *compiler) emitLoop(header int32) {
	stretch := region{start: header, end: c.blocks[header].loopEnd}
	c.Loop(c.again[header-c.region.start])
	if arms, live := c.openPlaces(stretch, header); len(arms) > 0 {
		odds := bin.Unlikely
		if c.blocks[header].isCarried {
			odds = bin.Even
		}
		c.Get(sought)
		c.with(bin.I64Ne, 0)
		c.If(odds)
		c.reload(live &^ c.expectedAt(header))
		c.choose(sought, arms, true)
		c.End()
	}
	c.emitPlaces(stretch, header)
	c.End()
}

// dispatchReturn takes over when a Return has come back to the start of the function, with its entry in the scratch local.
func (c *compiler) dispatchReturn() {
	c.Get(sought)
	c.Op(bin.I64Eqz)
	c.If(bin.Even)
	c.Get(c.scratch)
	c.Set(sought)

	elsewhere := c.Block(c.NewLabel())
	var arms []arm
	var live flow.Set
	for _, block := range c.blocksOf(c.region) {
		switch entry := c.blocks[block.ID].endEntry - 1; block.Exit.Kind {
		case ir.Call:
			arms = append(arms, arm{from: int64(entry), to: c.wayToEntry(entry, int32(block.ID), c.region.start-1)})
		case ir.Return:
			live = c.liveness.Out[block.ID] | c.kept
		}
	}
	if c.callingRegions > 1 || len(arms) == 0 {
		end := arm{from: int64(c.blocks[c.region.end-1].endEntry), to: elsewhere}
		arms = slices.Concat([]arm{{from: math.MinInt64, to: elsewhere}}, arms, []arm{end})
	}
	c.choose(sought, arms, true)
	c.End()

	c.save(live)
	c.Get(sought)
	c.Op(bin.Return)
	c.End()
}

// wayToEntry returns where control turns that comes from an earlier block, and seeks an entry of another.
func (c *compiler) wayToEntry(entry, id, from int32) bin.Label {
	way := c.labelOfEntry(entry)
	for ; id > from; id = c.blocks[id].enclosing {
		if c.blocks[id].loopEnd != 0 {
			way = c.labelBefore(id)
		}
	}
	return way
}
