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

// harness has what the groups share: the settings, and a folder for all that they make.
type harness struct {
	settings
	root, scratch string
	failedRows    []string
}

func newHarness(s settings) (_ *harness, err error) {
	h := &harness{settings: s}
	if h.root, err = os.Getwd(); err != nil {
		return nil, err
	}
	if _, err := os.Stat(h.program("twins.c")); err != nil {
		return nil, errors.New("run this from the root of the repository")
	}
	if h.scratch, err = os.MkdirTemp("", "bench"); err != nil {
		return nil, err
	}
	// The commands run in the scratch folder.
	for _, path := range []*string{&h.esorun, &h.earlier, &h.tritium, &h.bfPrograms, &h.bfCompiled, &h.wsCompiled, &h.justif} {
		if *path != "" && !filepath.IsAbs(*path) {
			*path = filepath.Join(h.root, *path)
		}
	}
	if h.esorun == "" {
		if h.esorun, err = h.build("./cmd/esorun"); err != nil {
			h.close()
			return nil, err
		}
	}
	return h, nil
}

func (h *harness) close() { _ = os.RemoveAll(h.scratch) }

func (h *harness) program(name string) string {
	return filepath.Join(h.root, "bench", "programs", name)
}

func (h *harness) binary(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(h.scratch, name)
}

// build compiles a Go command of this module.
func (h *harness) build(pkg string) (string, error) {
	binary := h.binary(filepath.Base(pkg))
	return binary, compile("go", "build", "-o", binary, pkg)
}

// buildTwins compiles the C twins of the programs in a folder of bench/programs.
func (h *harness) buildTwins(folder string) (string, error) {
	if _, err := exec.LookPath(h.cc); err != nil {
		return "", skipped("no C compiler; -cc names one")
	}
	binary := h.binary("twins")
	return binary, compile(h.cc, "-O2", "-o", binary, h.program("main.c"), h.program(filepath.Join(folder, "twins.c")))
}

func compile(words ...string) error {
	if output, err := exec.Command(words[0], words[1:]...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(words, " "), err, output)
	}
	return nil
}

// write makes a file piece by piece. Linux counts the peak memory of this process toward that of each
// command that it starts, so it must never hold a large file.
func (h *harness) write(name string, content func(*bufio.Writer)) (string, error) {
	file, err := os.Create(filepath.Join(h.scratch, name))
	if err != nil {
		return "", err
	}
	buffered := bufio.NewWriter(file)
	content(buffered)
	return file.Name(), errors.Join(buffered.Flush(), file.Close())
}

func (h *harness) writeText(name, text string) (string, error) {
	return h.write(name, func(out *bufio.Writer) { out.WriteString(text) })
}

type engine string

const (
	native   engine = "native"
	portable engine = "portable"
)

// ours returns the words that run a program in esorun.
func (h *harness) ours(e engine, words ...string) []string {
	return append([]string{h.esorun, "--engine", string(e)}, words...)
}
