#include "textflag.h"

// func call(code *byte, frame *int64)
//
// The generated code returns straight to Go's caller. It moves the stack pointer off the goroutine's
// stack meanwhile, which is safe because Go takes signals on a stack of their own, and does not
// preempt at an address that it does not know.
TEXT ·call(SB), NOSPLIT|NOFRAME, $0-16
	MOVQ code+0(FP), AX
	MOVQ frame+8(FP), R15
	JMP  AX
