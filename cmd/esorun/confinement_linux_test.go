package main

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/esorun/esorun/internal/system/confine"
	"github.com/esorun/esorun/internal/testkit/testbed"
)

func needConfinement(t *testing.T) {
	t.Helper()
	if available := confine.Available(); len(confine.Missing(available)) > 0 {
		t.Skip("this kernel offers only: " + confine.Describe(available))
	}
	t.Parallel()
}

// probe returns a command that runs upload/p.probe, with that text, in one of the probers.
func probe(t *testing.T, plugin, text string, args ...string) *exec.Cmd {
	command := esorun(t, append(args, "--config", "probe.toml", "--timeout", hangDeadline.String(), "upload/p.probe")...)
	for file, text := range map[string]string{
		"probe.toml":     fmt.Sprintf("[plugin.probe]\ncommand = [%q, %q]\n", executable("bin", "toy-plugin"), plugin),
		"upload/p.probe": text, "upload/include": "text", "upload/data/1.in": "", "upload/data/1.ans": "no\n", "private/file": "text",
	} {
		testbed.Write(t, filepath.Join(command.Dir, file), text)
	}
	return command
}

// Every deed is tried where it has to succeed too, so that a "no" is the confinement's doing.
func TestConfinementDeniesEachThing(t *testing.T) {
	needConfinement(t)
	socketFolder, err := os.MkdirTemp(scratch, "s") // The name from t.TempDir is too long for a socket.
	tcp, tcpErr := net.Listen("tcp", "127.0.0.1:0")
	udp, udpErr := net.ListenPacket("udp", "127.0.0.1:0")
	local, localErr := net.Listen("unix", filepath.Join(socketFolder, "s"))
	inherited, fileErr := os.Open("main.go")
	if err := errors.Join(err, tcpErr, udpErr, localErr, fileErr); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = errors.Join(tcp.Close(), udp.Close(), local.Close(), inherited.Close()) })
	bystander := start(t, "-l", "bf", "-e", ",")
	const inheritedAt = 100 // beyond all that the plugin opens itself

	allowed := []string{"read upload/include", "list upload", "signal-self", "map 64"}
	denied := []string{
		"read private/file", "read upload/../private/file", "read upload/link", "list private", fmt.Sprint("read-descriptor ", inheritedAt),
		"write private/file", "write upload/include", "write upload/new", "truncate upload/include", "chmod upload/include", "rename upload/include",
		"tcp " + tcp.Addr().String(), "udp " + udp.LocalAddr().String(), "unix " + local.Addr().String(), "listen 127.0.0.1:0",
		"start " + executable("bin", "esorun"), fmt.Sprint("signal ", bystander.pid()), fmt.Sprint("signal-thread ", bystander.pid()),
		"environment", "environment SECRET", "map 4096", "set-limit",
	}
	deeds := append(allowed, denied...)
	for _, test := range []struct {
		plugin, flag string
		isConfined   bool
	}{
		{confinedProber, "--require-confinement", true},
		{confinedProber, "--sandbox", true},
		{confinedProber, "--sandbox=false", false},
		{plainProber, "--sandbox", false},
	} {
		command := probe(t, test.plugin, strings.Join(deeds, "\n"), test.flag)
		command.Env = append(command.Env, "SECRET=1", "GOMAXPROCS=2")
		command.ExtraFiles = append(make([]*os.File, inheritedAt-3), inherited)
		if err := os.Symlink("../private/file", filepath.Join(command.Dir, "upload", "link")); err != nil {
			t.Fatal(err)
		}
		h := startCommand(t, command, "t")
		answers := strings.Split(h.rest(), "\n")
		h.expectEnd(0)
		for i, deed := range deeds {
			want := "yes"
			if test.isConfined && i >= len(allowed) {
				want = "no"
			}
			if i >= len(answers) || answers[i] != want {
				t.Errorf("%s with %s: %s: want %s, and got %q", test.plugin, test.flag, deed, want, answers[min(i, len(answers)-1)])
			}
		}
	}
}

// reportOfReadingTheAnswer judges a program that gets AC if it cannot read its answer, which lies in its own folder.
func reportOfReadingTheAnswer(t *testing.T, plugin string) string {
	return startCommand(t, probe(t, plugin, "read upload/data/1.ans", "test", "--cases", "upload/data", "--sandbox", "--json"), "t").rest()
}

func TestConfinementLeavesAJudgedProgramNoAnswer(t *testing.T) {
	needConfinement(t)
	for plugin, want := range map[string][]string{
		confinedProber: {`"verdict": "AC"`, `"landlock"`, `"seccomp"`, `"memory-limit"`, `"empty-environment"`},
		plainProber:    {`"verdict": "WA"`, `"confinement": []`},
	} {
		report := reportOfReadingTheAnswer(t, plugin)
		for _, part := range want {
			if !strings.Contains(report, part) {
				t.Errorf("%s: the report lacks %s:\n%s", plugin, part, report)
			}
		}
	}
}

func TestConfinementReportsTheHardLimitAsThatOfMemory(t *testing.T) {
	needConfinement(t)
	h := startCommand(t, probe(t, confinedProber, "allocate 1000000", "--sandbox"), "t")
	h.expectEnd(4, "memory limit of 256MiB reached")
}

func TestConfinementCanBeRequired(t *testing.T) {
	needConfinement(t)
	h := startCommand(t, probe(t, plainProber, "signal-self", "--require-confinement"), "t")
	h.expectRest("")
	h.expectEnd(5, "the plugin for probe is not confined")
	start(t, "opp", "--require-confinement", "-e", "").expectEnd(2, "own process")
	start(t, "--require-confinement", "--sandbox=false", "-l", "bf", "-e", "").expectEnd(2, "needs the sandbox")
}

// The kernel's own account of a built-in language's process, in each of its threads.
func TestConfinementHoldsForTheBuiltInLanguages(t *testing.T) {
	needConfinement(t)
	for language, programs := range specimens {
		command := esorun(t, append([]string{"--require-confinement", "--timeout", "off", "-l", language, "-e", programs.spin}, programs.flags...)...)
		command.Env = append(command.Env, "SECRET=1")
		h := startCommand(t, command, "t")
		h.expect("?")
		process := fmt.Sprint("/proc/", h.plugin())
		threads, _ := filepath.Glob(process + "/task/*/status")
		for _, thread := range threads {
			if status, err := os.ReadFile(thread); err == nil && !strings.Contains(string(status), "NoNewPrivs:\t1\nSeccomp:\t2\n") {
				t.Errorf("%s: a thread has no filter:\n%s", language, status)
			}
		}
		if environment, err := os.ReadFile(process + "/environ"); err != nil || len(threads) < 2 || strings.Contains(string(environment), "SECRET") {
			t.Errorf("%s: got %d threads and the environment %q, %v", language, len(threads), environment, err)
		}
		h.signal(h.pid(), unix.SIGTERM)
		h.expectEnd(143)
	}
}

// playKernelWithout makes system calls unknown to the processes that this test starts from now on. They inherit
// a filter from its thread.
func playKernelWithout(t *testing.T, calls ...uint32) {
	t.Helper()
	runtime.LockOSThread() // It is never unlocked, so the thread ends with the test.
	code := []unix.SockFilter{{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}}
	for _, call := range calls {
		code = append(code,
			unix.SockFilter{Code: unix.BPF_JMP | unix.BPF_JEQ, K: call, Jf: 1},
			unix.SockFilter{Code: unix.BPF_RET, K: unix.SECCOMP_RET_ERRNO | uint32(unix.ENOSYS)})
	}
	code = append(code, unix.SockFilter{Code: unix.BPF_RET, K: unix.SECCOMP_RET_ALLOW})
	program := unix.SockFprog{Len: uint16(len(code)), Filter: &code[0]}
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		t.Fatal(err)
	}
	if _, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, 0, uintptr(unsafe.Pointer(&program))); errno != 0 {
		t.Fatal(errno)
	}
}

func TestConfinementHidesTheAnswersByEitherMeansAlone(t *testing.T) {
	needConfinement(t)
	for lacking, call := range map[string]uint32{confine.Landlock: unix.SYS_LANDLOCK_CREATE_RULESET, confine.Seccomp: unix.SYS_SECCOMP} {
		t.Run("without "+lacking, func(t *testing.T) {
			playKernelWithout(t, call)
			report := reportOfReadingTheAnswer(t, confinedProber)
			if !strings.Contains(report, `"verdict": "AC"`) || strings.Contains(report, `"`+lacking+`"`) {
				t.Errorf("got the report:\n%s", report)
			}
		})
	}
}

func TestConfinementYieldsToAnOldKernel(t *testing.T) {
	needConfinement(t)
	playKernelWithout(t, unix.SYS_LANDLOCK_CREATE_RULESET, unix.SYS_SECCOMP)
	const offered = "memory-limit, empty-environment; no landlock or seccomp"
	if version := start(t, "version").rest(); !strings.HasSuffix(version, "\nconfinement: "+offered+"\n") {
		t.Errorf("got the version %q", version)
	}
	h := start(t, "--sandbox", "-l", "justif", "-e", "!1")
	h.expectRest("1\n")
	h.expectEnd(0)
	h = start(t, "--require-confinement", "-l", "justif", "-e", "!1")
	h.expectRest("")
	h.expectEnd(2, "cannot confine a program", offered)
}
