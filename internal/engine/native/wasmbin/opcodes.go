package wasmbin

// The instructions that have a method of [Code].
const (
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opElse         = 0x05
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opCallIndirect = 0x11
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opLocalTee     = 0x22
	opI32Const     = 0x41
	opI64Const     = 0x42

	noResult = 0x40 // the type of a block
)

// Access is a load or a store.
type Access byte

// The accesses, named as in the specification.
const (
	I32Load    Access = 0x28
	I64Load    Access = 0x29
	I64Load8U  Access = 0x31
	I64Load16U Access = 0x33
	I64Load32S Access = 0x34
	I64Load32U Access = 0x35
	I32Store   Access = 0x36
	I64Store   Access = 0x37
	I64Store8  Access = 0x3c
	I64Store16 Access = 0x3d
	I64Store32 Access = 0x3e
)

// Op is an instruction without immediate operands.
type Op byte

// The instructions, named as in the specification.
const (
	Unreachable Op = 0x00
	Return      Op = 0x0f
	Select      Op = 0x1b

	I32Eq  Op = 0x46
	I32Ne  Op = 0x47
	I32LtS Op = 0x48
	I32LtU Op = 0x49
	I32GtS Op = 0x4a
	I32GtU Op = 0x4b
	I32LeS Op = 0x4c
	I32LeU Op = 0x4d
	I32GeS Op = 0x4e
	I32GeU Op = 0x4f

	I64Eqz Op = 0x50
	I64Eq  Op = 0x51
	I64Ne  Op = 0x52
	I64LtS Op = 0x53
	I64LtU Op = 0x54
	I64GtS Op = 0x55
	I64GtU Op = 0x56
	I64LeS Op = 0x57
	I64LeU Op = 0x58
	I64GeS Op = 0x59
	I64GeU Op = 0x5a

	I32Add Op = 0x6a
	I32Shl Op = 0x74

	I64Add  Op = 0x7c
	I64Sub  Op = 0x7d
	I64Mul  Op = 0x7e
	I64DivS Op = 0x7f
	I64RemS Op = 0x81
	I64And  Op = 0x83
	I64Xor  Op = 0x85
	I64ShrS Op = 0x87

	I32WrapI64    Op = 0xa7
	I64ExtendI32S Op = 0xac
	I64ExtendI32U Op = 0xad
)
