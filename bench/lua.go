package main

import (
	"os/exec"
	"path/filepath"
)

// tunedOnLua are the programs that INTJ's machine was tuned on.
var tunedOnLua = []string{"fib", "tree", "particles", "pipeline", "matrix", "primes", "words", "letters", "evaluate"}

// heldOutOnLua are those that nobody may tune it on.
var heldOutOnLua = []string{"life", "roman", "placements", "ledger", "integrate"}

// againstLua returns a group that runs NAME.intj and its twin NAME.lua, for some names in a folder of bench/programs.
func againstLua(folder string, names []string) func(*harness) error {
	return func(h *harness) error {
		if _, err := exec.LookPath(h.lua); err != nil {
			return skipped("no Lua; -lua names one")
		}
		var rows []row
		for _, name := range names {
			path := h.program(filepath.Join(folder, name))
			rows = append(rows, newRow(name+".intj", []string{h.esorun, path + ".intj"}, []string{h.lua, path + ".lua"}))
		}
		// The held-out programs call functions that the first release lacks.
		return h.compare(table{peer: "Lua", earlier: folder != heldOutFolder}, rows...)
	}
}
