package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/system/timelimit"
)

func TestTimeoutCoversWaitingForTheProgram(t *testing.T) {
	t.Parallel()
	fifo := filepath.Join(t.TempDir(), "fifo")
	if err := syscall.Mkfifo(fifo, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{"run", "check", "ir", "opp"} {
		for _, file := range []string{"-", fifo} {
			start(t, command, "--lang", "justif", "--timeout", "50ms", file).expectEnd(4, "time limit of 50ms")
		}
	}
}

func TestTimeoutCoversAReaderThatIsStuckAfterTheEnd(t *testing.T) {
	t.Parallel()
	const beyondAPipe = 100_000
	text := strings.Repeat("x", beyondAPipe)
	var runs []*hostProcess
	for _, args := range [][]string{
		inline(`.0="` + text + `",>.0`),
		inline(anyLanguage.flood, "--max-output", "100000"),
		inline(text, "opp"),
		inline(strings.Repeat("!.0,", beyondAPipe/10)+"!1", "ir"),
	} {
		runs = append(runs, start(t, append(args, "--timeout", "1s")...))
	}
	for _, h := range runs {
		h.expectEnd(4, "time limit of 1s")
	}
}

func TestTimeoutWithAStuckReaderEndsATool(t *testing.T) {
	t.Parallel()
	repl := start(t, "repl", "--lang", "bf", "--timeout", "1s")
	repl.enter("+[.]\n")
	debugger := start(t, "debug", "--lang", "bf", "--timeout", "1s", "-e", "+[.]")
	debugger.enter("continue\n")
	repl.expectEnd(4, "time limit of 1s")
	debugger.expectEnd(4, "time limit of 1s")
}

func TestTimeoutWhileStandardErrorIsStuckToo(t *testing.T) {
	t.Parallel()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	defer writer.Close()
	go writer.WriteString(strings.Repeat("x", mebibyte)) // This keeps the pipe full.
	command := esorun(t, inline(anyLanguage.spin, "--timeout", "200ms")...)
	command.Stderr = writer
	startCommand(t, command, "t").expectEnd(4)
}

func TestLateReaderLosesNothingBeforeTheTimeout(t *testing.T) {
	t.Parallel()
	text := strings.Repeat("x", 100_000)
	h := start(t, inline(`.0="`+text+`",>.0`, "--timeout", "1m")...)
	time.Sleep(timelimit.ReaderPatience + time.Second)
	h.expectRest(text)
	h.expectEnd(0)
}
