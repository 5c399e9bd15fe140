package main

import "path/filepath"

func againstBarePair(w *workshop) error {
	bare, err := w.build("./bench/peers/bare")
	if err != nil {
		return err
	}
	hello := filepath.Join(w.root, "examples", "justif", "hello")
	often := *w
	often.runs = max(w.runs, startUpRuns)
	return often.compareTimes("go-plugin", 0, race{
		name: "hello.justif",
		ours: command{words: []string{w.esorun, hello + ".justif"}, check: printsFile(hello + ".out")},
		peer: command{words: []string{bare}, check: prints("")},
	})
}
