// Sorts five arguments. A '$' in the place of a variable pops its position, so the first five
// variables serve as an array.

@PRESTACK 5

MACRO push_pair     // pushes element i + 1, and then element i
  GET i
  INC
  GET $
  GET i
  GET $
END

MACRO exchange      // swaps those two
  CALL push_pair
  GET i
  INC
  SET $ $           // the left '$' pops the position, the right one the value
  GET i
  SET $ $
END

MAIN
DEF element0 $
DEF element1 $
DEF element2 $
DEF element3 $
DEF element4 $

DEF unsorted 4      // each pass carries the largest of elements 0 to unsorted to the end
LABEL pass
  DEF i 0
  LABEL compare
    CALL push_pair
    ISGREATER
    JMPZ $ in_order
    CALL exchange
    LABEL in_order
    INCV i
    GET unsorted
    GET i
    ISLESSER
    JMP $ compare
  DECV unsorted
  JMP unsorted pass

SET i 0
LABEL show
  GET i
  PRINT $
  INCV i
  VARINDEX unsorted // the first position behind the array
  GET i
  ISLESSER
  JMP $ show
