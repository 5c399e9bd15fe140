@PRESTACK 2 // rounds, then the side of the board, up to 16: prints the ways to place that many queens
MACRO place // tries each column of this row, and the rows after it
GET size
GET row
ISLESSER
JMP $ begin
INCV count
END
LABEL begin
GET size
GET row
SET $ $
LABEL try
GET row
SET other $
LABEL check
JMPZ other safe
DECV other
GET other
GET $
GET row
GET $
SUB
SET across $
JMPZ across next
GET other
GET row
SUB
SET down $
GET across
GET down
ISEQUAL
JMP $ next
GET across
GET down
ADD
JMP $ check
JMP size next
LABEL safe
INCV row
CALL place
DECV row
LABEL next
GET row
GET $
DEC
DUP
GET row
SET $ $
JMP $ try
END

MAIN
DEF column0
DEF column1
DEF column2
DEF column3
DEF column4
DEF column5
DEF column6
DEF column7
DEF column8
DEF column9
DEF column10
DEF column11
DEF column12
DEF column13
DEF column14
DEF column15
DEF size $
DEF rounds $
DEF row
DEF other
DEF across
DEF down
DEF count
LABEL round
SET count 0
CALL place
DECV rounds
JMP rounds round
PRINT count
DONE
