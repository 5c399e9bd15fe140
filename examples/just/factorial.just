// The factorials of 0 to 12, the last that fits in 32 bits, from a macro that calls itself.

MACRO factorial     // replaces the top of the stack with its factorial
  DUP
  JMP $ recurse
  INC               // 0! is 1
END
LABEL recurse       // a macro may go on behind a label, to a further END
  DUP
  DEC
  CALL factorial
  MUL
END

MAIN
DEF n 0
LABEL next
  GET n
  CALL factorial
  OUT
  INCV n
  PUSH 13
  GET n
  ISLESSER          // n < 13
  JMP $ next
