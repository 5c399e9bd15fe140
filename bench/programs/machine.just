@PRESTACK 1 // rounds of a machine whose code lies in variables and whose instructions are label indexes
MAIN
DEF code0 1
DEF code1 2
DEF code2 3
DEF code3 4
DEF code4 2
DEF code5 3
DEF code6 5
DEF rounds $
DEF pc 0
DEF x 1
DEF y 0
LABEL fetch
GET pc
GET $
INCV pc
JMP rounds $
PRINT x
DONE
LABEL triple
GET x
PUSH 3
MUL
SET x $
JMP pc fetch
LABEL add
GET x
PUSH 7
ADD
SET x $
JMP pc fetch
LABEL keep
GET y
GET x
ADD
SET y $
JMP pc fetch
LABEL subtract
GET y
GET x
SUB
SET x $
JMP pc fetch
LABEL again
SET pc 0
DECV rounds
JMPZ pc fetch
