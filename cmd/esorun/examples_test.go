package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var repository = filepath.Join("..", "..")

// TestExamples runs each program in its own folder. NAME.out is its output, and it may have its input in
// NAME.in and its flags and arguments in NAME.args.
func TestExamples(t *testing.T) {
	for _, path := range examplePrograms(t) {
		t.Run(filepath.ToSlash(path), func(t *testing.T) {
			folder, file := filepath.Split(filepath.Join(repository, "examples", path))
			stem := filepath.Join(folder, strings.TrimSuffix(file, filepath.Ext(file)))
			want, hasOutput := readOptional(t, stem+".out")
			if !hasOutput && slices.Contains(strings.Split(filepath.ToSlash(path), "/"), "lib") {
				t.Skip("a library, which other examples use")
			} else if !hasOutput {
				t.Fatalf("%s.out is missing", stem)
			}
			input, _ := readOptional(t, stem+".in")
			args, _ := readOptional(t, stem+".args")
			run := func(t *testing.T, words ...string) string {
				var stderr strings.Builder
				command := esorun(t, append([]string{"--timeout", "1m"}, words...)...)
				command.Dir, command.Stdin, command.Stderr = folder, strings.NewReader(input), &stderr
				output, err := command.Output()
				if err != nil || stderr.Len() > 0 {
					t.Errorf("esorun %q: got the error %v and this on standard error:\n%s", words, err, &stderr)
				}
				return string(output)
			}

			run(t, "check", file)
			onEachEngine(t, func(t *testing.T, engine string) {
				if got := run(t, append([]string{"--engine", engine, file}, strings.Fields(args)...)...); got != want {
					t.Errorf("got:\n%s\nwant:\n%s", got, want)
				}
			})
		})
	}
}

// examplePrograms lists the files under examples that have a built-in language's extension or a .out.
func examplePrograms(t *testing.T) []string {
	examples := os.DirFS(filepath.Join(repository, "examples"))
	var extensions, programs []string
	for _, language := range builtinDescriptors() {
		extensions = append(extensions, language.Extensions...)
	}
	err := fs.WalkDir(examples, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		extension := filepath.Ext(path)
		_, outputErr := fs.Stat(examples, strings.TrimSuffix(path, extension)+".out")
		isCompanion := slices.Contains([]string{".out", ".in", ".args", ".md"}, extension)
		if slices.Contains(extensions, strings.TrimPrefix(extension, ".")) || outputErr == nil && !isCompanion {
			programs = append(programs, path)
		}
		return nil
	})
	if err != nil || len(programs) == 0 {
		t.Fatalf("found %d examples, with the error %v", len(programs), err)
	}
	return programs
}

func readOptional(t *testing.T, path string) (text string, exists bool) {
	content, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	return string(content), err == nil
}
