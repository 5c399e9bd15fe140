package main

import (
	"encoding/json"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var repository = filepath.Join("..", "..")

// TestExamples runs the examples under the test runner. It also holds that none is left out for want of a
// NAME.out, and that none has a warning.
func TestExamples(t *testing.T) {
	programs := examplePrograms(t)
	run := func(t *testing.T, words ...string) []byte {
		var stderr strings.Builder
		command := esorun(t, append(words, "--timeout", "1m")...)
		command.Dir, command.Stderr = repository, &stderr
		output, err := command.Output()
		if err != nil || stderr.Len() > 0 {
			t.Fatalf("esorun %s: got the error %v and:\n%s%s", words[0], err, output, &stderr)
		}
		return output
	}

	run(t, append([]string{"check"}, programs...)...)
	onEachEngine(t, func(t *testing.T, engine string) {
		type result struct{ Program, Status string }
		var report struct{ Tests []result }
		if err := json.Unmarshal(run(t, "test", "--json", "--engine", engine, "examples"), &report); err != nil {
			t.Fatal(err)
		}
		for _, program := range programs {
			if !slices.Contains(report.Tests, result{program, "passed"}) {
				t.Errorf("%s was not tested; is its .out missing?", program)
			}
		}
	})
}

// examplePrograms lists the examples in the built-in languages. A folder "lib" holds only what they import,
// and the programs in "judge" fail on purpose.
func examplePrograms(t *testing.T) []string {
	var extensions, programs []string
	for _, language := range builtinDescriptors() {
		extensions = append(extensions, language.Extensions...)
	}
	err := filepath.WalkDir(filepath.Join(repository, "examples"), func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "lib", entry.Name() == "judge", entry.Name() == "node_modules":
			return fs.SkipDir
		case slices.Contains(extensions, strings.TrimPrefix(filepath.Ext(path), ".")):
			programs = append(programs, strings.TrimPrefix(path, repository+string(filepath.Separator)))
		}
		return nil
	})
	if err != nil || len(programs) == 0 {
		t.Fatalf("found %d examples, with the error %v", len(programs), err)
	}
	return programs
}
