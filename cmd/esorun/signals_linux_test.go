package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

// startJob starts a command as a shell does: in a process group of its own, within this session.
func startJob(t *testing.T, command *exec.Cmd) *hostProcess {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return startCommand(t, command, "t")
}

func TestSuspensionReachesThePlugin(t *testing.T) {
	t.Parallel()
	h := startJob(t, esorun(t, inline(anyLanguage.spin)...))
	h.expect("?")
	plugin := h.plugin()
	for range 2 {
		h.signal(h.pid(), syscall.SIGTSTP)
		h.await("both are stopped", func() bool { return statusOf(plugin).state == stateStopped && statusOf(h.pid()).state == stateStopped })
		h.signal(h.pid(), syscall.SIGCONT)
		h.await("the plugin goes on", func() bool { return statusOf(plugin).state != stateStopped })
	}
	h.signal(h.pid(), syscall.SIGINT)
	h.expectEnd(130)
}

func TestNoSuspensionThatNobodyWouldEnd(t *testing.T) {
	t.Parallel()
	expectToGoOn := func(h *hostProcess) {
		h.expect("?")
		h.signal(h.pid(), syscall.SIGTSTP)
		h.awaitIdle(h.pid())
		_, err := h.input.WriteString("y\n")
		h.check(err)
		h.expectRest("y")
		h.expectEnd(0)
	}
	t.Run("no shell above", func(t *testing.T) { expectToGoOn(start(t, inline(anyLanguage.prompt)...)) })
	t.Run("ignored by the parent", func(t *testing.T) {
		command := esorun(t, inline(anyLanguage.prompt)...)
		command.Args = append(shell(t, `trap "" TSTP; exec "$0" "$@"`), command.Args...)
		command.Path = command.Args[0]
		expectToGoOn(startJob(t, command))
	})
}

func TestSuspensionAfterAPluginHasEnded(t *testing.T) {
	t.Parallel()
	command := esorun(t, "check", "--lang", "justif", "first", "-")
	testbed.Write(t, filepath.Join(command.Dir, "first"), "!1")
	h := startJob(t, command)
	_, err := h.input.WriteString(strings.Repeat(" ", mebibyte)) // More than a pipe holds, so it is at the second.
	h.check(err)
	h.signal(h.pid(), syscall.SIGTSTP)
	h.await("the host is stopped", func() bool { return statusOf(h.pid()).state == stateStopped })
	h.signal(h.pid(), syscall.SIGCONT)
	h.check(h.input.Close())
	h.expectEnd(0)
}

func TestSignalWhileStandardErrorIsStuck(t *testing.T) {
	t.Parallel()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	defer writer.Close()
	// Each of a hundred errors repeats this name, which fills the pipe.
	command := esorun(t, strings.Repeat("./", 1000)+"p.just")
	testbed.Write(t, filepath.Join(command.Dir, "p.just"), "MAIN\n"+strings.Repeat("WRONG\n", 100))
	command.Stderr = writer
	h := startCommand(t, command, "t")
	h.check(writer.Close())
	_, err = reader.Read(make([]byte, 1))
	h.check(err)
	h.signal(h.pid(), syscall.SIGTERM)
	h.expectEnd(143)
}

func TestSignalWhileReadingTheProgram(t *testing.T) {
	t.Parallel()
	h := start(t, "--lang", "justif", "-")
	_, err := h.input.WriteString(strings.Repeat(" ", mebibyte)) // More than a pipe holds, so the host is reading.
	h.check(err)
	h.signal(h.pid(), syscall.SIGINT)
	h.expectEnd(130)
}
