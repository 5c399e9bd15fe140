package sdk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/esorun/esorun/internal/text/textfile"
)

// Program is a source with all that decides what it means.
type Program struct {
	Source  Source
	Options map[string]Value // by name; the host sends every declared option

	// Sandbox confines [Program.Load] and [Program.List] to Folder, the folder of the program's file. A program
	// that came from no file has none, and in the sandbox loads nothing.
	Sandbox bool
	Folder  string

	// Warn, if set, receives the [Source.Warnings] of each file that [Program.Load] reads, and any notes
	// that a run has for the user, such as Brainfuck's pictures of its tape.
	Warn func(Diagnostic)

	// VetFile, if set, may refuse a file that has been opened for the program, before any of it is read.
	// That keeps a test from its expected output. [Program.Load] calls it, and so must a language that opens
	// a file by itself.
	VetFile func(path string) error
}

var (
	errOutsideSandbox = errors.New("the sandbox allows only files inside the program's folder")
	errIrregular      = errors.New("the sandbox allows only regular files")
)

// Load reads a file that the program includes or imports, as [ReadSource] does. A relative path
// starts at the working directory. The error for a missing file matches [fs.ErrNotExist].
func (p Program) Load(path string) (Source, error) {
	open := textfile.Open
	if p.Sandbox {
		open = p.openInFolder
	}
	file, err := open(path)
	if err != nil {
		return Source{}, unreadable(path, err)
	}
	defer file.Close()
	if p.VetFile != nil {
		if err := p.VetFile(file.Name()); err != nil {
			return Source{}, unreadable(path, err)
		}
	}
	source, err := ReadSource(path, file)
	if p.Warn != nil {
		for _, warning := range source.Warnings() {
			p.Warn(warning)
		}
	}
	return source, err
}

// List returns the names in a folder that a path for [Program.Load] may go on with: those of regular files, and
// those of folders, which end in a slash. A folder that cannot be read, or that the sandbox hides, has none.
func (p Program) List(folder string) (names []string) {
	open, stat := os.Open, os.Stat
	if p.Sandbox {
		inside, ok := p.relativeToFolder(folder)
		if !ok {
			return nil
		}
		root, err := os.OpenRoot(p.Folder)
		if err != nil {
			return nil
		}
		defer root.Close()
		open, stat, folder = root.Open, root.Stat, inside
	}
	if info, err := stat(folder); err != nil || !info.IsDir() {
		return nil // Opening a named pipe would block.
	}
	opened, err := open(folder)
	if err != nil {
		return nil
	}
	defer opened.Close()
	entries, _ := opened.ReadDir(-1) // After an error, those before it still count.
	for _, entry := range entries {
		mode := entry.Type()
		if mode&fs.ModeSymlink != 0 {
			if target, err := stat(filepath.Join(folder, entry.Name())); err == nil {
				mode = target.Mode()
			}
		}
		if mode.IsDir() {
			names = append(names, entry.Name()+"/")
		} else if mode.IsRegular() {
			names = append(names, entry.Name())
		}
	}
	slices.Sort(names)
	return names
}

func (p Program) openInFolder(path string) (*os.File, error) {
	inside, ok := p.relativeToFolder(path)
	if !ok {
		return nil, errOutsideSandbox
	}
	root, err := os.OpenRoot(p.Folder)
	if err != nil {
		return nil, err
	}
	defer root.Close()

	info, err := root.Stat(inside)
	if err != nil {
		// The error of os.Root for a link that leads outside is the one that is not the system's.
		if _, fromSystem := errors.AsType[syscall.Errno](err); fromSystem || errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		return nil, errOutsideSandbox
	}
	if !info.Mode().IsRegular() {
		return nil, errIrregular // Opening a named pipe would block.
	}
	return root.Open(inside)
}

func (p Program) relativeToFolder(path string) (string, bool) {
	folder, folderErr := filepath.Abs(p.Folder)
	target, targetErr := filepath.Abs(path)
	if p.Folder == "" || folderErr != nil || targetErr != nil {
		return "", false
	}
	inside, err := filepath.Rel(folder, target)
	return inside, err == nil && filepath.IsLocal(inside)
}
