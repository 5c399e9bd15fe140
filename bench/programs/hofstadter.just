@PRESTACK 1 // prints that term of Hofstadter's female sequence, by mutual recursion with the male one
MACRO female
DUP
JMP $ femalestep
INC
END
LABEL femalestep
DUP
DEC
CALL female
CALL male
SWAP
SUB
END

MACRO male
DUP
JMPZ $ maledone
DUP
DEC
CALL male
CALL female
SWAP
SUB
LABEL maledone
END

MAIN
CALL female
OUT
DONE
