package main

import (
	"os"
	"os/exec"
	"strings"
)

// twin is a program of ours and the arguments that make twins.c do the same.
type twin struct {
	program, twinArgs, answer string
}

var headlineTwins = []twin{
	{"collatz.justif", "collatz64 2000000", "277182223"},
	{"fib.justif", "fib 40", "102334155"},
	{"sieve.justif", "sieve 1000000 60", "78498"},
	{"fib.just 40", "fib 40", "102334155"},
	{"collatz.just 20 100000", "collatz32 100000 20", "10753840"},
}

var otherTwins = []twin{
	{"sort.justif", "sort64 40000", "3997768198101063047"},
	{"cipher.justif", "cipher 4000000", "-4750435032698767800"},
	{"machine.justif", "machine64 30000000", "-3878196345324530111"},
	{"sort.just 1000000", "sort32 1000000", "1144262797"},
	{"digits.just 15000000", "digits 15000000", "1992630748"},
	{"machine.just 30000000", "machine32 30000000", "-1279879615"},
}

func againstC(twins []twin) func(*workshop) error {
	return func(w *workshop) error {
		binary, err := w.buildTwins()
		if err != nil {
			return err
		}
		var races []race
		for _, t := range twins {
			words, answer := strings.Fields(t.program), prints(t.answer+"\n")
			words[0] = w.program(words[0])
			races = append(races, race{
				name: t.program,
				ours: command{words: w.ours(native, words...), check: answer},
				peer: command{words: append([]string{binary}, strings.Fields(t.twinArgs)...), check: answer},
			})
		}
		return w.compareTimes("C", 0, races...)
	}
}

func againstJustif(w *workshop) error {
	if w.justif == "" {
		return skipped("it needs -justif")
	}
	var races []race
	for _, small := range []struct{ program, size, smallSize, answer string }{
		{"collatz.justif", "2000000", "100000", "10753840"},
		{"fib.justif", "40", "36", "14930352"},
	} {
		text, err := os.ReadFile(w.program(small.program))
		if err != nil {
			return err
		}
		path, err := w.writeText(small.program, strings.Replace(string(text), "="+small.size, "="+small.smallSize, 1))
		if err != nil {
			return err
		}
		answer := prints(small.answer + "\n")
		races = append(races, race{
			name: small.program + " at " + small.smallSize,
			ours: command{words: w.ours(portable, path), check: answer},
			peer: command{words: []string{w.justif, path}, check: answer},
		})
	}
	return w.compareTimes("justif", 0, races...)
}

func againstLua(w *workshop) error {
	if _, err := exec.LookPath(w.lua); err != nil {
		return skipped("no Lua; -lua names one")
	}
	answer := prints("9227465\n")
	return w.compareTimes("Lua", 0, race{
		name: "fib.intj",
		ours: command{words: []string{w.esorun, w.program("fib.intj")}, check: answer},
		peer: command{words: []string{w.lua, w.program("fib.lua")}, check: answer},
	})
}
