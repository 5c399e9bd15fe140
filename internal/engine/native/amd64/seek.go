package amd64

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

const (
	// quickProbes is how many elements a Seek tests one by one before anything else. Most end there, and
	// a vector load would have to wait for the narrow stores before it.
	quickProbes = 4

	vectorBytes     = 16
	maxVectorStride = 4 // in bytes; beyond it, two vectors hold too few of the elements
)

// seeker lowers one Seek.
type seeker struct {
	*compiler
	address               x86.Reg
	offset, stride, turns int64
	size                  int64
	found                 x86.Label
}

func (c *compiler) seek(in *ir.Instr) {
	dst := c.operand(in.Dst)
	s := seeker{compiler: c, address: workRegister(dst), offset: int64(in.Offset), size: c.program.Tape.Type.Size(), found: c.NewLabel()}
	s.stride, _ = c.program.ConstValue(in.B)
	s.turns, _ = c.program.ConstValue(in.C)
	c.Mov(x86.R(s.address), c.operand(in.A))
	// The processor fuses a comparison with its jump only if it has no constant beside a displacement.
	c.Mov(rcx, x86.Imm(0))

	if lanes := s.lanes(); lanes > 0 && s.turns%lanes == 0 {
		s.probe(quickProbes)
		c.rarely(x86.NotEqual, func() { s.byVectors(lanes) })
	} else {
		s.oneByOne()
	}
	c.Bind(s.found)
	c.Mov(dst, x86.R(s.address))
}

// probe moves on by that many strides, unless it finds a zero. The last probe only sets the flags.
func (s seeker) probe(count int) {
	for i := range count {
		if i > 0 {
			s.JumpIf(x86.Equal, s.found)
		}
		s.Op(x86.Add, x86.R(s.address), x86.Imm(s.stride))
		s.OpSized(s.size, x86.Cmp, s.tapeAt(s.address, s.offset), rcx)
	}
}

func (s seeker) oneByOne() {
	unrolled := quickProbes
	if s.turns%quickProbes != 0 {
		unrolled = 1
	}
	s.Lea(x86.RDX, x86.At(s.address, int32(s.stride*s.turns)))
	again := s.Here()
	s.probe(unrolled)
	s.JumpIf(x86.Equal, s.found)
	s.Op(x86.Cmp, x86.R(s.address), rdx)
	s.JumpIf(x86.NotEqual, again)
}

func (s seeker) strideBytes() int64 { return max(s.stride, -s.stride) * s.size }

// lanes returns how many elements two vectors test at once: a power of two, or 0 if vectors do not pay.
func (s seeker) lanes() int64 {
	if s.address == x86.RAX || s.strideBytes() > maxVectorStride {
		return 0
	}
	return 1 << (bits.Len64(uint64(2*vectorBytes/s.strideBytes())) - 1)
}

// byVectors starts again from the beginning. Its two vectors overlap so that they end at the last element
// which the Seek may read.
func (s seeker) byVectors(lanes int64) {
	span := lanes * s.strideBytes()
	first, firstLane := s.offset+1, s.strideBytes()-s.size // of the lowest element, and of the lowest tested byte
	if s.stride < 0 {
		first, firstLane = s.offset+lanes*s.stride, 0
	}
	var tested uint32
	for lane := range lanes {
		tested |= 1 << (firstLane + lane*s.strideBytes())
	}

	address, hit := x86.R(s.address), s.NewLabel()
	s.Op(x86.Sub, address, x86.Imm(quickProbes*s.stride))
	s.Lea(x86.RDX, x86.At(s.address, int32(s.stride*s.turns)))
	s.ClearVector(x86.X0)
	again := s.Here()
	s.zeroBytes(x86.RAX, first)
	s.zeroBytes(x86.RCX, first+(span-vectorBytes)/s.size)
	s.Shift(x86.Shl, x86.RCX, int(span-vectorBytes))
	s.Op(x86.Or, rax, rcx)
	s.OpSized(4, x86.And, rax, x86.Imm(int64(int32(tested))))
	s.JumpIf(x86.NotEqual, hit)
	s.Op(x86.Add, address, x86.Imm(lanes*s.stride))
	s.Op(x86.Cmp, address, rdx)
	s.JumpIf(x86.NotEqual, again)
	s.Jump(s.found)

	s.Bind(hit)
	if s.stride < 0 {
		s.HighestBit(x86.RAX, rax)
	} else {
		s.LowestBit(x86.RAX, rax)
	}
	if s.size > 1 {
		s.Shift(x86.Shr, x86.RAX, bits.TrailingZeros64(uint64(s.size)))
	}
	s.Lea(s.address, x86.Indexed(s.address, x86.RAX, 1, int32(first-s.offset)))
	s.Jump(s.found)
}

// zeroBytes sets a bit for each byte of a vector that belongs to an element which is zero.
func (s seeker) zeroBytes(dst x86.Reg, offset int64) {
	s.LoadVector(x86.X1, s.tapeAt(s.address, offset))
	s.EqualLanes(s.size, x86.X1, x86.X0)
	s.ByteSigns(dst, x86.X1)
}
