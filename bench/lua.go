package main

import "os/exec"

func againstLua(w *workshop) error {
	if _, err := exec.LookPath(w.lua); err != nil {
		return skipped("no Lua; -lua names one")
	}
	answer := prints("9227465\n")
	return w.compare(table{peer: "Lua", earlier: true}, race{
		name: "fib.intj",
		ours: command{words: []string{w.esorun, w.program("fib.intj")}, check: answer},
		peer: command{words: []string{w.lua, w.program("fib.lua")}, check: answer},
	})
}
