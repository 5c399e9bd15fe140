package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Module is a program whose hot parts have been taken out as functions.
type Module struct {
	Program   *ir.Program // its blocks are the cold ones, and an empty one for each entry of a function
	Functions []*Function
	Variables []flow.Usage   // the hottest first
	Liveness  *flow.Liveness // of the first of them; nil if there is no function
}

// Extract takes the hot blocks out of a program. The functions are not yet in SSA form.
func Extract(p *ir.Program, loops flow.Loops) *Module {
	m := Unoptimised(p)
	isHot := chooseHot(p, loops)
	if !slices.Contains(isHot, true) {
		return m
	}
	var tracked []ir.Operand
	for _, usage := range m.Variables {
		tracked = append(tracked, usage.Register)
	}
	m.Liveness = flow.FindLiveness(p, tracked)

	e := extractor{Module: m, isHot: isHot, isEntry: make([]bool, len(p.Blocks))}
	for _, blocks := range e.partition() {
		m.Functions = append(m.Functions, e.build(blocks))
	}
	for _, block := range p.Blocks {
		if isHot[block.ID] {
			block.Instrs, block.Exit = nil, ir.Exit{}
		}
	}
	p.SetBlocks(slices.DeleteFunc(p.Blocks, func(block *ir.Block) bool { return isHot[block.ID] && !e.isEntry[block.ID] }))
	return m
}

// Unoptimised returns a module without functions. The blocks must have their depths.
func Unoptimised(p *ir.Program) *Module {
	return &Module{Program: p, Variables: slices.DeleteFunc(flow.Hottest(p), func(usage flow.Usage) bool { return usage.Register.Kind() != ir.Variable })}
}

type extractor struct {
	*Module
	isHot, isEntry []bool // by block ID
}

// staysInside reports whether an edge lies within a function.
func (e *extractor) staysInside(from, to *ir.Block) bool {
	return e.isHot[from.ID] && e.isHot[to.ID] && from.Exit.Kind != ir.Call && (from.Heat == ir.SlowCopy) == (to.Heat == ir.SlowCopy)
}

// partition finds the entries, and groups the hot blocks into the connected components of the edges that stay inside.
func (e *extractor) partition() [][]*ir.Block {
	p := e.Program
	e.isEntry[0] = true
	neighbours := map[*ir.Block][]*ir.Block{}
	for _, block := range p.Blocks {
		for successor := range block.Exit.Successors() {
			if e.staysInside(block, successor) {
				neighbours[block], neighbours[successor] = append(neighbours[block], successor), append(neighbours[successor], block)
			} else {
				e.isEntry[successor.ID] = true
			}
		}
	}
	var components [][]*ir.Block
	isGrouped := make([]bool, len(p.Blocks))
	for _, start := range p.Blocks {
		if !e.isHot[start.ID] || isGrouped[start.ID] {
			continue
		}
		isGrouped[start.ID] = true
		component := []*ir.Block{start}
		for i := 0; i < len(component); i++ {
			for _, neighbour := range neighbours[component[i]] {
				if !isGrouped[neighbour.ID] {
					isGrouped[neighbour.ID], component = true, append(component, neighbour)
				}
			}
		}
		components = append(components, component)
	}
	return components
}

// builder makes one function. Each tracked variable gets a temporary that stands for it inside, and that is
// assigned as often as the variable was.
type builder struct {
	*extractor
	f       *Function
	blocks  map[*ir.Block]*Block
	exits   map[*ir.Block]*Block // by the block outside that they lead to
	temps   map[ir.Operand]ir.Operand
	touched flow.Set
}

func (e *extractor) build(originals []*ir.Block) *Function {
	f := &Function{Program: e.Program}
	if originals[0].Heat == ir.SlowCopy {
		f.Heat = ir.SlowCopy
	}
	b := builder{extractor: e, f: f, blocks: map[*ir.Block]*Block{}, exits: map[*ir.Block]*Block{}, temps: map[ir.Operand]ir.Operand{}}
	root := f.newBlock(&Block{})
	for _, original := range originals {
		block := f.newBlock(&Block{Depth: original.Depth, IsRare: original.Heat == ir.Rare, Exit: original.Exit})
		b.blocks[original] = block
		b.translate(block, original)
	}
	for _, original := range originals {
		if e.isEntry[original.ID] {
			b.enter(root, original)
		}
		b.connectExit(original)
	}
	if tape := e.Program.Tape; tape != nil {
		f.pointer = b.temps[tape.Pointer]
	}
	return f
}

func (b *builder) temp(operand ir.Operand) ir.Operand {
	if b.temps[operand] == ir.None {
		b.temps[operand] = b.f.newTemp()
		b.touched |= b.Liveness.SetOf(operand)
	}
	return b.temps[operand]
}

func (b *builder) hasTemp(operand ir.Operand) bool {
	return isTemp(operand) || b.Liveness.SetOf(operand) != 0
}

// translate copies a block's instructions, with a load or a store of its own for each operand that stays in memory.
func (b *builder) translate(block *Block, original *ir.Block) {
	p := b.Program
	read := func(operand *ir.Operand, pos ir.Pos) {
		switch {
		case b.hasTemp(*operand):
			*operand = b.temp(*operand)
		case operand.Kind() == ir.Cell:
			*operand = b.f.emit(block, ir.Instr{Op: ir.LoadUnchecked, A: p.Const(int64(operand.Index())), Pos: pos})
		case operand.Kind() == ir.Variable:
			*operand = b.f.emit(block, ir.Instr{Op: ir.Move, A: *operand, Pos: pos})
		}
	}
	block.Instrs = make([]ir.Instr, 0, len(original.Instrs))
	for _, in := range original.Instrs {
		for _, input := range in.Inputs() {
			read(input, in.Pos)
		}
		if in.Op.AccessesMemory() && p.Memories[in.Ref].IsTrusted {
			in.Op = unchecked(in.Op)
		}
		switch dst := in.Dst; {
		case dst == ir.None:
		case b.hasTemp(dst):
			in.Dst = b.temp(dst)
		case dst.Kind() == ir.Cell:
			in = ir.Instr{Op: ir.StoreUnchecked, A: p.Const(int64(dst.Index())), B: b.f.emit(block, in), Pos: in.Pos}
		default:
			in = ir.Instr{Op: ir.Move, Dst: dst, A: b.f.emit(block, in), Pos: in.Pos}
		}
		block.Instrs = append(block.Instrs, in)
	}
	if exit := original.Exit; exit.IsChoice() {
		read(&exit.A, exit.Pos)
		read(&exit.B, exit.Pos)
		exit.To, exit.Next, exit.Cases = nil, nil, slices.Clone(exit.Cases)
		block.Exit = exit
	}
}

func unchecked(access ir.Op) ir.Op {
	if access.Loads() {
		return ir.LoadUnchecked
	}
	return ir.StoreUnchecked
}

func (b *builder) enter(root *Block, original *ir.Block) {
	start := b.blocks[original]
	entry, reads := b.f.newBlock(start), b.f.newBlock(start)
	entry.Entry, entry.Live = original, b.Liveness.In[original.ID]
	for bit := range (entry.Live & b.touched).Members() {
		variable := b.Liveness.Tracked[bit]
		reads.Instrs = append(reads.Instrs, ir.Instr{Op: ir.Move, Dst: b.temp(variable), A: variable, Pos: start.Exit.Pos})
	}
	connect(root, entry)
	connect(entry, reads)
	connect(reads, start)
}

// leave returns a block that writes the live variables, and then takes an exit of the program's.
func (b *builder) leave(from *Block, exit ir.Exit, live flow.Set) *Block {
	writes, last := b.f.newBlock(from), b.f.newBlock(from)
	for bit := range (live & b.touched).Members() {
		variable := b.Liveness.Tracked[bit]
		writes.Instrs = append(writes.Instrs, ir.Instr{Op: ir.Move, Dst: variable, A: b.temp(variable), Pos: exit.Pos})
	}
	last.Exit, last.Live = exit, live
	connect(writes, last)
	return writes
}

func (b *builder) connectExit(original *ir.Block) {
	block, exit := b.blocks[original], &original.Exit
	if !exit.IsChoice() && exit.Kind != ir.Jump {
		connect(block, b.leave(block, *exit, b.Liveness.Out[original.ID]))
		return
	}
	for successor := range exit.Successors() {
		target := b.blocks[successor]
		if !b.staysInside(original, successor) {
			if b.exits[successor] == nil {
				like := &Block{Depth: min(block.Depth, successor.Depth), IsRare: successor.Heat > b.f.Heat}
				b.exits[successor] = b.leave(like, ir.Exit{Kind: ir.Jump, To: successor, Pos: exit.Pos}, b.Liveness.In[successor.ID])
			}
			target = b.exits[successor]
		}
		if exit.IsChoice() {
			edge := b.f.newBlock(block)
			edge.Depth, edge.IsRare = min(block.Depth, target.Depth), block.IsRare || target.IsRare
			connect(edge, target)
			target = edge
		}
		connect(block, target)
	}
}
