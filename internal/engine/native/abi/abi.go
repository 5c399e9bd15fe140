// Package abi is the agreement between generated code and the Go that runs it.
//
// Generated code never calls Go. It saves its registers in a frame of 64-bit words, and returns with
// the number of a [Site]. Go does what the site stands for, and enters the code again where the site
// says. The frame holds, in order: the words named here, those of each memory, and the program's
// variables and temporaries.
package abi

import "github.com/esorun/esorun/internal/engine/ir"

// The first words of the frame.
const (
	HostSP       = iota // Go's stack pointer, while generated code runs
	HostFP              // Go's frame pointer
	Resume              // the address to go on at
	SiteNumber          // why the code returned
	Fuel                // see machine.Machine
	StackPointer        // the address of the newest entry of the call stack
	StackFloor          // the address of its floor
	StackCeiling        // the address of its ceiling
	TapeOrigin          // the address that element 0 of the tape has
	TapeLow             // see machine.Tape
	TapeHigh            //
	InNext              // the console's window: the address of the next byte to read
	InEnd               //
	OutNext             // and of the next to write
	OutEnd              //
	headerWords
)

// The words of each memory.
const (
	Origin       = iota // the address that element 0 has
	Extent              // the end of the window
	WindowStart         // see machine.Memory
	WindowLength        //
	FarStart            //
	FarLength           //
	memoryWords
)

// MemoryWord returns the index in the frame of one of a memory's words.
func MemoryWord(memory ir.Ref, word int) int { return headerWords + int(memory)*memoryWords + word }

// FirstRegister returns the index in the frame of slot 0.
func FirstRegister(p *ir.Program) int { return headerWords + len(p.Memories)*memoryWords }

// Reason is why generated code returns to Go.
type Reason uint8

// The reasons, each named for what Go is to do.
const (
	Halt Reason = iota
	Execute
	Descend
	Ascend
)

// Site is a place where generated code returns to Go.
type Site struct {
	Reason Reason
	Resume int32 // an offset in the code

	// What it stands for: an instruction of a block, or with an Index beyond them the block's exit. A large
	// program has millions of sites, so they hold no pointer.
	Block, Index int32
}

// Pos returns the position of the instruction or the exit.
func (s *Site) Pos(p *ir.Program) ir.Pos {
	block := p.Blocks[s.Block]
	if int(s.Index) == len(block.Instrs) {
		return block.Exit.Pos
	}
	return block.Instrs[s.Index].Pos
}

// Code is a compiled program. Its first byte is the way in, to be called with the frame's address in
// the register that the architecture's entry stub puts it in.
type Code struct {
	Bytes []byte
	Start int32 // the offset at which the program begins
	Sites []Site
	Calls []Call // in ascending order
}

// Call is the position of a call, and the offset in the code that it returns to.
type Call struct {
	ReturnsTo int32
	Pos       ir.Pos
}
