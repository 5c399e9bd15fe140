package main

import "strings"

// specimen is the programs with which the lifecycle tests try one language. Each is given with -e.
type specimen struct {
	flags []string // for every program

	spin     string // prints "?", then loops for ever without input or output
	prompt   string // prints "?", reads the input "y\n", prints "y" and ends; empty if there is no input
	flood    string // prints "x" for ever
	megabyte string // prints "x" 1,048,576 times and ends
	fail     string // prints "?", then has a runtime error; empty if the language has none
	grow     string // takes memory without end; empty if the language cannot
	recurse  string // the same, with calls that never return; empty if there are none, or grow does it
}

// specimens has an entry for each built-in language.
var specimens = map[string]specimen{
	"justif": {
		spin:     `~1?>63,=2:=2`,
		prompt:   `>63,<.0,>.0`,
		flood:    `>120,=1`,
		megabyte: `+.0=1048576?>120,.0+1,=1:0`,
		fail:     `>63,.0/.1`,
		grow:     `=1,!1`,
	},
	"just": { // JUST cannot read.
		spin:     "MAIN\nPUSH 63\nOUTC\nDEF x 1\nLABEL again\nJMP x again",
		flood:    "MAIN\nDEF x 120\nLABEL again\nPRINTC x\nJMP x again",
		megabyte: "MAIN\nDEF x 120\nDEF left 1048576\nLABEL again\nPRINTC x\nDECV left\nJMP left again",
		fail:     "MAIN\nPUSH 63\nOUTC\nPOP",
		grow:     "MAIN\nDEF x 1\nLABEL again\nPUSH 1\nJMP x again",
		recurse:  "MACRO again\nCALL again\nPOP\nEND\nMAIN\nCALL again",
	},
	"bfj": {
		flags:    []string{"-o", "max_stack_depth=-1"},
		spin:     `-)).[]`,
		prompt:   `-)).,.`,
		flood:    `-))))((([.]`,
		megabyte: `-))))((( >+((((((( [>+((((((( [>+(((((( [<<<.>>>-] <-] <-]`,
		fail:     `-)).}`,
		recurse:  `${+`,
	},
	"bf": {
		flags:    []string{"-o", "cell_bits=32"},
		spin:     `+++++++[>+++++++++<-]>.[]`,
		prompt:   `+++++++[>+++++++++<-]>.,.`,
		flood:    `++++++++++[>++++++++++++<-]>[.]`,
		megabyte: `++++++++++[>++++++++++++<-]>>+` + strings.Repeat(`[>++++<-]>[<++++>-]<`, 5) + `[<.>-]`,
		grow:     `+[>+]`,
	},
	"intj": {
		spin:     `write "?", while (true) ()`,
		prompt:   `write "?", write readline`,
		flood:    `while (true) (write "x")`,
		megabyte: `times 1048576 (write "x")`,
		fail:     `write "?", pop`,
		grow:     `while (true) (+ dup) "x"`,
		recurse:  `again = (pop again), again`,
	},
}
