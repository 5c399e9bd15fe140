package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Label is a place in the code. Jumps and calls may name it before it is placed.
type Label struct {
	owner *Builder
	block *ir.Block
}

// NewLabel returns a label that is yet to be placed.
func (b *Builder) NewLabel() Label {
	b.checkOpen()
	return Label{owner: b, block: b.newBlock()}
}

func (b *Builder) newBlock() *ir.Block {
	b.graph.nodes = append(b.graph.nodes, node{})
	return b.program.NewBlock()
}

func (b *Builder) blockOf(label Label) *ir.Block {
	b.checkOpen()
	b.checkOwns(label.owner, "label")
	return label.block
}

// Place puts a label here. The code before it runs on into it.
func (b *Builder) Place(label Label) {
	block := b.blockOf(label)
	b.checkNotKeeping()
	if b.graph.nodes[block.ID].isPlaced {
		refuse("the label has already been placed")
	}
	if b.code.Block != nil {
		b.Jump(label)
	}
	b.enter(block)
}

func (b *Builder) enter(block *ir.Block) {
	b.code.Block, b.graph.nodes[block.ID].isPlaced = block, true
}

// leave ends the current block.
func (b *Builder) leave(exit ir.Exit) {
	code := b.current()
	if exit.Kind != ir.Call {
		b.checkNotKeeping()
	}
	b.flushStacks()
	code.End(exit)
	b.graph.end(code.Block)
	if b.purpose == ForDebugger {
		b.program.PackBlock(code.Block)
	}
	code.Block = nil
	b.epoch++
}

// Jump goes on at a label.
func (b *Builder) Jump(to Label) { b.leave(ir.Exit{Kind: ir.Jump, To: b.blockOf(to)}) }

// JumpIf goes on at a label if x cond y.
func (b *Builder) JumpIf(x Value, cond Cond, y Value, to Label) {
	next := b.NewLabel()
	b.Branch(x, cond, y, to, next)
	b.Place(next)
}

// Branch goes on at then if x cond y, and else at otherwise.
func (b *Builder) Branch(x Value, cond Cond, y Value, then, otherwise Label) {
	b.leave(ir.Exit{Kind: ir.Branch, Cond: cond.lower(), A: b.use(x), B: b.use(y), To: b.blockOf(then), Next: b.blockOf(otherwise)})
}

// Switch is a computed jump: it goes on at the label that cases has for a value, and else at otherwise.
func (b *Builder) Switch(value Value, cases map[int64]Label, otherwise Label) {
	exit := ir.Exit{Kind: ir.Switch, A: b.use(value), Next: b.blockOf(otherwise), Cases: make([]ir.Case, 0, len(cases))}
	for number, label := range cases {
		exit.Cases = append(exit.Cases, ir.Case{Value: number, To: b.blockOf(label)})
	}
	b.leave(exit)
}

// Call goes on at a label, and comes back here at the matching [Builder.Return]. Only the memory limit bounds
// the calls in progress. For a computed call, call a label at which a [Builder.Switch] stands.
func (b *Builder) Call(routine Label) {
	callee, next := b.blockOf(routine), b.newBlock()
	b.leave(ir.Exit{Kind: ir.Call, To: callee, Next: next})
	b.enter(next)
}

// Return goes back to the latest call; see [Builder.StrayReturn].
func (b *Builder) Return() { b.leave(ir.Exit{Kind: ir.Return}) }

// Halt ends the run.
func (b *Builder) Halt() { b.leave(ir.Exit{Kind: ir.Halt}) }

// Keep saves values on the call stack while the code of calls runs, which may make calls but has no label,
// jump or Instruction. Each value is then replaced by a result with the number that it had before.
func (b *Builder) Keep(calls func(), values ...*Value) {
	if calls == nil || slices.Contains(values, nil) {
		refuse("an operand is nil")
	}
	var saved []Value
	for _, value := range values {
		if saved = append(saved, *value); b.use(*value).IsRegister() {
			b.emit(ir.Instr{Op: ir.Push, A: value.operand})
			b.hasKept = true
		}
	}
	b.keeping++
	calls()
	b.keeping--
	for i, value := range slices.Backward(saved) {
		if value.operand.IsRegister() {
			value = b.result(value.typ, ir.Instr{Op: ir.Pop})
		}
		*values[i] = value
	}
}

// checkNotKeeping refuses what could part a push on the call stack from its pop.
func (b *Builder) checkNotKeeping() {
	if b.keeping > 0 {
		refuse("it is called inside Builder.Keep")
	}
}

// Tick counts a step, which is what --max-steps bounds. A front end need not call it: each loop and each
// call that would pass no Tick counts a step by itself.
func (b *Builder) Tick() {
	b.flushStacks()
	b.current().Tick()
}

// checkLabels refuses a jump to a label that was never placed.
func (b *Builder) checkLabels() {
	if !slices.ContainsFunc(b.graph.nodes, func(n node) bool { return n.isTarget && !n.isPlaced }) {
		return
	}
	for id := range b.graph.nodes {
		exit := &b.program.Inspect(id).Exit
		for target := range exit.Successors() {
			if !b.graph.nodes[target.ID].isPlaced {
				calls := [...]string{ir.Jump: "Jump", ir.Branch: "JumpIf or Branch", ir.Switch: "Switch", ir.Call: "Call"}
				b.code.Pos = exit.Pos
				panic(abort{misuse("builder.Builder."+calls[exit.Kind], "its label is never placed")})
			}
		}
	}
}
