package judge

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/esorun/esorun/internal/text/textfile"
)

var errAnswer = errors.New("a test may not read an expected output")

// answer is the file that holds a test's expected output.
type answer struct {
	path string // its NAME.out, which may be a link
	info fs.FileInfo
}

// answerGuard keeps tests from reading any test's answer. It compares the files themselves, so no link and
// no other spelling of a name gets past it. It knows the answers in the folders of the run's tests, and those
// beside the file that it is asked about.
type answerGuard struct {
	ofRun   map[int64][]answer // by size
	problem *Problem           // if set, its answers count too

	mutex    sync.Mutex
	byFolder map[string][]answer
}

func newAnswerGuard(tests []Test) *answerGuard {
	g := &answerGuard{ofRun: map[int64][]answer{}, byFolder: map[string][]answer{}}
	for _, t := range tests {
		known := answersOf(t) // Its folder may be one that cannot be listed.
		if folder := filepath.Dir(t.Program); g.byFolder[folder] == nil {
			known = append(known, g.answersIn(folder)...)
		}
		for _, a := range known {
			g.ofRun[a.info.Size()] = append(g.ofRun[a.info.Size()], a)
		}
	}
	return g
}

// vet fails if a program may not read the file at path.
func (g *answerGuard) vet(path string) error {
	answers, err := g.find(path)
	if len(answers) > 0 {
		return errAnswer
	}
	return err
}

// vetOwn is vet for one of the files that make up a test. An answer may be a symbolic link to such a file, as
// a quine's is to its program.
func (g *answerGuard) vetOwn(path string) error {
	answers, _ := g.find(path) // Whoever reads the file reports that it cannot be.
	for _, a := range answers {
		if isSymlink(path) || !isSymlink(a.path) || filepath.Base(resolved(a.path)) != filepath.Base(path) {
			return errAnswer
		}
	}
	return nil
}

// find returns the answers that are the file at path.
func (g *answerGuard) find(path string) (found []answer, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, textfile.Reason(err)
	}
	if !info.Mode().IsRegular() {
		return nil, nil
	}
	if g.problem != nil && g.problem.hasAnswer(info) {
		return []answer{{path: path, info: info}}, nil
	}
	target := resolved(path)
	beside := g.answersIn
	if strings.EqualFold(filepath.Ext(target), outputExtension) {
		beside = listAnswers // --update may just have written it.
	}
	for _, known := range [][]answer{g.ofRun[info.Size()], beside(filepath.Dir(path)), beside(filepath.Dir(target))} {
		for _, a := range known {
			if os.SameFile(a.info, info) {
				found = append(found, a)
			}
		}
	}
	return found, nil
}

// answersIn is listAnswers, done once for each folder.
func (g *answerGuard) answersIn(folder string) []answer {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.byFolder[folder] == nil {
		g.byFolder[folder] = listAnswers(folder)
	}
	return g.byFolder[folder]
}

// listAnswers returns the answers of the tests in a folder. It never returns nil.
func listAnswers(folder string) []answer {
	entries, _ := os.ReadDir(folder) // What cannot be listed holds no test that a search finds.
	isListed := map[string]bool{}    // in lower case, since the file system may ignore it
	for _, entry := range entries {
		isListed[strings.ToLower(entry.Name())] = true
	}
	answers := []answer{}
	for _, entry := range entries {
		name := Test{Program: entry.Name()}.outputFile()
		if !entry.IsDir() && !isCompanion(entry.Name()) && isListed[strings.ToLower(name)] {
			answers = append(answers, answersOf(Test{Program: filepath.Join(folder, entry.Name())})...)
		}
	}
	return answers
}

// answersOf returns the answer of a test, if it has one.
func answersOf(t Test) []answer {
	info, err := os.Stat(t.outputFile())
	if err != nil {
		return nil
	}
	return []answer{{path: t.outputFile(), info: info}}
}

func isSymlink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

// resolved returns the path without symbolic links, or as it is if it leads nowhere.
func resolved(path string) string {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return target
}
