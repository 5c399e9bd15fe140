// Package wasm lowers a finished IR program to a WebAssembly module, which works in the memory of the Go program.
//
// The program is cut into regions, each of which becomes a function (regions.go). A browser optimises a function
// once it has run for a while, and uses the result only from the next call on; that comes with the next slice of fuel.
//
// WebAssembly has no jump to an address. So each place that is reached other than by a plain branch is an entry, with
// a number: where a site resumes, where a call returns, and a block that another region leads to. The numbers take the
// place of addresses in package abi, and on the machine's call stack. structure.go finds the way from a number to its place.
//
// A region's function takes the frame and an entry. It keeps the first temporaries in locals, and returns the entry of
// another region, or the complement of a site's number. The exported function calls the regions until it gets a site.
package wasm

import (
	"errors"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

// The names by which the module imports its memory, and exports the way in. That takes the address of the frame.
const (
	MemoryModule = "go"
	MemoryName   = "memory"
	ExportName   = "run"
)

// Registers is how many temporaries lie in locals. The browser allocates the processor's registers once more.
const Registers = 24

// maxCodeBytes keeps a module, which exists in several copies while it is loaded, well within a page's memory.
const maxCodeBytes = 256 << 20

// ErrTooLarge reports a program that a browser should not be asked to compile.
var ErrTooLarge = errors.New("the program is too large for WebAssembly")

// CheckSize returns [ErrTooLarge] for a program whose code is likely to pass the limit. That only spares the optimiser
// its work: [Compile] has the last word.
func CheckSize(program *ir.Program) error {
	const usualBytes = 32
	if program.Size() > maxCodeBytes/usualBytes {
		return ErrTooLarge
	}
	return nil
}

// The signatures of the module, and the parameters of its functions.
const (
	driverSignature = iota
	regionSignature
)

const (
	frame  bin.Local = iota
	sought           // the entry that control is on its way to; see structure.go
)

// compiler holds what concerns the whole program.
type compiler struct {
	bin.Code // the body of the current function
	*plan
	function
	prologue bin.Code
	sites    []abi.Site
	calls    []abi.Call

	block *ir.Block  // the current one
	index int        // of the current instruction in it
	live  []flow.Set // by index: the registers that are live before it
	entry int32      // the next one to be placed
}

// Compile translates a program that has been allocated for [Registers]. It splits and reorders the blocks.
func Compile(program *ir.Program) (*abi.Code, error) {
	c := &compiler{plan: newPlan(program)}
	if len(c.regions) > maxRegions {
		return nil, ErrTooLarge
	}
	module := bin.Module{
		MemoryModule: MemoryModule, MemoryName: MemoryName, ExportName: ExportName,
		Signatures: []bin.Signature{
			driverSignature: {Params: []bin.Type{bin.I32}},
			regionSignature: {Params: []bin.Type{bin.I32, bin.I64}, Results: []bin.Type{bin.I64}},
		},
	}
	c.emitDriver()
	module.AddFunction(driverSignature, []bin.Type{bin.I64}, &c.Code)
	for _, r := range c.regions {
		c.emitRegion(r)
		module.AddFunction(regionSignature, c.locals, &c.prologue, &c.Code)
		if module.Len() > maxCodeBytes {
			return nil, ErrTooLarge
		}
	}
	return &abi.Code{Bytes: module.Finish(), Start: c.blocks[0].firstEntry, Sites: c.sites, Calls: c.calls}, nil
}

func (c *compiler) emitDriver() {
	c.loadWord(abi.Resume)
	c.Set(sought)
	again := c.Loop(c.NewLabel())
	c.Get(frame)
	c.Get(sought)
	c.Get(sought)
	c.with(bin.I64ShrS, entryBits)
	c.Op(bin.I32WrapI64)
	c.CallIndirect(regionSignature)
	c.Tee(sought)
	c.with(bin.I64GeS, 0)
	c.BrIf(again, bin.Even)
	c.End()

	c.Get(frame)
	c.Get(sought)
	c.with(bin.I64Xor, -1)
	c.Access(bin.I64Store, 8*abi.SiteNumber)
}

func (c *compiler) emitBlock(block *ir.Block) {
	c.block, c.live = block, c.liveThrough(block, c.live)
	for i := range block.Instrs {
		c.index = i
		c.instr(&block.Instrs[i])
	}
	c.index = len(block.Instrs)
	c.exit(&block.Exit)
}

func (c *compiler) instr(in *ir.Instr) {
	switch in.Op {
	case ir.Div, ir.Rem:
		c.divide(in)
	case ir.Peek:
		c.assign(in.Dst, func() { c.peek(in) })
	case ir.Poke, ir.Bump:
		c.writeTape(in)
	case ir.Seek:
		c.seek(in)
	case ir.Reach:
		c.reach(in)
	case ir.Load, ir.Store, ir.LoadUnchecked, ir.StoreUnchecked:
		c.accessMemory(in)
	case ir.Extent:
		c.assign(in.Dst, func() { c.getWord(abi.MemoryWord(in.Ref, abi.Extent)) })
	case ir.Push:
		c.checkFloor()
		c.push(func() { c.get(in.A) })
	case ir.Pop:
		c.checkCeiling()
		c.assign(in.Dst, c.pop)
	case ir.Trap:
		c.compare(ir.I64, in.A, in.Cond, in.B)
		c.If(bin.Unlikely)
		c.leaveForGood(abi.Execute, c.liveness.ReadBy(in))
		c.End()
	case ir.Invoke:
		c.invoke(in)
	case ir.Owe: // It is for the next instruction's site.
	case ir.Tick:
		c.Get(c.fuel)
		c.with(bin.I64Sub, in.Steps())
		c.Tee(c.fuel)
		c.with(bin.I64LtS, 0)
		c.leaveIf(abi.Execute)
	default:
		c.assign(in.Dst, func() { c.compute(in) })
	}
}

// resumes reports whether an instruction has a site after which the run goes on, and so an entry.
func resumes(p *ir.Program, in *ir.Instr) bool {
	switch in.Op {
	case ir.Tick, ir.Reach, ir.Invoke, ir.Push, ir.Pop:
		return true
	}
	return needsBoundsCheck(p, in)
}
