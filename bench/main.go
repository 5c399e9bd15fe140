// Bench times esorun against its peers, checks every output, and prints the tables of
// docs/performance.md. Run it from the root of the repository:
//
//	go run ./bench [flags] [GROUP…]
//
// A group is one table, and main.go lists them. It gives its rows to the harness, which runs the commands of
// a row in turn as whole processes, takes the median of each and prints their ratio. A group whose peer is
// not given or not installed is skipped, and said to be.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"
)

// settings are the flags. An empty path means that there is no such peer.
type settings struct {
	runs             int
	rowTime, runTime time.Duration
	cpuTime          bool
	rows             *regexp.Regexp

	esorun, earlier, cc, lua, jq    string
	tritium, bfPrograms, bfCompiled string
	wsCompiled                      string
	justif, brainFuckJ, chromium    string
}

// group is one table.
type group struct {
	name, title string
	run         func(*harness) error
}

var groups = []group{
	{"held-out", "JUSTIF and JUST that the engine was not tuned on, native against gcc -O2", againstC(heldOutFolder, heldOutTwins)},
	{"tuned", "JUSTIF and JUST that it was tuned on, native against gcc -O2", againstC(".", tunedTwins)},
	{"bf", "Brainfuck, native against Tritium's JIT", againstTritiumJIT},
	{"cat", "Brainfuck's cat", catThroughput},
	{"compile", "Compiling dense source", compileCosts},
	{"growth", "Ten times the input, against the input", growth},
	{"portable", "JUSTIF and JUST, portable against gcc -O2", portableAgainstC},
	{"bf-portable", "Brainfuck, portable against Tritium's interpreter", againstTritiumInterpreter},
	{"justif", "JUSTIF, portable against its author's interpreter", againstJustif},
	{"bfj", "BrainFuckJ, native against portable", nativeAgainstPortable},
	{"bfj-java", "BrainFuckJ, native against its author's interpreter", againstJava},
	{"wasm", "WebAssembly in Chromium against native code", browserAgainstNative},
	{"whitespace", "Whitespace as an outside plugin, native against an interpreter in C", againstWhitespaceInC},
	{"intj-held-out", "INTJ that its machine was not tuned on, against Lua 5.4", againstLua(heldOutFolder, heldOutOnLua)},
	{"intj", "INTJ that it was tuned on, against Lua 5.4", againstLua(".", tunedOnLua)},
	{"json", "A JSON document as an INTJ program, against encoding/json", againstEncodingJSON},
	{"jq", "INTJ against jq, on 100 MB of records", againstJQ},
	{"judge", "30 programs on 20 cases, against 600 separate runs", againstSeparateRuns},
	{"debugger", "The debugger: going forward, going back, and opening a large program", debuggerCosts},
	{"start", "Start to exit, against a go-plugin pair that does nothing", againstBarePair},
}

// skipped is why a group cannot run here.
type skipped string

func (s skipped) Error() string { return string(s) }

func main() {
	s := settings{rows: regexp.MustCompile("")}
	flag.IntVar(&s.runs, "runs", 5, "how often each side runs, if -row-time allows")
	flag.DurationVar(&s.rowTime, "row-time", 5*time.Second, "a row that has taken this long is not repeated again")
	flag.DurationVar(&s.runTime, "run-time", time.Minute, "a run that takes this long is stopped")
	flag.Func("rows", "measure only the rows whose names match this regular `expression`", func(text string) (err error) {
		s.rows, err = regexp.Compile(text)
		return err
	})
	flag.BoolVar(&s.cpuTime, "cpu", false, "measure processor time, which a busy machine disturbs less than the clock")
	flag.StringVar(&s.esorun, "esorun", "", "a built esorun, in place of building this one")
	flag.StringVar(&s.earlier, "earlier", "", "an earlier esorun, as a further peer")
	flag.StringVar(&s.cc, "cc", "gcc", "the C compiler")
	flag.StringVar(&s.lua, "lua", "lua5.4", "Lua 5.4")
	flag.StringVar(&s.jq, "jq", "jq", "jq")
	flag.StringVar(&s.tritium, "tritium", "", "Tritium, from rdebath/Brainfuck")
	flag.StringVar(&s.bfPrograms, "bf-programs", "", "the folder \"testing\" of rdebath/Brainfuck")
	flag.StringVar(&s.bfCompiled, "bf-compiled", "", "a folder of Brainfuck from a compiler, for 8-bit cells: NAME.b, and NAME.in if it reads")
	flag.StringVar(&s.wsCompiled, "ws-compiled", "", "a folder of Whitespace from a compiler: NAME.ws, and NAME.in if it reads")
	flag.StringVar(&s.justif, "justif", "", "the interpreter of p-nand-q/justif")
	flag.StringVar(&s.brainFuckJ, "brainfuckj", "", "the Java class path of MegumiKasuga/BrainFuckJ")
	flag.StringVar(&s.chromium, "chromium", "", "Chromium or Chrome")
	flag.Parse()
	if err := run(s, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(s settings, names []string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if s.runs < 1 || s.runTime <= 0 {
		return errors.New("-runs and -run-time must be above 0")
	}
	h, err := newHarness(s)
	if err != nil {
		return err
	}
	defer h.close()
	for _, g := range chosen {
		fmt.Printf("\n## %s (%s)\n\n", g.title, g.name)
		err := g.run(h)
		if reason, ok := errors.AsType[skipped](err); ok {
			fmt.Printf("Skipped: %s.\n", reason)
		} else if err != nil {
			return err
		}
	}
	if len(h.failedRows) > 0 {
		return fmt.Errorf("these rows failed: %s", strings.Join(h.failedRows, ", "))
	}
	return nil
}

func choose(names []string) ([]group, error) {
	if len(names) == 0 {
		return groups, nil
	}
	var chosen []group
	for _, name := range names {
		i := slices.IndexFunc(groups, func(g group) bool { return g.name == name })
		if i < 0 {
			var known []string
			for _, g := range groups {
				known = append(known, g.name)
			}
			return nil, fmt.Errorf("there is no group %q, only %v", name, known)
		}
		chosen = append(chosen, groups[i])
	}
	return chosen, nil
}
