package judge

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// answerExtension is that of an answer in a Kattis problem package. It is preferred to outputExtension.
const answerExtension = ".ans"

// validatorFolders are the parts of a Kattis package's data that test its validators, and no program.
var validatorFolders = []string{"invalid_input", "invalid_answer", "invalid_output", "valid_output"}

// Problem is a folder of cases.
type Problem struct {
	folder string
	cases  []problemCase // in natural order
}

// problemCase is an input with its answer.
type problemCase struct {
	name        string // its path in the problem's folder, with slashes and without an extension
	extension   string // of its answer
	answerBytes int64
}

// Len returns the number of cases.
func (p *Problem) Len() int { return len(p.cases) }

func (p *Problem) path(name string) string { return filepath.Join(p.folder, filepath.FromSlash(name)) }

func (p *Problem) inputFile(c problemCase) string  { return p.path(c.name + inputExtension) }
func (p *Problem) answerFile(c problemCase) string { return p.path(c.name + c.extension) }

// FindProblem lists the cases in a folder, at any depth. The folder is the user's own, so its links are followed.
func FindProblem(folder string) (*Problem, error) {
	p := &Problem{folder: folder}
	info, err := os.Stat(folder)
	switch {
	case err != nil:
		return nil, unreadable(folder, err)
	case !info.IsDir():
		return nil, usageErrorf("--cases needs a folder, and %s is none", folder)
	}
	if err := p.search("", []fs.FileInfo{info}); err != nil {
		return nil, err
	}
	if len(p.cases) == 0 {
		return nil, usageErrorf("no cases found in %s", folder).WithHint("a case is an input NAME.in with its answer in NAME.ans or NAME.out")
	}
	slices.SortFunc(p.cases, func(a, b problemCase) int {
		return cmp.Or(compareNaturally(a.name, b.name), cmp.Compare(a.name, b.name))
	})
	return p, nil
}

// search adds the cases of a subfolder. The ancestors, with itself, tell a link that would lead in a circle.
func (p *Problem) search(subfolder string, ancestors []fs.FileInfo) error {
	entries, err := os.ReadDir(p.path(subfolder))
	if err != nil {
		return unreadable(p.path(subfolder), err)
	}
	isKattisData := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == "secret" })
	for _, entry := range entries {
		name := path.Join(subfolder, entry.Name())
		stem, isInput := strings.CutSuffix(name, inputExtension)
		isIgnored := strings.HasPrefix(entry.Name(), ".") || isKattisData && slices.Contains(validatorFolders, entry.Name())
		if isIgnored || !isInput && entry.Type().IsRegular() {
			continue
		}
		info, err := os.Stat(p.path(name))
		switch {
		case err == nil && info.IsDir():
			if !slices.ContainsFunc(ancestors, func(a fs.FileInfo) bool { return os.SameFile(a, info) }) {
				err = p.search(name, append(ancestors, info))
			}
		case isInput:
			err = p.add(stem)
		default:
			err = nil // A broken link that is no input is no concern.
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *Problem) add(name string) error {
	c := problemCase{name: name, extension: answerExtension}
	if _, err := regularSize(p.inputFile(c)); err != nil {
		return unreadable(p.inputFile(c), err)
	}
	size, err := regularSize(p.answerFile(c))
	if errors.Is(err, fs.ErrNotExist) {
		c.extension = outputExtension
		size, err = regularSize(p.answerFile(c))
	}
	switch base := path.Base(name); {
	case errors.Is(err, fs.ErrNotExist):
		return usageErrorf("%s has no answer", p.inputFile(c)).WithHint("put it beside the input, as " + base + answerExtension + " or " + base + outputExtension)
	case err != nil:
		return unreadable(p.answerFile(c), err)
	}
	c.answerBytes = size
	p.cases = append(p.cases, c)
	return nil
}

func regularSize(file string) (int64, error) {
	info, err := os.Stat(file)
	if err != nil {
		return 0, err
	}
	if !info.Mode().IsRegular() {
		return 0, errIrregular
	}
	return info.Size(), nil
}

// hasAnswer reports whether a file is one of the answers, under whatever name.
func (p *Problem) hasAnswer(file fs.FileInfo) bool {
	return slices.ContainsFunc(p.cases, func(c problemCase) bool {
		if c.answerBytes != file.Size() {
			return false
		}
		answer, err := os.Stat(p.answerFile(c))
		return err == nil && os.SameFile(answer, file)
	})
}
