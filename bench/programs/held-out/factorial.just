@PRESTACK 2 // rounds, then a number up to 80: prints the sum of the decimal digits of its factorial
MACRO multiply // the limbs, four digits each and the lowest first, by factor
SET carry 0
SET i 0
LABEL limb
GET i
GET $
GET factor
MUL
GET carry
ADD
SET product $
PUSH 10000
GET product
MOD
GET i
SET $ $
PUSH 10000
GET product
DIV
SET carry $
INCV i
GET length
GET i
ISLESSER
JMP $ limb
JMPZ carry multiplied
GET carry
GET length
SET $ $
INCV length
LABEL multiplied
END

MACRO tally // pops a limb and adds its digits to sum
SET rest $
JMPZ rest tallied
LABEL digit
PUSH 10
GET rest
MOD
GET sum
ADD
SET sum $
PUSH 10
GET rest
DIV
SET rest $
JMP rest digit
LABEL tallied
END

MAIN
DEF limb0
DEF limb1
DEF limb2
DEF limb3
DEF limb4
DEF limb5
DEF limb6
DEF limb7
DEF limb8
DEF limb9
DEF limb10
DEF limb11
DEF limb12
DEF limb13
DEF limb14
DEF limb15
DEF limb16
DEF limb17
DEF limb18
DEF limb19
DEF limb20
DEF limb21
DEF limb22
DEF limb23
DEF limb24
DEF limb25
DEF limb26
DEF limb27
DEF limb28
DEF limb29
DEF limb30
DEF limb31
DEF number $
DEF rounds $
DEF length
DEF factor
DEF product
DEF carry
DEF i
DEF rest
DEF sum
LABEL round
SET limb0 1
SET length 1
GET number
SET factor $
LABEL next
CALL multiply
DECV factor
JMP factor next
SET sum 0
LABEL total
DECV length
GET length
GET $
CALL tally
JMP length total
DECV rounds
JMP rounds round
PRINT sum
DONE
