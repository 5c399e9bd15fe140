package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

const keyTab = "\t"

func TestREPLShowsWhatAnEntryLeftOnTheStack(t *testing.T) {
	long := `["` + strings.Repeat("x", 200) + `", 1]`
	for language, turns := range map[string][][2]string{
		"just": {{"PUSH 6", "  0 | 6\n"}, {"DUP", "  1 | 6\n"}, {"DEF x 1", ""}, {"MUL", "  0 | 36\n"}, {"OUT", "36\n  the stack is now empty\n"}},
		"intj": {{`"a" [1, 2]`, "  1 | \"a\"\n  0 | [1, 2]\n"}, {"write 7", "7\n"}, {long, "  2 | " + long + "\n"}, {"pop", "  2 values are left on the stack\n"}},
		"bf":   {{"+", ""}},
	} {
		t.Run(language, func(t *testing.T) {
			a, prompt := startAtTerminal(t, noColour, "-l", language), language+"> "
			a.see(prompt)
			for _, turn := range turns {
				a.answer(turn[0]+"\r", "\n")
				if got := strings.ReplaceAll(a.see(prompt), "\r", ""); got != turn[1] {
					t.Errorf("%s shows %q, want %q", turn[0], got, turn[1])
				}
			}
		})
	}
}

func TestREPLShowsTheStackAfterAnError(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "intj")
	a.see("intj> ")
	a.answer("5, missing\r", "unknown name")
	a.see("\n  0 | 5\nintj> ")
}

func TestREPLCompletesCommandsAndPaths(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "intj")
	testbed.Write(t, filepath.Join(a.command.Dir, "my lib", "show.intj"), "print args")
	a.see("intj> ")
	a.answer(":"+keyTab, "\n:load FILE [ARG...]  run a file as one entry\n")
	a.answer("lo"+keyTab, ":load ")
	a.answer("m"+keyTab, `:load "my lib/`)
	a.answer(keyTab, `:load "my lib/show.intj" `)
	a.answer("1 'a b'\r", "\n[\"1\",\"a b\"]\nintj> ")
	a.answer(`print "my lib/s`+keyTab, `print "my lib/show.intj`)
}

func TestREPLCompletesInstructions(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "just")
	a.see("just> ")
	a.answer("pus"+keyTab, "PUSH")
	a.answer(keyTab, "\nPUSH VALUE\nPushes the value.\n")
	a.answer(" 7\r", "  0 | 7\njust> ")
	a.answer("MACRO m // Shows it.\r", "... ")
	a.answer(keyTab, "    ")
	a.answer("ou"+keyTab, "OUT")
	a.answer("\rEND\r", "just> ")
	a.answer("CALL m"+keyTab, "\nMACRO m\nShows it.\n")
	a.answer("\r", "\n7\n")
}

func TestREPLCompletesADialectsOwnWords(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "ook")
	a.see("ook> ")
	a.answer("Ook?"+keyTab, "Ook? Ook")
	a.answer(keyTab, "\nOok? Ook!  ]  Ends a loop.\nOok? Ook.  <  Moves the pointer down by 1.\n")
}

func TestREPLCompletesDirectivesAndIncludes(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "justif")
	testbed.Write(t, filepath.Join(a.command.Dir, "macros", "show.opp"), "##:SHOW !42")
	a.see("justif> ")
	a.answer("##"+keyTab, "Undefines a macro.")
	a.answer("<mac"+keyTab, "##<macros/")
	a.answer(keyTab, `##<macros/show\.opp.`)
	a.answer("\rSHOW\r", "\n42\n")
}
