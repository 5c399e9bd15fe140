package judge

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// The extensions of a program's companions.
const (
	outputExtension = ".out"
	inputExtension  = ".in"
	argsExtension   = ".args"
)

// Test is a program to test.
type Test struct {
	Program string // its path
	Named   bool   // the user gave its path, so it is never skipped
}

// argsFile returns the path of the file that may hold the program's flags and arguments.
func (t Test) argsFile() string { return t.companion(argsExtension) }

func (t Test) outputFile() string { return t.companion(outputExtension) }

func (t Test) companion(extension string) string {
	return strings.TrimSuffix(t.Program, filepath.Ext(t.Program)) + extension
}

func (t Test) hasExpectation() bool {
	_, err := os.Lstat(t.outputFile())
	return err == nil
}

// Find lists the tests in files and folders, each once. With mayCreate, a file that is named needs no
// expectation yet.
func Find(paths []string, mayCreate bool) ([]Test, error) {
	tests, err := search{
		isAside: isCompanion, wants: Test.hasExpectation,
		vetNamed: func(t Test) error {
			if mayCreate || t.hasExpectation() {
				return nil
			}
			return usageErrorf("%s has no %s", t.Program, t.outputFile()).WithHint("--update writes it from what the program prints")
		},
	}.in(paths)
	if err == nil && len(tests) == 0 {
		err = usageErrorf("no tests found").WithHint("a test is a program NAME.EXT with its expected output in NAME.out")
	}
	return tests, err
}

// FindPrograms lists the programs in files and folders, each once, for a [Contest] on a problem.
func FindPrograms(paths []string, problem *Problem) ([]Test, error) {
	data, _ := os.Stat(problem.folder) // It has just been read.
	programs, err := search{
		isAside: func(path string) bool {
			return isCompanion(path) || filepath.Ext(path) == answerExtension || filepath.Base(path) == config.FileName
		},
		wants:    func(Test) bool { return true },
		vetNamed: func(Test) error { return nil },
		avoided:  data, isNatural: true,
	}.in(paths)
	if err == nil && len(programs) == 0 {
		err = usageErrorf("no programs found").WithHint("name the programs, or a folder of them, after --cases DIR")
	}
	return programs, err
}

// search says which files are programs.
type search struct {
	isAside   func(path string) bool // it is none even if it is named, since a pattern such as tests/* names these too
	wants     func(Test) bool        // of the files in a folder
	vetNamed  func(Test) error
	avoided   fs.FileInfo // a subfolder that is not entered, or nil
	isNatural bool        // the files of a folder come in natural order, not by their bytes
}

func (s search) in(paths []string) ([]Test, error) {
	var tests []Test
	indexOf := map[string]int{}
	for _, path := range paths {
		found, err := s.inPath(path)
		if err != nil {
			return nil, err
		}
		for _, t := range found {
			if i, isListed := indexOf[t.Program]; isListed {
				tests[i].Named = tests[i].Named || t.Named
			} else {
				indexOf[t.Program], tests = len(tests), append(tests, t)
			}
		}
	}
	return tests, nil
}

func (s search) inPath(path string) ([]Test, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case info.IsDir():
		return s.inFolder(path)
	case s.isAside(path):
		return nil, nil
	}
	t := Test{Program: filepath.Clean(path), Named: true}
	return []Test{t}, s.vetNamed(t)
}

func (s search) inFolder(folder string) (tests []Test, err error) {
	root := folder + string(filepath.Separator) // With that, a link to a folder is entered.
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		isLeftOut := path != root && s.leavesOut(entry)
		switch t := (Test{Program: path}); {
		case err != nil:
			return unreadable(path, err)
		case isLeftOut && entry.IsDir():
			return fs.SkipDir
		case !isLeftOut && !s.isAside(path) && s.wants(t) && isRegular(path):
			tests = append(tests, t)
		}
		return nil
	})
	if s.isNatural {
		slices.SortStableFunc(tests, func(a, b Test) int { return compareNaturally(a.Program, b.Program) })
	}
	return tests, err
}

func (s search) leavesOut(entry fs.DirEntry) bool {
	if s.avoided != nil && entry.IsDir() {
		if info, err := entry.Info(); err == nil && os.SameFile(info, s.avoided) {
			return true
		}
	}
	return strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"
}

func isCompanion(path string) bool {
	return slices.Contains([]string{outputExtension, inputExtension, argsExtension, ".md"}, filepath.Ext(path))
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}

func unreadable(path string, err error) error {
	return usageErrorf("cannot read %s: %w", path, textfile.Reason(err))
}
