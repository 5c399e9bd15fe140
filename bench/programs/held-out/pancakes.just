@PRESTACK 2 // rounds, then a number of pancakes, up to 12: prints the flips that all their orders take
MACRO exchange // swaps the variables at the positions low and high
GET low
GET $
GET high
GET $
GET low
SET $ $
GET high
SET $ $
END

MACRO flip // in a copy of the pile, turns over as many as the top one says, until that is 0
GET size
SET low $
LABEL copy
DECV low
GET low
GET $
GET low
VARINDEX copy0
ADD
SET $ $
JMP low copy
JMPZ copy0 flipped
LABEL turn
VARINDEX copy0
SET low $
GET copy0
GET low
ADD
SET high $
LABEL pair
CALL exchange
INCV low
DECV high
GET high
GET low
ISLESSER
JMP $ pair
INCV flips
JMP copy0 turn
LABEL flipped
END

MACRO trade // swaps the last free pancake with the one whose position is on the stack, and stays there
DUP
SET low $
GET free
SET high $
CALL exchange
END

MACRO permute // goes through the orders of the pancakes up to the position free
JMP free choose
CALL flip
END
LABEL choose
GET free
INC
LABEL choice
DEC
CALL trade
DECV free
CALL permute
INCV free
CALL trade
DUP
JMP $ choice
POP
END

MAIN
DEF pile0 0
DEF pile1 1
DEF pile2 2
DEF pile3 3
DEF pile4 4
DEF pile5 5
DEF pile6 6
DEF pile7 7
DEF pile8 8
DEF pile9 9
DEF pile10 10
DEF pile11 11
DEF copy0
DEF copy1
DEF copy2
DEF copy3
DEF copy4
DEF copy5
DEF copy6
DEF copy7
DEF copy8
DEF copy9
DEF copy10
DEF copy11
DEF size $
DEF rounds $
DEF free
DEF low
DEF high
DEF flips
GET size
DEC
SET free $
LABEL round
SET flips 0
CALL permute
DECV rounds
JMP rounds round
PRINT flips
DONE
