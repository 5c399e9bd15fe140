[ Replaces each letter of its input with the next one. It expects -1 at the end of
  input, as many programs do, so it needs the option eof=minus_one. ]

, + [                   adding one makes the end of input zero
    .                   and any other byte its successor
    , +
]
++++++++++ .            a newline
