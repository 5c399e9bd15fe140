package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

var trialCases = flag.Int("trial-cases", 40, "how many cases TestJudgeTrial gives each of its programs; the full number is 10000")

type judged struct{ Program, Case, Verdict string }

// runJudge runs a contest in a folder to its end, and checks that no process and no temporary file is left.
func runJudge(t *testing.T, folder string, code int, args ...string) []judged {
	t.Helper()
	command := esorun(t, append([]string{"test", "--json", "--cases", "data"}, args...)...)
	command.Dir = folder
	command.Env = append(command.Env, "PATH="+filepath.Join(scratch, "plugins"), testbed.CompilerVariable+"=1")
	h := startCommand(t, command, "t")
	h.check(h.output.SetReadDeadline(time.Time{})) // The full trial takes minutes.
	var report struct{ Tests []judged }
	h.check(json.NewDecoder(h.output).Decode(&report))
	h.expectEnd(code)
	return report.Tests
}

// In the trial, a case's input is a command of the toy. The programs in built-in languages go by its first letter.
var trialPrograms = map[string]string{
	"a.toy":    "obey-input",
	"b.b":      ",[.,]",
	"c.justif": `~1? <.0, -.0=104? =2 : -.0=102? =3 : -.0=99? .0/0 : !1 : ~2? =2 : .1="` + strings.Repeat("x", 1000) + `", >.1, =3`,
	"d.b":      "[",
}

// trialCase returns the input of a case, and the verdict of each of the programs.
func trialCase(number int) (input string, verdicts []string) {
	switch {
	case number%2500 == 2499: // This one takes no processor time, so only the clock ends it.
		return "hang", []string{"TLE", "WA", "TLE", "CE"}
	case number%250 == 3:
		return "crash now", []string{"JE", "WA", "RE", "CE"}
	case number%250 == 4:
		return "hog", []string{"TLE", "WA", "TLE", "CE"}
	case number%250 == 20:
		return "flood", []string{"OLE", "WA", "OLE", "CE"}
	case number%250 == 21:
		return "exit now", []string{"JE", "WA", "AC", "CE"}
	}
	return "print 1", []string{"AC", "WA", "AC", "CE"}
}

// TestJudgeTrial holds that a crash, a hang or a flood costs only its own case, however many programs run at once.
func TestJudgeTrial(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for number := range *trialCases {
		input, _ := trialCase(number)
		testbed.Write(t, filepath.Join(folder, "data", fmt.Sprint(number, ".in")), input)
		testbed.Write(t, filepath.Join(folder, "data", fmt.Sprint(number, ".ans")), "1")
	}
	var want []judged
	for _, group := range []string{"one", "two"} {
		for i, name := range []string{"a.toy", "b.b", "c.justif", "d.b"} {
			program := filepath.Join(group, name)
			testbed.Write(t, filepath.Join(folder, program), trialPrograms[name])
			for number := range *trialCases {
				_, verdicts := trialCase(number)
				want = append(want, judged{program, fmt.Sprint(number), verdicts[i]})
			}
		}
	}
	for _, jobs := range []string{"1", "8"} {
		got := runJudge(t, folder, 1, "-j", jobs, "--max-cpu", "100ms", "--max-output", "64KiB", "one", "two")
		if len(got) != len(want) {
			t.Fatalf("with -j %s: got %d results, want %d", jobs, len(got), len(want))
		}
		for i := range got {
			if got[i] != want[i] {
				t.Errorf("with -j %s: got %v, want %v", jobs, got[i], want[i])
			}
		}
	}
}

// Each program prints its process's id, which its checker collects.
func TestJudgeGivesEachProgramOneProcess(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for file, text := range map[string]string{
		"data/1.in": "", "data/1.ans": "", "data/2.in": "", "data/2.ans": "", "a.toy": "pid", "b.toy": "pid",
		"collect.sh": `read -r pid <"$2"; echo "$pid" >>pids`,
	} {
		testbed.Write(t, filepath.Join(folder, file), text)
	}
	runJudge(t, folder, 0, "-j", "1", "--checker", "/bin/sh collect.sh", "a.toy", "b.toy")
	collected, err := os.ReadFile(filepath.Join(folder, "pids"))
	if pids := strings.Fields(string(collected)); len(pids) != 4 || len(slices.Compact(pids)) != 2 {
		t.Errorf("got the processes %q, %v", collected, err)
	}
}

func TestJudgeTakesItsCheckerAlongWhenKilled(t *testing.T) {
	t.Parallel()
	// The checker removes the output, which a judge that is killed cannot, and then waits for a pipe's writer.
	command := esorun(t, "test", "--cases", ".", "--checker", "/bin/sh hang.sh", "a.b")
	for file, text := range map[string]string{"1.in": "", "1.ans": "", "a.b": "", "hang.sh": `/bin/rm "$2"; : >waiting; : <pipe`} {
		testbed.Write(t, filepath.Join(command.Dir, file), text)
	}
	if err := syscall.Mkfifo(filepath.Join(command.Dir, "pipe"), 0o666); err != nil {
		t.Fatal(err)
	}
	h := startCommand(t, command, "t")
	h.await("the checker", func() bool {
		_, err := os.Stat(filepath.Join(command.Dir, "waiting"))
		return err == nil
	})
	h.signal(h.pid(), syscall.SIGKILL)
	h.expectEnd(killedBySignal)
}

// The program copies the large first case, and spins on the empty second one while both processes are measured.
func TestJudgeStreamsALargeCase(t *testing.T) {
	t.Parallel()
	command := esorun(t, "test", "--cases", "data", "--timeout", "off", "echo.b")
	for file, text := range map[string]string{
		"echo.b": ",>+<[>-<[.,]]>[]", "data/1.in": "", "data/2.in": "", "data/2.ans": "", "data/3.in": "x", "data/3.ans": "x",
	} {
		testbed.Write(t, filepath.Join(command.Dir, file), text)
	}
	input, err := os.OpenFile(filepath.Join(command.Dir, "data", "1.in"), os.O_WRONLY, 0)
	for i, block := 0, strings.Repeat("x", 1e6); i < 100 && err == nil; i++ {
		_, err = io.WriteString(input, block) // It is all one line.
	}
	if err := errors.Join(err, input.Close(), os.Symlink("1.in", filepath.Join(command.Dir, "data", "1.ans"))); err != nil {
		t.Fatal(err)
	}
	h := startCommand(t, command, "t")
	h.await("the second case", func() bool { return isReading(h.pid(), "2.in") })
	plugin := h.plugin()
	h.expectResidentPeak(h.pid(), flatMemory)
	h.expectResidentPeak(plugin, flatMemory)
	h.signal(plugin, syscall.SIGKILL)
	if report := h.rest(); !strings.Contains(report, "\nJE echo.b on 2\n") || !strings.HasSuffix(report, "\n2 passed, 1 failed\n") {
		t.Errorf("got the report %q", report)
	}
	h.expectEnd(1)
}

// isReading reports whether a process has a file of that name open.
func isReading(pid int, name string) bool {
	descriptors, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", pid))
	return slices.ContainsFunc(descriptors, func(descriptor string) bool {
		target, _ := os.Readlink(descriptor) // It may have been closed since.
		return filepath.Base(target) == name
	})
}
