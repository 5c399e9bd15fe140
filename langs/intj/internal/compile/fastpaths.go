package compile

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/value"
)

// fastPaths holds the fast path of each opcode that has one whatever its operands are.
var fastPaths = [opCount]FastPath{
	OpConst: FastConst, OpLocal: FastLocal, OpCaptured: FastCaptured,
	OpGlobal: FastGlobal, OpImported: FastImported, OpBind: FastBind,
	OpBindShared: FastBindShared, OpClosure: FastClosure, OpReturn: FastReturn,
	OpJump: FastJump, OpJumpIfFalse: FastJumpIfFalse, OpGuard: FastGuard, OpWord: FastWord,
}

// superinstructions are the sequences that the machine can run as one.
var superinstructions = [...]struct {
	fused FastPath
	parts []FastPath
}{
	{FusedArithmeticConst, []FastPath{FastConst, FastLocal, FastArithmetic}},
	{FusedArithmeticLocals, []FastPath{FastLocal, FastLocal, FastArithmetic}},
	{FusedBranchConst, []FastPath{FastGuard, FastConst, FastLocal, FastCompare, FastJumpIfFalse}},
	{FusedBranchLocals, []FastPath{FastGuard, FastGuard, FastLocal, FastLocal, FastCompare, FastJumpIfFalse}},
}

// addFastPaths marks the code from an address on. Fused instructions stay where they are, so no jump or
// position has to be adjusted.
func addFastPaths(m *value.Meter, program *Program, start int32) {
	instrs := program.Code[start:]
	for i := range instrs {
		m.Poll()
		instrs[i].FastPath = fastPathOf(program, instrs[i])
	}
	for i := range instrs {
		m.Poll()
		for _, super := range superinstructions {
			next := instrs[i:min(i+len(super.parts), len(instrs))]
			if slices.EqualFunc(next, super.parts, func(in Instr, part FastPath) bool { return in.FastPath == part }) {
				instrs[i].FastPath = super.fused
			}
		}
	}
}

func fastPathOf(program *Program, in Instr) FastPath {
	switch {
	case in.Op == OpGuard && program.Code[in.B].Op != OpLocal:
		return NoFastPath
	case in.Op != OpCall:
		return fastPaths[in.Op]
	case Operator(in.B).IsComparison():
		return FastCompare
	case in.B != 0:
		return FastArithmetic
	}
	return program.Builtins[in.A].FastPath
}
