package vm

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/system/console"
)

// code is a program linked to one machine.
type code struct {
	machine *machine.Machine
	instrs  []instr
	origins []origin  // by index
	starts  []int32   // by block ID
	tables  [][]int32 // for each opSwitchDense, where its cases start

	// Where cell 0 and the tape were at the time of linking.
	cells *int64
	tape  machine.Span
	safe  machine.Span // the addresses that the tape need not grow for

	window        console.Window
	read, written int // of the window

	discard int64 // for a result that nothing reads

	// Only a traced run has the rest.
	stepsLeft  int64    // how many may pass unseen
	leastDepth int      // of those
	calls      []ir.Pos // the sites of those in progress; the machine's stack has saved values between them
	returnTo   int64    // the block that the last opLeave led to
}

// origin is what an instruction was made from, for its slow path.
type origin struct {
	instr, tick *ir.Instr
	pos         ir.Pos
}

func newCode(m *machine.Machine) *code {
	c := &code{machine: m, starts: make([]int32, len(m.Program.Blocks))}
	c.link()
	return c
}

// hasMoved reports whether the cells or the tape have grown since the code was linked.
func (c *code) hasMoved() bool {
	cells, tape := c.placement()
	return cells != c.cells || tape != c.tape
}

func (c *code) placement() (cells *int64, tape machine.Span) {
	if c.machine.Program.Cells > 0 {
		cells = c.machine.Place(ir.CellAt(0))
	}
	if declared := c.machine.Program.Tape; declared != nil {
		low, high := c.machine.Tape.Bounds()
		tape = machine.Span{Start: low - declared.Margin, Length: uint64(high - low + 1 + 2*declared.Margin)}
		c.safe = machine.Span{Start: low, Length: uint64(high - low + 1)}
	}
	return cells, tape
}

// linker translates the blocks.
type linker struct {
	*code
	program *ir.Program
	tick    *ir.Instr // waits for an instruction to carry it
	jumps   []jump
}

// jump is where an instruction leads, until all blocks have their places.
type jump struct {
	index         int
	to, otherwise *ir.Block
}

func (c *code) link() {
	l := linker{code: c, program: c.machine.Program}
	c.cells, c.tape = c.placement()
	if c.instrs == nil {
		size := l.program.Size() // Nearly always enough, and pages that stay untouched cost nothing.
		c.instrs, c.origins = make([]instr, 0, size+1), make([]origin, 0, size+1)
	}
	c.instrs, c.origins, c.tables = c.instrs[:0], c.origins[:0], nil
	for _, block := range l.program.Blocks {
		c.starts[block.ID] = int32(len(c.instrs))
		l.block(block)
	}
	l.emit(instr{op: opHalt}, origin{})

	for _, j := range l.jumps {
		if c.instrs[j.index].to = c.startOf(j.to); j.otherwise != nil {
			c.instrs[j.index].otherwise = c.startOf(j.otherwise)
		}
	}
	for _, table := range c.tables {
		for i, id := range table {
			table[i] = c.starts[id]
		}
	}
	pairUp(c.instrs)
}

func (c *code) startOf(block *ir.Block) *instr { return &c.instrs[c.starts[block.ID]] }

func (l *linker) block(block *ir.Block) {
	instrs, test := withoutTapeTest(block, l.program)
	for len(instrs) > 0 {
		if instrs[0].Op == ir.Tick {
			l.flushTick()
			l.tick, instrs = &instrs[0], instrs[1:]
		} else {
			instrs = instrs[l.translate(instrs):]
		}
	}
	if test != nil {
		l.tapeTest(test, &block.Exit)
	} else {
		l.exit(block, block.ID+1)
	}
	l.flushTick()
}

func (l *linker) emit(in instr, from origin) {
	from.tick, l.tick = l.tick, nil
	if from.tick != nil {
		in.ticks = uint8(from.tick.Steps())
	}
	in.index = int32(len(l.instrs))
	l.instrs, l.origins = append(l.instrs, in), append(l.origins, from)
}

func (l *linker) flushTick() {
	if l.tick != nil {
		l.emit(instr{op: opNothing}, origin{})
	}
}

var zero int64

func (l *linker) input(operand ir.Operand) *int64 {
	if operand == ir.None {
		return &zero
	}
	return l.machine.Place(operand)
}
