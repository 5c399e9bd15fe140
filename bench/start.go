package main

import "path/filepath"

// startUpRuns is how often a program runs that takes only milliseconds.
const startUpRuns = 101

func againstBarePair(h *harness) error {
	bare, err := h.build("./bench/peers/bare")
	if err != nil {
		return err
	}
	hello := filepath.Join(h.root, "examples", "justif", "hello")
	return h.compare(table{peer: "go-plugin", earlier: true}, row{
		name:       "hello.justif",
		repetition: repetition{leastRuns: startUpRuns},
		ours:       command{words: []string{h.esorun, hello + ".justif"}, check: printsFile(hello + ".out")},
		peer:       command{words: []string{bare}, check: prints("")},
	})
}
