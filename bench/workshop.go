package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// workshop has what the groups share: the settings, and a folder for all that they make.
type workshop struct {
	settings
	root, scratch string
	failedRows    []string
}

func newWorkshop(s settings) (_ *workshop, err error) {
	w := &workshop{settings: s}
	if w.root, err = os.Getwd(); err != nil {
		return nil, err
	}
	if _, err := os.Stat(w.program("twins.c")); err != nil {
		return nil, errors.New("run this from the root of the repository")
	}
	if w.scratch, err = os.MkdirTemp("", "bench"); err != nil {
		return nil, err
	}
	// The commands run in the scratch folder.
	for _, path := range []*string{&w.esorun, &w.earlier, &w.tritium, &w.bfPrograms, &w.bfCompiled, &w.justif} {
		if *path != "" && !filepath.IsAbs(*path) {
			*path = filepath.Join(w.root, *path)
		}
	}
	if w.esorun == "" {
		if w.esorun, err = w.build("./cmd/esorun"); err != nil {
			w.close()
			return nil, err
		}
	}
	return w, nil
}

func (w *workshop) close() { _ = os.RemoveAll(w.scratch) }

func (w *workshop) program(name string) string {
	return filepath.Join(w.root, "bench", "programs", name)
}

func (w *workshop) binary(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(w.scratch, name)
}

// build compiles a Go command of this module.
func (w *workshop) build(pkg string) (string, error) {
	binary := w.binary(filepath.Base(pkg))
	return binary, compile("go", "build", "-o", binary, pkg)
}

// buildTwins compiles the C twins of the programs in a folder of bench/programs.
func (w *workshop) buildTwins(folder string) (string, error) {
	if _, err := exec.LookPath(w.cc); err != nil {
		return "", skipped("no C compiler; -cc names one")
	}
	binary := w.binary("twins")
	return binary, compile(w.cc, "-O2", "-o", binary, w.program("main.c"), w.program(filepath.Join(folder, "twins.c")))
}

func compile(words ...string) error {
	if output, err := exec.Command(words[0], words[1:]...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(words, " "), err, output)
	}
	return nil
}

// write makes a file piece by piece. Linux counts the peak memory of this process toward that of each
// command that it starts, so it must never hold a large file.
func (w *workshop) write(name string, content func(*bufio.Writer)) (string, error) {
	file, err := os.Create(filepath.Join(w.scratch, name))
	if err != nil {
		return "", err
	}
	buffered := bufio.NewWriter(file)
	content(buffered)
	return file.Name(), errors.Join(buffered.Flush(), file.Close())
}

func (w *workshop) writeText(name, text string) (string, error) {
	return w.write(name, func(out *bufio.Writer) { out.WriteString(text) })
}

type engine string

const (
	native   engine = "native"
	portable engine = "portable"
)

// ours returns the words that run a program in esorun.
func (w *workshop) ours(e engine, words ...string) []string {
	return append([]string{w.esorun, "--engine", string(e)}, words...)
}
