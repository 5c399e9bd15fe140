package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// stretch is a text that a source repeats.
type stretch struct {
	text  string
	times int
}

// writeSource never holds the whole text, which would count toward the peak memory of later runs.
func writeSource(t *testing.T, name string, stretches ...stretch) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	buffer := bufio.NewWriter(file)
	for _, s := range stretches {
		for range s.times {
			_, _ = buffer.WriteString(s.text) // Flush tells.
		}
	}
	if err := errors.Join(buffer.Flush(), file.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

// expectRefusal also checks that the message is short, and that the run has stayed under 1 GiB.
func (h *hostProcess) expectRefusal(code int, complaints ...string) {
	h.t.Helper()
	h.expectRest("")
	h.expectEnd(code, complaints...)
	h.expectPeakMemory(1024 * mebibyte)
	if message := h.stderr(); len(message) > 1000 {
		h.t.Errorf("the message has %d bytes: %.200q", len(message), message)
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ before, opener, place string }{
		"if.justif":            {"", ".0?", "1:300001"},
		"cell.justif":          {"!", ".", "1:100002"},
		"condition.opp.justif": {"##", "~(", "1:200005"},
		"block.opp.justif":     {"", "##~A|~A\n", "100001:1"},
		"loop.b":               {"", "[", "1:100001"},
		"loop.bfj":             {"", "[", "1:100001"},
		"array.intj":           {"", "[", "1:100001"},
		"function.intj":        {"", "(", "1:100001"},
		"object.intj":          {"", "{a:", "1:300001"},
	} {
		t.Run(name, func(t *testing.T) {
			path := writeSource(t, name, stretch{c.before, 1}, stretch{c.opener, 3_000_000})
			start(t, path).expectRefusal(4, name+":"+c.place+": error: ", "nesting limit of 100000")
		})
	}
}

func TestEndlessFileIsRefused(t *testing.T) {
	t.Parallel()
	importer := writeSource(t, "main.intj", stretch{`#("endless")`, 1})
	if err := os.Symlink("/dev/zero", filepath.Join(filepath.Dir(importer), "endless.intj")); err != nil {
		t.Fatal(err)
	}
	start(t, importer).expectRefusal(4, "main.intj:1:3: error: ", "source limit of 64 MiB")
	start(t, inline("##</dev/zero.", "--opp")...).expectRefusal(4, "<inline>:1:1: error: ", "source limit of 64 MiB")
}

func TestDoublingMacroIsRefused(t *testing.T) {
	t.Parallel()
	program := "##:M0 " + strings.Repeat("x", 1000) + "\n" // A shorter one takes seconds to get there.
	for i := range 60 {
		program += fmt.Sprintf("##:M%d M%d M%[2]d\n", i+1, i)
	}
	start(t, inline(program+"M60", "--opp")...).expectRefusal(4, "<inline>:62:1: error: the expansion of macro M60 outgrows")
}

func TestHugeNameGivesAShortMessage(t *testing.T) {
	t.Parallel()
	a, b := stretch{"a", 1_000_000}, stretch{"b", 1_000_000}
	start(t, writeSource(t, "p.just", stretch{"MAIN\nLABEL ", 1}, a, stretch{"\nJMP $ ", 1}, b)).expectRefusal(3, `p.just:3:7: error: unknown label "bbb`)
	start(t, writeSource(t, "p.opp.justif", stretch{"##<", 1}, a, stretch{".", 1})).expectRefusal(3, "a...a", "file name too long")
	start(t, writeSource(t, "p.intj", stretch{`#("`, 1}, a, stretch{`")`, 1})).expectRefusal(3, "a...a", "file name too long")
}

func TestSandboxedMemoryLimitCoversPreprocessingAndCompiling(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		command, name string
		source        []stretch
	}{
		{"run", "p.b", []stretch{{",[.>]", 2_000_000}}},
		{"ir", "p.just", []stretch{{"MAIN\nLABEL a\n", 1}, {"JMP $ $\n", 1_000_000}}},
		{"check", "p.justif", []stretch{{"1,", 16_000_000}}},
		{"opp", "p.txt", []stretch{{"##:A ", 1}, {"#0", 10_000_000}}},
	} {
		t.Run(c.command, func(t *testing.T) {
			h := start(t, c.command, "--sandbox", "--timeout", "off", "--max-memory", "1MiB", writeSource(t, c.name, c.source...))
			h.expectRefusal(4, "memory limit of 1MiB reached (--max-memory)", "more than the 258MiB")
		})
	}
}

func TestMemoryCeilingEndsTheREPL(t *testing.T) {
	t.Parallel()
	h := start(t, "repl", "--lang", "bf", "--sandbox", "--timeout", "off", "--max-memory", "1MiB")
	h.enter(":load " + writeSource(t, "p.b", stretch{",[.>]", 2_000_000}) + "\n")
	h.expectRefusal(4, "more than the 258MiB") // Its input is still open.
}
