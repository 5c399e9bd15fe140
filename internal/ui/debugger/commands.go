package debugger

import (
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/text/suggest"
)

type command struct {
	name, short string
	aliases     []string // what other debuggers call it
	argument    string   // empty if it takes none
	help        string
	again       repetition
	run         func(d *debugger, argument string) error
}

// repetition is what an empty line does after a command.
type repetition int

const (
	lastMove    repetition = iota // repeats the last move
	sameLine                      // repeats the command with its argument, and makes that the last move
	onlyTheName                   // repeats the command without its argument
)

// commands returns the commands, in the groups that help shows.
func commands() [][]command {
	type names = []string
	return [][]command{{
		{"step", "s", nil, "[N]", "run one instruction, or N", sameLine, mover(debug.Step)},
		{"next", "n", nil, "[N]", "the same, but run a call or [loop] to its end", sameLine, mover(debug.Next)},
		{"finish", "f", names{"fin", "out"}, "", "run out of this call or [loop]", sameLine, (*debugger).finish},
		{"until", "u", names{"advance"}, "[PLACE]", "run to a later line, or to a place", sameLine, (*debugger).until},
		{"continue", "c", names{"cont", "run"}, "", "run to a breakpoint, a watch or the end", sameLine, mover(debug.Continue)},
		{"back", "r", names{"reverse-step", "rs"}, "[N]", "undo one step, or N", sameLine, mover(debug.Back)},
		{"reverse-continue", "rc", nil, "", "go back to a breakpoint, a watch or the start", sameLine, mover(debug.ReverseContinue)},
		{"restart", "", nil, "", "read the program again, and start a new run", lastMove, (*debugger).restart},
	}, {
		{"break", "b", nil, "PLACE [hit N] [if TEST]", "stop before a place; alone, list the stops", lastMove, (*debugger).addBreakpoint},
		{"watch", "w", nil, "NAME", "stop after a cell or variable changes", lastMove, (*debugger).addWatch},
		{"delete", "d", nil, "[N]", "remove a breakpoint or watch, or all", lastMove, (*debugger).deleteStops},
	}, {
		{"list", "l", nil, "[PLACE]", "show the source here, or further on", onlyTheName, (*debugger).list},
		{"state", "p", names{"print"}, "[NAME|FROM..TO]", "show what is stored; * marks the last changes", lastMove, (*debugger).state},
		{"display", "", nil, "[NAME|FROM..TO]", "show that after each move too, or no longer", lastMove, (*debugger).display},
		{"set", "", nil, "NAME VALUE", "change a cell or variable", lastMove, (*debugger).set},
		{"where", "bt", names{"backtrace"}, "", "show the place and the calls in progress", lastMove, (*debugger).where},
		{"up", "", nil, "[N]", "look at the caller", onlyTheName, framer(+1)},
		{"down", "", nil, "[N]", "look at the call that it made", onlyTheName, framer(-1)},
	}, {
		{"help", "h", names{"?"}, "", "show this list", lastMove, (*debugger).help},
		{"quit", "q", names{"exit"}, "", "leave", lastMove, func(*debugger, string) error { return errLeave }},
	}}
}

func commandNamed(word string) (command, error) {
	var names []string
	for _, c := range slices.Concat(commands()...) {
		if word == c.name || word == c.short || slices.Contains(c.aliases, word) {
			return c, nil
		}
		names = append(names, c.name)
	}
	hint := `"help" lists the commands`
	if nearest, found := suggest.Nearest(word, names); found {
		hint = fmt.Sprintf("did you mean %q?", nearest)
	}
	return command{}, usageErrorf("unknown command %.60q", word).WithHint(hint)
}

const helpNotes = `A PLACE is [FILE:]LINE[:COL], a label, macro or function, or JUSTIF's "index N".
A TEST compares names with values, as in: n > 5 && word == "end".
An empty line repeats the last move, and Ctrl-C pauses one.
`

func (d *debugger) help(string) error {
	var text strings.Builder
	for _, group := range commands() {
		for _, c := range group {
			fmt.Fprintf(&text, "%-3s %-29s %s\n", c.short, c.name+" "+c.argument, c.help)
		}
		text.WriteString("\n")
	}
	d.Say(text.String() + helpNotes)
	return nil
}
