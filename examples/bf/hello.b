[ A loop at the start never runs, so it may hold any comment whose brackets match.
  Elsewhere a comment has to do without the eight commands, full stops and commas among them. ]

++++++++++ [            ten times over add
    > +++++++           seven to cell 1
    > ++++++++++        ten to cell 2
    > +++               three to cell 3
    > +                 and one to cell 4
    <<<< -
]
> ++ .                  H
> + .                   e
+++++++ . .             l l
+++ .                   o
> +++ .                 !
> .                     a newline
