package x86

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"
)

// The tests decode what the assembler emits with golang.org/x/arch, which shares nothing with it.

// decoded is an instruction as the decoder should see it. An argument is a string that [describe] gives.
type decoded struct {
	op   x86asm.Op
	args []string
}

func describe(arg x86asm.Arg, size int) string {
	switch arg := arg.(type) {
	case x86asm.Mem:
		index := ""
		if arg.Index != 0 {
			index = fmt.Sprintf("+%v*%d", arg.Index, arg.Scale)
		}
		return fmt.Sprintf("%d@%v%s%+d", size, arg.Base, index, int32(arg.Disp))
	case x86asm.Imm:
		return fmt.Sprint(int64(arg))
	}
	return arg.String()
}

func expect(t *testing.T, emit func(*Assembler), want ...decoded) {
	t.Helper()
	var a Assembler
	emit(&a)
	code := a.Finish()
	var got []decoded
	for rest := code; len(rest) > 0; {
		inst, err := x86asm.Decode(rest, 64)
		if err != nil {
			t.Fatalf("% x should be %v: %v", code, want, err)
		}
		d := decoded{op: inst.Op}
		for _, arg := range inst.Args {
			if arg != nil {
				d.args = append(d.args, describe(arg, inst.MemBytes))
			}
		}
		got, rest = append(got, d), rest[inst.Len:]
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("% x is %v, want %v", code, got, want)
	}
}

func (d decoded) String() string { return d.op.String() + " " + strings.Join(d.args, ", ") }

func is(op x86asm.Op, args ...string) decoded { return decoded{op, args} }

var sizes = []int64{1, 2, 4, 8}

func name(r Reg, size int64) string {
	first := map[int64]x86asm.Reg{1: x86asm.AL, 2: x86asm.AX, 4: x86asm.EAX, 8: x86asm.RAX}[size]
	if size == 1 && r >= RSP {
		first += 4 // The decoder numbers AH to BH in between.
	}
	return (first + x86asm.Reg(r)).String()
}

// place is a register or memory, and how the decoder should describe it at a size.
type place struct {
	Operand
	name func(size int64) string
}

func memories() []place {
	var all []place
	for base := range R15 + 1 {
		for i, displacement := range []int32{0, 127, 128, -128, -129, math.MinInt32} {
			all = append(all, place{At(base, displacement), func(size int64) string {
				return fmt.Sprintf("%d@%s%+d", size, name(base, 8), displacement)
			}})
			for _, index := range []Reg{RAX, RBP, R12, R15} {
				scale := sizes[i%len(sizes)]
				all = append(all, place{Indexed(base, index, scale, displacement), func(size int64) string {
					return fmt.Sprintf("%d@%s+%s*%d%+d", size, name(base, 8), name(index, 8), scale, displacement)
				}})
			}
		}
	}
	return all
}

func places() []place {
	all := memories()
	for r := range R15 + 1 {
		all = append(all, place{R(r), func(size int64) string { return name(r, size) }})
	}
	return all
}

var aluOps = map[ALU]x86asm.Op{Add: x86asm.ADD, Or: x86asm.OR, And: x86asm.AND, Sub: x86asm.SUB, Cmp: x86asm.CMP}

func TestRegisterWithPlace(t *testing.T) {
	for _, p := range places() {
		for r := range R15 + 1 {
			wide := name(r, 8)
			expect(t, func(a *Assembler) {
				a.Imul(r, p.Operand)
				a.ImulConst(r, p.Operand, -300)
				a.MovIf(Less, r, p.Operand)
				a.LowestBit(r, p.Operand)
				a.HighestBit(r, p.Operand)
				a.Test(8, p.Operand, R(r))
				a.SignExtend32(r, p.Operand)
				for _, size := range sizes {
					a.ZeroExtend(size, r, p.Operand)
				}
			},
				is(x86asm.IMUL, wide, p.name(8)), is(x86asm.IMUL, wide, p.name(8), "-300"), is(x86asm.CMOVL, wide, p.name(8)),
				is(x86asm.BSF, wide, p.name(8)), is(x86asm.BSR, wide, p.name(8)), is(x86asm.TEST, p.name(8), wide),
				is(x86asm.MOVSXD, wide, p.name(4)), is(x86asm.MOVZX, name(r, 4), p.name(1)), is(x86asm.MOVZX, name(r, 4), p.name(2)),
				is(x86asm.MOV, name(r, 4), p.name(4)), is(x86asm.MOV, wide, p.name(8)))
			for _, size := range sizes {
				expect(t, func(a *Assembler) { a.OpSized(size, Add, p.Operand, R(r)) }, is(x86asm.ADD, p.name(size), name(r, size)))
			}
		}
	}
}

func TestRegisterWithMemory(t *testing.T) {
	for i, p := range memories() {
		r := Reg(i % 16)
		expect(t, func(a *Assembler) {
			a.Mov(R(r), p.Operand)
			a.Lea(r, p.Operand)
			a.Test(8, R(r), p.Operand)
			a.LoadVector(X1, p.Operand)
		}, is(x86asm.MOV, name(r, 8), p.name(8)), is(x86asm.LEA, name(r, 8), p.name(0)), is(x86asm.TEST, p.name(8), name(r, 8)),
			is(x86asm.MOVDQU, "X1", p.name(16)))
		for _, size := range sizes {
			expect(t, func(a *Assembler) {
				a.StoreSized(size, p.Operand, R(r))
				a.StoreSized(size, p.Operand, Imm(100))
			}, is(x86asm.MOV, p.name(size), name(r, size)), is(x86asm.MOV, p.name(size), "100"))
			for op, want := range aluOps {
				expect(t, func(a *Assembler) { a.OpSized(size, op, R(r), p.Operand) }, is(want, name(r, size), p.name(size)))
			}
		}
	}
}

func TestPlaceAlone(t *testing.T) {
	for _, p := range places() {
		expect(t, func(a *Assembler) {
			a.Neg(p.Operand)
			a.ImulWide(p.Operand)
			a.Idiv(p.Operand)
			a.JumpIndirect(p.Operand)
			a.Test(8, p.Operand, Imm(-2))
		}, is(x86asm.NEG, p.name(8)), is(x86asm.IMUL, p.name(8)), is(x86asm.CQO), is(x86asm.IDIV, p.name(8)),
			is(x86asm.JMP, p.name(8)), is(x86asm.TEST, p.name(8), "-2"))
		for _, size := range sizes {
			for _, value := range []int64{1, -128, 127, 128, -30000, math.MinInt32} {
				if limit := int64(1) << min(8*size-1, 31); -limit <= value && value < limit {
					shown := value
					if size == 1 {
						shown = int64(uint8(value)) // The decoder takes a byte as unsigned.
					}
					expect(t, func(a *Assembler) { a.OpSized(size, Cmp, p.Operand, Imm(value)) }, is(x86asm.CMP, p.name(size), fmt.Sprint(shown)))
				}
			}
		}
	}
}

func TestRegisterAlone(t *testing.T) {
	for r := range R15 + 1 {
		wide := name(r, 8)
		expect(t, func(a *Assembler) {
			a.Mov(R(r), Imm(math.MaxInt32))
			a.Mov(R(r), Imm(-1))
			a.Mov(R(r), Imm(1<<32))
			a.Shift(Shl, r, 1)
			a.Shift(Shr, r, 33)
			a.Shift(Sar, r, 63)
			a.Set(Above, r)
			a.Push(r)
			a.Pop(r)
			a.ByteSigns(r, X1)
			a.LeaLabel(r, a.Here())
		}, is(x86asm.MOV, name(r, 4), "2147483647"), is(x86asm.MOV, wide, "-1"), is(x86asm.MOV, wide, "4294967296"),
			is(x86asm.SHL, wide, "1"), is(x86asm.SHR, wide, "33"), is(x86asm.SAR, wide, "63"), is(x86asm.SETA, name(r, 1)),
			is(x86asm.PUSH, wide), is(x86asm.POP, wide), is(x86asm.PMOVMSKB, name(r, 4), "X1"), is(x86asm.LEA, wide, "0@RIP-7"))
	}
}

func TestVectors(t *testing.T) {
	expect(t, func(a *Assembler) {
		a.ClearVector(X1)
		for _, size := range sizes[:3] {
			a.EqualLanes(size, X1, X0)
		}
	}, is(x86asm.PXOR, "X1", "X1"), is(x86asm.PCMPEQB, "X1", "X0"), is(x86asm.PCMPEQW, "X1", "X0"), is(x86asm.PCMPEQD, "X1", "X0"))
}

func TestJumps(t *testing.T) {
	for cond, want := range map[Cond]x86asm.Op{
		Below: x86asm.JB, AboveEqual: x86asm.JAE, Equal: x86asm.JE, NotEqual: x86asm.JNE, BelowEqual: x86asm.JBE,
		Above: x86asm.JA, Less: x86asm.JL, GreaterEqual: x86asm.JGE, LessEqual: x86asm.JLE, Greater: x86asm.JG,
	} {
		expect(t, func(a *Assembler) {
			start, end := a.Here(), a.NewLabel()
			a.JumpIf(cond, start)
			a.JumpIf(cond, end)
			a.Jump(start)
			a.Jump(end)
			a.Call(start)
			a.Bind(end)
			a.Ret()
		}, is(want, ".-2"), is(want, ".+12"), is(x86asm.JMP, ".-10"), is(x86asm.JMP, ".+5"), is(x86asm.CALL, ".-20"), is(x86asm.RET))
	}
}

func TestAlignPadsWithNoOperations(t *testing.T) {
	for length := 1; length <= 32; length++ {
		var a Assembler
		for range length {
			a.Ret()
		}
		if a.Align(32); a.Len() != 32 {
			t.Fatalf("%d bytes became %d", length, a.Len())
		}
		for rest := a.Finish()[length:]; len(rest) > 0; {
			inst, err := x86asm.Decode(rest, 64)
			if err != nil || inst.Op != x86asm.NOP {
				t.Fatalf("after %d bytes, got %v, %v", length, inst, err)
			}
			rest = rest[inst.Len:]
		}
	}
}
