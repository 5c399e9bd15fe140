// Applies five operations to the two arguments, through a jump table: a '$' in the place of a
// label pops its index, and labels are numbered in the order of their lines.

@PRESTACK 2

MACRO operate       // pops the number of an operation and two operands; pushes the result and a sign
  JMPINDEX add
  ADD
  PUSH 1            // a condition that always holds
  JMP $ $
END
LABEL add
  ADD
  PUSH 43           // +
END
LABEL subtract
  SUB
  PUSH 45           // -
END
LABEL multiply
  MUL
  PUSH 42           // *
END
LABEL divide
  DIV
  PUSH 47           // /
END
LABEL remainder
  MOD
  PUSH 37           // %
END

MAIN
DEF right $
DEF left $
DEF blank 32
DEF operation 0
LABEL next
  GET right
  GET left
  GET operation
  CALL operate
  OUTC
  PRINTC blank
  OUT
  INCV operation
  PUSH 5
  GET operation
  ISLESSER
  JMP $ next
