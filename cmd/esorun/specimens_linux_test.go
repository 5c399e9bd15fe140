package main

// specimen is the programs with which the lifecycle tests try one language. Each is given with -e.
type specimen struct {
	flags []string // for every program

	spin     string // prints "?", then loops for ever without input or output
	prompt   string // prints "?", reads the input "y\n", prints "y" and ends
	flood    string // prints "x" for ever
	megabyte string // prints "x" 1,048,576 times and ends
	fail     string // prints "?", then has a runtime error
	grow     string // takes memory without end; empty if the language cannot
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
}
