@PRESTACK 1 // spells each number up to this one on the stack, and prints a hash of all the digits
MACRO spell // leaves the digits above a -1, the first on top
PUSH -1
SWAP
LABEL divide
SET rest $
PUSH 10
GET rest
MOD
PUSH 10
GET rest
DIV
DUP
JMP $ divide
POP
END

MACRO absorb
LABEL digit
GET hash
PUSH 31
MUL
ADD
SET hash $
DUP
INC
JMP $ digit
POP
END

MAIN
DEF number $
DEF rest
DEF hash
LABEL next
GET number
CALL spell
CALL absorb
DECV number
JMP number next
PRINT hash
DONE
