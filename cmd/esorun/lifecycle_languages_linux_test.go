package main

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// starter starts a program in the language and on the engine under test.
type starter func(program string, flags ...string) *hostProcess

func inEachLanguage(t *testing.T, test func(*testing.T, specimen, starter)) {
	t.Parallel()
	for _, language := range builtinDescriptors() {
		t.Run(language.Name, func(t *testing.T) {
			programs, exists := specimens[language.Name]
			if !exists {
				t.Fatal("this language has no entry in specimens")
			}
			onEachEngine(t, func(t *testing.T, engine string) {
				test(t, programs, func(program string, flags ...string) *hostProcess {
					return start(t, slices.Concat([]string{"--lang", language.Name, "--engine", engine, "-e", program}, programs.flags, flags)...)
				})
			})
		})
	}
}

// present leaves out the programs that a language cannot have, and skips the test if none is left.
func present(t *testing.T, programs ...string) []string {
	if programs = slices.DeleteFunc(programs, func(program string) bool { return program == "" }); len(programs) == 0 {
		t.Skip("this language cannot do that")
	}
	return programs
}

func TestSignalEndsALoopOrAPrompt(t *testing.T) {
	inEachLanguage(t, func(t *testing.T, programs specimen, start starter) {
		for signal, code := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 143} {
			for _, program := range present(t, programs.spin, programs.prompt) {
				h := start(program)
				h.expect("?") // Neither program ends, so this also shows that a prompt is not held back.
				h.plugin()
				h.signal(h.pid(), signal)
				h.expectRest("")
				h.expectEnd(code)
			}
		}
	})
}

func TestPromptIsVisibleBeforeTheAnswer(t *testing.T) {
	inEachLanguage(t, func(t *testing.T, programs specimen, start starter) {
		h := start(present(t, programs.prompt)[0])
		h.expect("?")
		_, err := h.input.WriteString("y\n")
		h.check(err)
		h.expectRest("y")
		h.expectEnd(0)
	})
}

func TestClosedPipeEndsTheRunQuietly(t *testing.T) {
	inEachLanguage(t, func(_ *testing.T, programs specimen, start starter) {
		h := start(programs.flood)
		h.expect("x")
		h.check(h.output.Close())
		h.expectEnd(141)
	})
}

func TestLateOutputArrives(t *testing.T) {
	inEachLanguage(t, func(_ *testing.T, programs specimen, start starter) {
		for range 3 {
			h := start(programs.megabyte)
			h.expectRest(strings.Repeat("x", mebibyte))
			h.expectEnd(0)
		}
	})
}

func TestSlowReaderHoldsTheProgramBack(t *testing.T) {
	inEachLanguage(t, func(_ *testing.T, programs specimen, start starter) {
		h := start(programs.flood)
		h.expect("x")
		plugin := h.plugin()
		for range 3 {
			h.expect(strings.Repeat("x", mebibyte/2))
			h.awaitIdle(plugin) // It never would be if its output piled up somewhere.
		}
		h.expectResidentPeak(h.pid(), flatMemory)
		h.expectResidentPeak(plugin, flatMemory)
		h.signal(h.pid(), syscall.SIGTERM) // The reader is still stuck.
		h.expectEnd(143)
	})
}

func TestOutputBeforeAnErrorArrives(t *testing.T) {
	inEachLanguage(t, func(t *testing.T, programs specimen, start starter) {
		h := start(present(t, programs.fail)[0])
		h.expectRest("?")
		h.expectEnd(1, "<inline>:", ": error: ")
	})
}

func TestGrowthEndsAtMaxMemory(t *testing.T) {
	inEachLanguage(t, func(t *testing.T, programs specimen, start starter) {
		const maxMemory = 128 * mebibyte
		for _, program := range present(t, programs.grow, programs.recurse) {
			h := start(program, "--max-memory", strconv.Itoa(maxMemory))
			h.expectEnd(4, "memory limit of 128MiB reached (--max-memory)")
			if !regexp.MustCompile(`^<inline>:\d+:\d+: error: `).MatchString(h.stderr()) {
				t.Errorf("%q has no position", h.stderr())
			}
			h.expectPeakMemory(2*maxMemory + 64*mebibyte)
		}
	})
}

func TestTimeoutEndsALoopOrAPrompt(t *testing.T) {
	inEachLanguage(t, func(t *testing.T, programs specimen, start starter) {
		for _, program := range present(t, programs.spin, programs.prompt) {
			start(program, "--timeout", "300ms").expectEnd(4, "time limit of 300ms reached (--timeout)")
		}
	})
}

func TestMaxStepsEndsALoop(t *testing.T) {
	inEachLanguage(t, func(_ *testing.T, programs specimen, start starter) {
		h := start(programs.spin, "--max-steps", "100000")
		h.expectRest("?")
		h.expectEnd(4, "<inline>:", "step limit of 100000 reached (--max-steps)")
	})
}

func TestMaxOutputCutsAtTheByte(t *testing.T) {
	inEachLanguage(t, func(_ *testing.T, programs specimen, start starter) {
		h := start(programs.flood, "--max-output", "100001")
		h.expectRest(strings.Repeat("x", 100_001))
		h.expectEnd(4, "output limit of 100001B reached (--max-output)")
	})
}
