[ Prints its input backwards. It lays the input out to the left of the first cell,
  since the tape grows in both directions. ]

< , [ < , ]             read until the end of input stores zero
> [ . > ]               print on the way back
++++++++++ .            a newline
