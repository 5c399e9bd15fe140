package judge

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// The extensions of a program's companions.
const (
	outputExtension = ".out"
	inputExtension  = ".in"
	argsExtension   = ".args"
)

// Case is a program to test.
type Case struct {
	Program string // its path
	Named   bool   // the user gave its path, so it is never skipped
}

// argsFile returns the path of the file that may hold the program's flags and arguments.
func (c Case) argsFile() string { return c.companion(argsExtension) }

func (c Case) outputFile() string { return c.companion(outputExtension) }

func (c Case) companion(extension string) string {
	return strings.TrimSuffix(c.Program, filepath.Ext(c.Program)) + extension
}

func (c Case) hasExpectation() bool {
	_, err := os.Lstat(c.outputFile())
	return err == nil
}

// Find lists the cases in files and folders, each once. With mayCreate, a file that is named needs no
// expectation yet.
func Find(paths []string, mayCreate bool) ([]Case, error) {
	var cases []Case
	indexOf := map[string]int{}
	for _, path := range paths {
		found, err := findIn(path, mayCreate)
		if err != nil {
			return nil, err
		}
		for _, c := range found {
			if i, isListed := indexOf[c.Program]; isListed {
				cases[i].Named = cases[i].Named || c.Named
			} else {
				indexOf[c.Program], cases = len(cases), append(cases, c)
			}
		}
	}
	if len(cases) == 0 {
		return nil, usageErrorf("no tests found").WithHint("a test is a program NAME.EXT with its expected output in NAME.out")
	}
	return cases, nil
}

func findIn(path string, mayCreate bool) ([]Case, error) {
	info, err := os.Stat(path)
	c := Case{Program: filepath.Clean(path), Named: true}
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case info.IsDir():
		return walk(path)
	case isCompanion(path): // A pattern such as tests/* names these too.
		return nil, nil
	case !mayCreate && !c.hasExpectation():
		return nil, usageErrorf("%s has no %s", path, c.outputFile()).WithHint("--update writes it from what the program prints")
	}
	return []Case{c}, nil
}

func walk(folder string) (cases []Case, err error) {
	root := folder + string(filepath.Separator) // With that, a link to a folder is entered.
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		isHidden := path != root && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules")
		switch c := (Case{Program: path}); {
		case err != nil:
			return unreadable(path, err)
		case isHidden && entry.IsDir():
			return fs.SkipDir
		case !isHidden && !isCompanion(path) && c.hasExpectation() && isRegular(path):
			cases = append(cases, c)
		}
		return nil
	})
	return cases, err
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
