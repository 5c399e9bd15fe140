package debugger

import (
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/text/suggest"
)

type command struct {
	names    []string // the full one, the short one, and any that other debuggers use
	argument string   // empty if it takes none
	help     string
	repeats  bool
	run      func(d *debugger, argument string) error
}

func commands() []command {
	return []command{
		{[]string{"step", "s"}, "[N]", "run one instruction, or N", true, mover(debug.Step)},
		{[]string{"next", "n"}, "[N]", "the same, but run a call or a [loop] to its end", true, mover(debug.Next)},
		{[]string{"continue", "c", "run"}, "", "run to a breakpoint, a watch or the end", true, mover(debug.Continue)},
		{[]string{"back", "r"}, "[N]", "undo one step, or N", true, mover(debug.Back)},
		{[]string{"break", "b"}, "[FILE:]LINE[:COL]", "stop before that instruction; alone, list the stops", false, (*debugger).addBreakpoint},
		{[]string{"watch", "w"}, "NAME", "stop after a cell or variable changes", false, (*debugger).addWatch},
		{[]string{"delete", "d"}, "[N]", "remove a breakpoint or watch, or all", false, (*debugger).deleteStops},
		{[]string{"state", "p", "print"}, "[NAME]", "show what is stored; * marks the last changes", false, (*debugger).state},
		{[]string{"where", "bt", "backtrace"}, "", "show the place and the calls in progress", false, (*debugger).where},
		{[]string{"help", "h", "?"}, "", "show this list", false, (*debugger).help},
		{[]string{"quit", "q", "exit"}, "", "leave", false, func(*debugger, string) error { return errLeave }},
	}
}

func commandNamed(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if slices.Contains(c.names, name) {
			return c, nil
		}
		names = append(names, c.names[0])
	}
	hint := `"help" lists the commands`
	if nearest, found := suggest.Nearest(name, names); found {
		hint = fmt.Sprintf("did you mean %q?", nearest)
	}
	return command{}, usageErrorf("unknown command %.60q", name).WithHint(hint)
}

func (d *debugger) help(string) error {
	var text strings.Builder
	for _, c := range commands() {
		fmt.Fprintf(&text, "%-3s %-24s %s\n", c.names[1], c.names[0]+" "+c.argument, c.help)
	}
	d.Say(text.String() + "\nAn empty line repeats the last move, and Ctrl-C pauses one.\n")
	return nil
}
