@PRESTACK 1 // rounds: each sorts 16 scrambled variables by their positions; prints a checksum
MAIN
DEF item0
DEF item1
DEF item2
DEF item3
DEF item4
DEF item5
DEF item6
DEF item7
DEF item8
DEF item9
DEF item10
DEF item11
DEF item12
DEF item13
DEF item14
DEF item15
DEF rounds $
DEF seed 1
DEF sum 0
DEF i 0
DEF j 0
DEF key 0
LABEL round
SET i 16
LABEL fill
DECV i
PUSH 65521
GET seed
PUSH 1103
MUL
PUSH 12345
ADD
MOD
SET seed $
GET seed
GET i
SET $ $
JMP i fill
LABEL insert
INCV i
GET i
SET j $
GET i
GET $
SET key $
LABEL shift
GET key
GET j
DEC
GET $
ISGREATER
JMPZ $ place
GET j
DEC
GET $
GET j
SET $ $
DECV j
JMP j shift
LABEL place
GET key
GET j
SET $ $
PUSH 15
GET i
ISLESSER
JMP $ insert
GET sum
PUSH 31
MUL
GET item5
ADD
SET sum $
DECV rounds
JMP rounds round
PRINT sum
DONE
