package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

// startREPLIn starts a REPL whose user has that state folder.
func startREPLIn(t *testing.T, state, language string) *atTerminal {
	command := esorun(t, "-l", language)
	command.Env = append(command.Env, noColour, "XDG_STATE_HOME="+state)
	return runAtTerminal(t, command)
}

func historyFile(state, language string) string {
	return filepath.Join(state, "esorun", "history", "repl-"+language+".txt")
}

func TestREPLsShareTheHistoryOfTheirLanguage(t *testing.T) {
	t.Parallel()
	state := t.TempDir()
	first, second, other := startREPLIn(t, state, "justif"), startREPLIn(t, state, "justif"), startREPLIn(t, state, "intj")
	first.see("justif> ")
	second.see("justif> ")
	other.see("intj> ")
	first.answer("!111\r", "\n111\njustif> ")
	second.answer("!222\r", "\n222\njustif> ")
	first.answer("<.0,!.0\rsecret\r", "\n115\njustif> ")
	other.answer("print 333\r", "\n333\nintj> ")
	if err := first.command.Process.Kill(); err != nil {
		t.Fatal(err)
	}

	piped := esorun(t, "-l", "justif")
	piped.Env, piped.Stdin = append(piped.Env, "XDG_STATE_HOME="+state), strings.NewReader("!444\n")
	if err := piped.Run(); err != nil {
		t.Fatal(err)
	}
	const want = "esorun history 1\n!111\n!222\n<.0,!.0\n"
	if got, err := os.ReadFile(historyFile(state, "justif")); string(got) != want {
		t.Errorf("the file holds %q (%v), want %q", got, err, want)
	}

	later := startREPLIn(t, state, "justif")
	later.see("justif> ")
	later.answer(keyUp+keyUp+"\r", "\n222\njustif> ")
	later.answer(keyCtrlR+"11"+keyLeft+"0\r", "\n1101\njustif> ")
}

func TestREPLWorksWithAHistoryThatItCannotUse(t *testing.T) {
	t.Parallel()
	state := t.TempDir()
	testbed.Write(t, historyFile(state, "justif"), "esorun history 2\n")
	a := startREPLIn(t, state, "justif")
	a.see("warning: the history is not saved: ")
	a.see("justif> ")
	if shown := a.answer("!1\r", "\n1\njustif> ") + a.answer(keyUp+"2\r", "\n12\njustif> "); strings.Contains(shown, "warning") {
		t.Errorf("the warning came again: %q", shown)
	}
}
