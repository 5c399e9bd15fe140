package main

import (
	"os"
	"path/filepath"
	"testing"

	pprof "github.com/google/pprof/profile"
)

func TestProfileIsReportedAfterCtrlC(t *testing.T) {
	a := startAtTerminal(t, noColour, "--profile", "--pprof", "out.pprof", "-l", "just", "-e", "MACRO spin\nPUSH 7\nOUT\nLABEL a\nPUSH 1\nJMP $ a\nEND\nMAIN\nCALL spin")
	a.see("7\n")
	a.answer("\x03", "^C\nprofile: ")
	a.see("routines, without what they call\n")
	a.expectEnd(130)

	data, err := os.ReadFile(filepath.Join(a.command.Dir, "out.pprof"))
	if err != nil {
		t.Fatal(err)
	}
	read, err := pprof.ParseData(data)
	if err != nil {
		t.Fatal(err)
	}
	calls := read.Sample[1].Location
	if len(calls) != 2 || calls[0].Line[0].Function.Name != "spin" || calls[1].Line[0].Line != 9 {
		t.Errorf("got %v", read)
	}
}

func TestProfileStartsALineAfterOutput(t *testing.T) {
	a := startAtTerminal(t, noColour, "--profile", "-l", "justif", "-e", ">65")
	a.see("A\nprofile: 1 instruction ran")
	a.expectEnd(0)
}
