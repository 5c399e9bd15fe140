package main

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

const (
	keyCtrlC, keyCtrlD       = "\x03", "\x04"
	keyUp, keyLeft, keyHome  = "\x1b[A", "\x1b[D", "\x1b[1~"
	keyBackspace, keyCtrlU   = "\x7f", "\x15"
	noColour, isDumbTerminal = "NO_COLOR=1", "TERM=dumb"
)

// atTerminal is the binary on a pseudo-terminal that controls it.
type atTerminal struct {
	t       *testing.T
	command *exec.Cmd
	screen  *os.File
	unread  string
}

func startAtTerminal(t *testing.T, variable string, args ...string) *atTerminal {
	t.Parallel()
	command := esorun(t, args...)
	command.Env = append(command.Env, variable)
	return runAtTerminal(t, command)
}

func runAtTerminal(t *testing.T, command *exec.Cmd) *atTerminal {
	screen, err := pty.StartWithSize(command, &pty.Winsize{Rows: 24, Cols: 80})
	if err != nil {
		t.Fatal(err)
	}
	hang := time.AfterFunc(hangDeadline, func() { _ = command.Process.Kill() })
	t.Cleanup(func() {
		hang.Stop()
		screen.Close()
	})
	return &atTerminal{t: t, command: command, screen: screen}
}

// unseen drops the editor's codes that leave text and cursor where they are.
var unseen = strings.NewReplacer("\n\r", "\n", "\x1b[?25l", "", "\x1b[?25h", "", "\x1b[s", "", "\x1b[u", "", "\x1b[0K", "")

// see reads until a text has appeared, and returns what came before it.
func (a *atTerminal) see(text string) string {
	a.t.Helper()
	text = strings.ReplaceAll(text, "\n", "\r\n")
	for buffer := make([]byte, 4096); ; {
		if before, after, found := strings.Cut(a.unread, text); found {
			a.unread = after
			return before
		}
		n, err := a.screen.Read(buffer)
		a.unread = unseen.Replace(a.unread + string(buffer[:n]))
		if err != nil {
			a.t.Fatalf("the terminal shows %q (%v), want %q", a.unread, err, text)
		}
	}
}

// answer types keys, and waits for the reply.
func (a *atTerminal) answer(keys, reply string) string {
	a.t.Helper()
	if _, err := a.screen.WriteString(keys); err != nil {
		a.t.Fatal(err)
	}
	return a.see(reply)
}

func (a *atTerminal) expectEnd(code int) {
	a.t.Helper()
	_ = a.command.Wait() // The state tells the same.
	if got := a.command.ProcessState.ExitCode(); got != code {
		a.t.Errorf("got the exit code %d, want %d", got, code)
	}
	const usual = unix.ECHO | unix.ICANON | unix.ISIG
	if mode, err := unix.IoctlGetTermios(int(a.screen.Fd()), unix.TCGETS); err != nil || mode.Lflag&usual != usual {
		a.t.Errorf("the terminal is not back in its usual mode (%v)", err)
	}
}

func TestREPLEditsLinesAndRecallsThem(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "justif")
	a.see("leaves.\njustif> ")
	a.answer("13"+keyLeft+"2"+keyHome+"!\r", "\n123\njustif> ")
	a.answer(keyUp+keyBackspace+"9\r", "\n129\njustif> ")
	a.answer("!1"+keyCtrlU+keyUp+keyUp+"\r", "\n123\njustif> ")
	a.answer(">65\r", "\nA\njustif> ")
	a.answer("~1?\r", "\n    ... ")
	a.answer("!5:\r!6\r", "\n5\njustif> ")
	a.see("!6\n6\njustif> ")
	a.answer(keyCtrlD, "\n")
	a.expectEnd(0)
}

func TestREPLOutlivesCtrlC(t *testing.T) {
	for language, entries := range map[string]struct{ store, unfinished, endless, show string }{
		"justif": {".0=7", "~1?", "~1?>33,>10,=2:=2", "!.0"},
		"just":   {"MACRO m\rPUSH 33\rOUTC\rPUSH 10\rOUTC\rDEF x 7\rLABEL a\rJMP x a\rEND", "MACRO n", "CALL m", "PRINT x"},
		"bf":     {strings.Repeat("+", 33), "[", ".>++++++++++.[]", "<" + strings.Repeat("+", 22) + "."},
		"intj":   {"x = 7", "[", `print "!", while (true) ()`, "print x"},
	} {
		t.Run(language, func(t *testing.T) {
			a, prompt := startAtTerminal(t, noColour, "-l", language), language+"> "
			a.see(prompt)
			a.answer(entries.store+"\r", prompt)
			a.answer("half a line"+keyCtrlC, "^C\n"+prompt)
			a.answer(entries.unfinished+"\r", "... ")
			a.answer(keyCtrlC, "^C\n"+prompt)
			a.answer(entries.endless+"\r", "\n!\n")
			a.answer(keyCtrlC, "note: interrupted\n")
			a.see(prompt)
			a.answer(entries.show+"\r", "\n7\n"+prompt)
			a.answer("exit\r", "\n")
			a.expectEnd(0)
		})
	}
}

func TestCommandModeOfBrainFuckJ(t *testing.T) {
	a := startAtTerminal(t, noColour, "--lang", "bfj", "mem=128")
	a.see("  memory size: 128\n  stack depth: 32\n  input mode: CHAR\n  output mode: CHAR\n")
	a.see("=> ")
	a.answer(",>,[<+>-]<.\r", "\ninput> ")
	a.answer("10\r", "\ninput> ")
	a.answer("4\r", "\n>\n=> ")
	a.answer(keyUp+"\r", ",>,[<+>-]<.\ninput> ")
	a.answer(keyCtrlC, "note: interrupted\n")
	a.see("=> ")
	a.answer("-,+++++++++++++++++++++++++++++++++.\r", "\ninput> ")
	a.answer(keyCtrlD, "\n!\n=> ")
	a.answer("exit\r", "terminated.\n")
	a.expectEnd(0)
}

func TestDumbTerminalGetsPlainPrompts(t *testing.T) {
	a := startAtTerminal(t, isDumbTerminal, "-l", "justif")
	shown := a.see("justif> ") + a.answer("!12"+keyBackspace+"\n", "\n1\njustif> ") + a.answer(".0/0\n", "justif> ")
	if strings.Contains(shown, "\x1b") {
		t.Errorf("the terminal got an escape sequence in %q", shown)
	}
	a.answer(keyCtrlC, "\njustif> ")
	a.answer(keyCtrlD, "\n")
	a.expectEnd(0)
}

func TestTerminationAtThePromptRestoresTheTerminal(t *testing.T) {
	a := startAtTerminal(t, noColour, "-l", "bf")
	a.see("bf> ")
	if err := a.command.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	a.expectEnd(143)
}

func TestDebuggerPausesAtCtrlC(t *testing.T) {
	a := startAtTerminal(t, "TERM=xterm", "debug", "-l", "justif", "-e", "~1?.0=1,!.0,=2:=2")
	a.see("(debug) ")
	a.answer("s\r", "before step 2, in index 1\n")
	a.see("(debug) ")
	a.answer("\r", "before step 3\n")
	a.see("(debug) ")
	a.answer("p\r", "  0 = \x1b[1;33m1 *\x1b[0m\n(debug) ")
	a.answer("c\r", "\n1\n")
	a.answer(keyCtrlC, "interrupted, before step ")
	a.see("(debug) ")
	if shown := a.answer("back 999999999999\r", "the history ends here, before step 1\n"); strings.Contains(shown, "\n1\r") {
		t.Errorf("going back repeated the output: %q", shown)
	}
	a.see("(debug) ")
	a.answer("q\r", "\n")
	a.expectEnd(0)
}

func TestDebuggerCompletesPlaces(t *testing.T) {
	a := startAtTerminal(t, noColour, "debug", "-l", "justif", "-e", "~1?=27:~27?!1:0")
	a.see("(debug) ")
	a.answer("break index 2", "index 2")
	a.answer("\t", "7")
	a.answer("\r", "breakpoint 1 is set, on index 27\n")
	a.see("(debug) ")
	a.answer("q\r", "\n")
	a.expectEnd(0)
}

func TestDebuggerTakesTypedInputOnce(t *testing.T) {
	a := startAtTerminal(t, noColour, "debug", "-l", "bf", "-e", ",[+.,]")
	a.see("(debug) ")
	a.answer("conti", "conti")
	a.answer("\t", "nue")
	a.answer("\r", "(input) ")
	a.answer("HAL\r", "IBM")
	a.see("(input) ")
	a.answer(keyCtrlC, "1:5: interrupted, before step 17\n")
	a.see("(debug) ")
	a.answer("rc\r", "before step 1\n")
	a.see("(debug) ")
	if shown := a.answer("c\r", "(input) "); strings.Contains(shown, "IBM") {
		t.Errorf("the output was repeated: %q", shown)
	}
	a.answer(keyCtrlD, "the program finished after 18 steps\n")
	a.see("(debug) ")
	a.answer("q\r", "\n")
	a.expectEnd(0)
}

func TestTraceStartsALineAfterOutput(t *testing.T) {
	a := startAtTerminal(t, noColour, "--trace", "-l", "justif", "-e", ">65,!1")
	if before := a.see("<inline>:1:1: >65\nA\n<inline>:1:5: !1\n1\n"); before != "" {
		t.Errorf("the trace starts with %q", before)
	}
	a.expectEnd(0)
}
