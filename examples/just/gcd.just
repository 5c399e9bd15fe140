// The greatest common divisor of the two arguments, by Euclid's algorithm.

@PRESTACK 2
MAIN
DEF b $             // '$' pops, and the last argument is on top
DEF a $
JMPZ b finished

LABEL again
  GET b
  GET a
  MOD               // the top is divided by the value under it: a % b
  GET b
  SET a $
  SET b $
  JMP b again

LABEL finished
PRINT a
