[ Prints one star for each bit of a cell: it doubles 1 until that wraps to 0.
  Try it with the option cell_bits at 8, 16 and 32. ]

> + [                   while cell 1 is not zero
    [ - > ++ < ]        double it into cell 2
    > [ - < + > ]       and move it back
    << + >              count the bit in cell 0
]
> ++++++ [ - < +++++++ > ]      cell 1 becomes 42 for a star
<< [ - > . < ]
++++++++++ .            a newline
