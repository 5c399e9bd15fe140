// Written for the author's interpreter, so it needs -o dialect=original. There, OUT and a '$'
// condition leave the top of the stack in place, and the loop needs no DUP.

MAIN
PUSH 5
LABEL next
  OUT
  DEC
  JMP $ next
