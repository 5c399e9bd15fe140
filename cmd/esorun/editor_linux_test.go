package main

import (
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

const (
	keyEscape, keyAltBackspace, keyF5 = "\x1b", "\x1b\x7f", "\x1b[15~"
	keyCtrlR, keyCtrlY, keyDelete     = "\x12", "\x19", "\x1b[3~"
)

func TestEditingKeys(t *testing.T) {
	for name, test := range map[string]struct{ keys, want string }{
		"Esc swallows nothing":         {keyEscape + `print "12"`, "12"},
		"Esc before Enter":             {`print "12"` + keyEscape, "12"},
		"Alt-Backspace":                {`print "1 word` + keyAltBackspace + `2"`, "1 2"},
		"unknown keys do nothing":      {`print "1` + keyF5 + "\x1bOP\x1b[[A\x07\x1a" + `2"`, "12"},
		"a pasted tab":                 {"print \"a\tb\"", "a\tb"},
		"wide characters":              {`print "日本語😀"` + keyLeft + keyLeft + keyBackspace + keyLeft + keyDelete + "x", "日x😀"},
		"deleted text is brought back": {`"12"` + keyCtrlU + "print " + keyCtrlY, "12"},
		"a line wider than the window": {`len "` + strings.Repeat("語", 4000) + `"` + keyHome + "print ", "4000"},
	} {
		t.Run(name, func(t *testing.T) {
			a := startAtTerminal(t, noColour, "-l", "intj")
			a.see("intj> ")
			a.answer(test.keys+"\r", "\n"+test.want+"\nintj> ")
			a.answer(keyCtrlD, "\n")
			a.expectEnd(0)
		})
	}
}

func TestEscapeByItselfDoesNotMakeAnAltKey(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "intj")
	a.see("intj> ")
	a.answer(`print "a`+keyEscape, `print "a`)
	time.Sleep(time.Second) // The pause is what tells Esc and then B from Alt-B.
	a.answer(`b"`+"\r", "\nab\nintj> ")
}

func TestOverlongLineIsDropped(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "justif")
	a.see("justif> ")
	a.answer("!1"+strings.Repeat("x", 5000)+"\r", "too long to edit")
	a.see("justif> ")
	a.answer("!2\r", "\n2\njustif> ")
}

func TestHistorySearch(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "justif")
	a.see("justif> ")
	a.answer("!123\r", "\n123\njustif> ")
	a.answer("!456\r", "\n456\njustif> ")
	a.answer(keyCtrlR+"23\r\r", "\n123\njustif> ")
	a.answer(keyCtrlR+"45", "[45]:!456")
	if err := a.command.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if last := a.see("\n"); strings.Contains(last, "signal") || strings.Contains(last, "terminated") {
		t.Errorf("the search printed its error: %q", last)
	}
	a.expectEnd(143)
}

func TestResizedWindowShowsWhatFits(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "intj")
	resize := func(columns uint16) {
		if err := pty.Setsize(a.screen, &pty.Winsize{Rows: 24, Cols: columns}); err != nil {
			t.Fatal(err)
		}
	}
	const line, afterPrompt = `print "一二三四五六七八九十一二三四五六七八九十"`, "intj> \x1b[7G"
	a.see("intj> ")
	a.answer(line, line)

	// The 54 columns have become two rows. Of 30, the prompt takes 6 and the margin 4.
	resize(30)
	a.see("\x1b[1A\r\x1b[J\r" + afterPrompt + `二三四五六七八九十"` + "\x1b[7G")
	resize(3)
	a.see("\x1b[J\r" + afterPrompt + `八九十"`)
	resize(80)
	a.see("\x1b[J\r" + afterPrompt + line)
	a.answer("\r", "\n一二三四五六七八九十一二三四五六七八九十\nintj> ")
}

func TestAnswerIsEditedAfterTheProgramsQuestion(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "justif")
	a.see("justif> ")
	a.answer(`.0="名? ",>.0,<.1,!.1`+"\r", "\n名? \r名? \x1b[5G")
	a.answer("B"+keyBackspace+"A\r", "\n65\njustif> ")

	// A question with an escape sequence cannot be measured.
	a.answer(">27,>99,<.1,!.1\r", "\n\x1bc\n\x1b[1G")
	a.answer("B\r", "\n66\njustif> ")
}
