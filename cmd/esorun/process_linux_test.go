package main

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hashicorp/go-plugin"
)

const (
	// hangDeadline only tells a hang from a slow machine.
	hangDeadline = time.Minute

	// cleanUpDeadline is the promise: so long after any ending, nothing of a run is left.
	cleanUpDeadline = 2 * time.Second

	mebibyte = 1 << 20

	// flatMemory is more than a process needs that keeps none of its output.
	flatMemory = 64 * mebibyte
)

// hostProcess is a running esorun with pipes for its input and output. Unless the test says otherwise,
// it leads a session of its own, by which all that it has started can be found, even after its death.
type hostProcess struct {
	t             *testing.T
	command       *exec.Cmd
	input, output *os.File
	stderrPath    string
	tempDir       string
	socketDir     string // known once the plugin has been looked up
	exited        chan struct{}
}

func start(t *testing.T, args ...string) *hostProcess {
	return startCommand(t, esorun(t, args...), "t")
}

// startCommand gives the command a TMPDIR whose name starts with tempName.
func startCommand(t *testing.T, command *exec.Cmd, tempName string) *hostProcess {
	t.Helper()
	h := &hostProcess{t: t, command: command, stderrPath: filepath.Join(t.TempDir(), "stderr"), exited: make(chan struct{})}
	var theirInput, theirOutput, stderr *os.File
	var err error
	h.tempDir, err = os.MkdirTemp(scratch, tempName) // The name from t.TempDir is too long for a socket.
	h.check(err)
	theirInput, h.input, err = os.Pipe()
	h.check(err)
	defer theirInput.Close()
	h.output, theirOutput, err = os.Pipe()
	h.check(err)
	defer theirOutput.Close()
	stderr, err = os.Create(h.stderrPath)
	h.check(err)
	defer stderr.Close()

	command.Stdin, command.Stdout = theirInput, theirOutput
	if command.Stderr == nil {
		command.Stderr = stderr
	}
	command.Env = append(command.Env, "TMPDIR="+h.tempDir)
	if command.SysProcAttr == nil {
		command.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	}
	h.check(command.Start())
	go func() {
		_ = command.Wait() // The process state tells the same.
		close(h.exited)
	}()
	t.Cleanup(func() {
		for _, p := range h.processes() {
			_ = syscall.Kill(p.pid, syscall.SIGKILL)
		}
		h.input.Close()
		h.output.Close()
	})
	h.check(h.output.SetReadDeadline(time.Now().Add(hangDeadline)))
	return h
}

func (h *hostProcess) check(err error) {
	h.t.Helper()
	if err != nil {
		h.t.Fatalf("%v; standard error: %q", err, h.stderr())
	}
}

func (h *hostProcess) pid() int { return h.command.Process.Pid }

func (h *hostProcess) stderr() string {
	text, _ := os.ReadFile(h.stderrPath)
	return string(text)
}

func (h *hostProcess) signal(pid int, signal syscall.Signal) {
	h.t.Helper()
	h.check(syscall.Kill(pid, signal))
}

// expect waits for the next output.
func (h *hostProcess) expect(want string) {
	h.t.Helper()
	got := make([]byte, len(want))
	_, err := io.ReadFull(h.output, got)
	if h.check(err); string(got) != want {
		h.t.Fatalf("got the output %.80q, want %.80q", got, want)
	}
}

// rest reads the output to its end.
func (h *hostProcess) rest() string {
	h.t.Helper()
	got, err := io.ReadAll(h.output)
	h.check(err)
	return string(got)
}

func (h *hostProcess) expectRest(want string) {
	h.t.Helper()
	if got := h.rest(); got != want {
		h.t.Errorf("got %d bytes of output, %.80q; want %d, %.80q", len(got), got, len(want), want)
	}
}

// plugin returns the host's child, after checking that the run has no other process.
func (h *hostProcess) plugin() int {
	h.t.Helper()
	var others []processStatus
	for _, p := range h.processes() {
		if p.pid != h.pid() {
			others = append(others, p)
		}
	}
	if len(others) != 1 || others[0].parent != h.pid() {
		h.t.Fatalf("got the processes %+v, want one child of %d", others, h.pid())
	}
	variables, err := os.ReadFile(fmt.Sprintf("/proc/%d/environ", others[0].pid))
	h.check(err)
	for variable := range strings.SplitSeq(string(variables), "\x00") {
		if folder, found := strings.CutPrefix(variable, plugin.EnvUnixSocketDir+"="); found {
			h.socketDir = folder
		}
	}
	return others[0].pid
}

// killedBySignal is the exit code of a process that did not exit.
const killedBySignal = -1

// expectEnd waits for the host to end with that code and with these texts on its standard error, or with
// nothing there if none is given. Then it checks that the run has left nothing behind.
func (h *hostProcess) expectEnd(code int, complaints ...string) {
	h.t.Helper()
	select {
	case <-h.exited:
	case <-time.After(hangDeadline):
		h.t.Fatal("the host does not end")
	}
	stderr := h.stderr()
	if state := h.command.ProcessState; state.ExitCode() != code || len(complaints) == 0 && stderr != "" {
		h.t.Errorf("got %v and the standard error %q, want exit code %d", state, stderr, code)
	}
	for _, complaint := range complaints {
		if !strings.Contains(stderr, complaint) {
			h.t.Errorf("the standard error %q lacks %q", stderr, complaint)
		}
	}
	if !eventually(cleanUpDeadline, func() bool { return len(h.leftovers()) == 0 }) {
		h.t.Errorf("left behind: %q", h.leftovers())
	}
}

func (h *hostProcess) leftovers() []string {
	leftovers, _ := fs.Glob(os.DirFS(h.tempDir), "*")
	if _, err := os.Stat(h.socketDir); err == nil {
		leftovers = append(leftovers, h.socketDir)
	}
	for _, p := range h.processes() {
		leftovers = append(leftovers, fmt.Sprintf("process %+v", p))
	}
	return leftovers
}

// expectPeakMemory checks the larger resident size of the ended host and its plugin. The kernel also
// counts the size of this process when it started the host, so the tests hold nothing large.
func (h *hostProcess) expectPeakMemory(bound int64) {
	h.t.Helper()
	if peak := int64(h.command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) << 10; peak > bound {
		h.t.Errorf("the peak resident size was %d MiB, want at most %d", peak/mebibyte, bound/mebibyte)
	}
}

// expectResidentPeak checks the largest resident size so far of a running process.
func (h *hostProcess) expectResidentPeak(pid int, bound int64) {
	h.t.Helper()
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	h.check(err)
	_, line, found := strings.Cut(string(status), "VmHWM:")
	if !found {
		h.t.Skip("this kernel does not tell the peak resident size")
	}
	var kibibytes int64
	_, err = fmt.Sscan(line, &kibibytes)
	if h.check(err); kibibytes<<10 > bound {
		h.t.Errorf("the peak resident size of process %d is %d MiB, want at most %d", pid, kibibytes>>10, bound/mebibyte)
	}
}

func (h *hostProcess) await(what string, condition func() bool) {
	h.t.Helper()
	if !eventually(hangDeadline, condition) {
		h.t.Fatalf("waited in vain until %s", what)
	}
}

// awaitIdle waits until a process uses no more processor time.
func (h *hostProcess) awaitIdle(pid int) {
	h.t.Helper()
	h.await("the process is idle", func() bool {
		before := statusOf(pid)
		time.Sleep(50 * time.Millisecond)
		return statusOf(pid).ticks == before.ticks
	})
}

func (h *hostProcess) freeze(pid int) {
	h.t.Helper()
	h.signal(pid, syscall.SIGSTOP)
	h.await("the process is frozen", func() bool { return isStopped(pid) })
}

func eventually(patience time.Duration, condition func() bool) bool {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if condition() {
			return true
		}
	}
	return condition()
}
