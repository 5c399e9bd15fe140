package main

import "path/filepath"

// startUpRuns is how often a program runs that takes only milliseconds.
const startUpRuns = 101

func againstBarePair(w *workshop) error {
	bare, err := w.build("./bench/peers/bare")
	if err != nil {
		return err
	}
	hello := filepath.Join(w.root, "examples", "justif", "hello")
	return w.compare(table{peer: "go-plugin", earlier: true}, race{
		name:       "hello.justif",
		repetition: repetition{leastRuns: startUpRuns},
		ours:       command{words: []string{w.esorun, hello + ".justif"}, check: printsFile(hello + ".out")},
		peer:       command{words: []string{bare}, check: prints("")},
	})
}
