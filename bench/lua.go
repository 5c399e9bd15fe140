package main

import "os/exec"

func againstLua(h *harness) error {
	if _, err := exec.LookPath(h.lua); err != nil {
		return skipped("no Lua; -lua names one")
	}
	answer := prints("9227465\n")
	return h.compare(table{peer: "Lua", earlier: true}, row{
		name: "fib.intj",
		ours: command{words: []string{h.esorun, h.program("fib.intj")}, check: answer},
		peer: command{words: []string{h.lua, h.program("fib.lua")}, check: answer},
	})
}
