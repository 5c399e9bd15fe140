package main

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
)

var loadRuns = flag.Int("load-runs", 40, "how many runs TestUnderLoad makes; the full number is 2000")

const runsAtATime = 32

// loadScenarios are the ways in which a run may end. Each checks the output, and that nothing is left.
var loadScenarios = []func(programs specimen, start starter){
	func(programs specimen, start starter) {
		h := start(programs.megabyte)
		for range 16 {
			h.expect(strings.Repeat("x", mebibyte/16))
		}
		h.expectRest("")
		h.expectEnd(0)
	},
	func(programs specimen, start starter) {
		h := start(programs.flood, "--max-output", "100001")
		h.expectRest(strings.Repeat("x", 100_001))
		h.expectEnd(4, "output limit of 100001B reached")
	},
	func(programs specimen, start starter) {
		h := start(programs.spin, "--timeout", "200ms")
		if got := h.rest(); got != "?" && got != "" { // The time may be up before the program starts.
			h.t.Errorf("got the output %q", got)
		}
		h.expectEnd(4, "time limit of 200ms reached")
	},
	func(programs specimen, start starter) {
		h := start(programs.spin)
		h.expect("?")
		h.signal(h.plugin(), syscall.SIGKILL)
		h.expectRest("")
		h.expectEnd(5, "the plugin for ", "killed")
	},
}

func TestUnderLoad(t *testing.T) {
	languages := builtinDescriptors()
	var running sync.WaitGroup
	slots := make(chan struct{}, runsAtATime)
	for i := range *loadRuns {
		scenario, turn := loadScenarios[i%len(loadScenarios)], i/len(loadScenarios)
		language, engine := languages[turn%len(languages)].Name, []string{"auto", "portable"}[turn/len(languages)%2]
		programs := specimens[language]
		slots <- struct{}{}
		running.Go(func() {
			defer func() { <-slots }()
			t.Run(fmt.Sprint(i, "-", language), func(t *testing.T) {
				scenario(programs, func(program string, flags ...string) *hostProcess {
					return start(t, slices.Concat([]string{"--lang", language, "--engine", engine, "-e", program}, programs.flags, flags)...)
				})
			})
		})
	}
	running.Wait()
}
