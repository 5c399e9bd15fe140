package compile

// FastPath is a quick way through the common case of an instruction, for the words that a debugger skips. It changes
// nothing else: in any other case the machine does what the instruction's Op says.
type FastPath uint8

// The fast paths. Each is named after the opcode or the builtin that it covers.
const (
	NoFastPath FastPath = iota
	FastConst
	FastLocal
	FastCaptured
	FastGlobal
	FastImported
	FastBind
	FastBindShared
	FastClosure
	FastReturn
	FastWord // that the debugger need not see
	FastDup
	FastSwap
	FastPop
	FastArithmetic // a call of + - * / or %
	FastCompare    // a call of a comparison
)

// fastPaths holds the fast path of each opcode that has one whatever its operands are.
var fastPaths = [opCount]FastPath{
	OpConst: FastConst, OpLocal: FastLocal, OpCaptured: FastCaptured,
	OpGlobal: FastGlobal, OpImported: FastImported, OpBind: FastBind,
	OpBindShared: FastBindShared, OpClosure: FastClosure, OpReturn: FastReturn, OpWord: FastWord,
}

func fastPathOf(program *Program, in Instr) FastPath {
	switch {
	case in.Op != OpCall:
		return fastPaths[in.Op]
	case Operator(in.B).IsComparison():
		return FastCompare
	case in.B != 0:
		return FastArithmetic
	}
	return program.Builtins[in.A].FastPath
}
