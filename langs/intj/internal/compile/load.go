package compile

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

const extension = ".intj"

// sourceFile is one parsed source.
type sourceFile struct {
	Source sdk.Source
	*syntax.File

	// targets holds the modules that each import names, by its offset. The library is none of them.
	targets map[int32][]*sourceFile
}

// loader parses each file once, however it is named.
type loader struct {
	program sdk.Program
	heap    *value.Heap
	options syntax.Options

	known map[string]*sourceFile // by identity
	fresh []*sourceFile          // those of the present load
	bytes int
}

// newLoader returns a loader that reads files as program allows.
func newLoader(program sdk.Program, heap *value.Heap, options syntax.Options) *loader {
	return &loader{program: program, heap: heap, options: options, known: map[string]*sourceFile{}}
}

// load returns the module of a source, followed by the modules that it needs and no earlier call gave.
func (l *loader) load(source sdk.Source) ([]*sourceFile, *sdk.Error) {
	l.fresh, l.bytes = nil, 0
	main, err := l.parse(source)
	for i := 0; err == nil && i < len(l.fresh); i++ {
		err = l.follow(l.fresh[i])
	}
	if err != nil {
		l.undo()
		return nil, err
	}
	l.options.RebindsKeywords = l.options.RebindsKeywords || main.MayRebindKeywords
	return l.fresh, nil
}

// undo forgets the modules of the last load, so that they are read again once they are corrected.
func (l *loader) undo() {
	maps.DeleteFunc(l.known, func(_ string, module *sourceFile) bool { return slices.Contains(l.fresh, module) })
}

func (l *loader) parse(source sdk.Source) (*sourceFile, *sdk.Error) {
	l.bytes += len(source.Text)
	if l.bytes > sdk.MaxSourceBytes {
		return nil, sdk.Errorf(sdk.LimitReached, sdk.Position{File: source.Name},
			"the program and its imports are larger than the source limit of %d MiB", sdk.MaxSourceBytes>>20)
	}
	file, err := syntax.Parse(l.heap, source, l.options)
	if err != nil {
		return nil, err
	}
	module := &sourceFile{Source: source, File: file, targets: map[int32][]*sourceFile{}}
	l.known[identity(source.Name)], l.fresh = module, append(l.fresh, module)
	return module, nil
}

// identity returns a name for a file that is the same by whatever path or link it is reached.
func identity(path string) string {
	absolute, err := filepath.Abs(path)
	if err != nil { // There is no working directory, as in a browser.
		return filepath.Clean(path)
	}
	resolved, _ := filepath.EvalSymlinks(absolute)
	return cmp.Or(resolved, absolute)
}

// follow loads the files that a module imports.
func (l *loader) follow(module *sourceFile) *sdk.Error {
	for _, word := range module.Imports {
		if word.Text == "" {
			continue
		}
		var err error
		if failure := value.Catch(func() { module.targets[word.At], err = l.importedFiles(module, word.Text) }); failure != nil {
			return failure.At(module.Source.Position(int(word.At)))
		}
		if err != nil && l.options.ForEditor {
			delete(module.targets, word.At)
		} else if err != nil {
			return importError(err, module.Source.Position(int(word.At)))
		}
	}
	return nil
}

func importError(err error, at sdk.Position) *sdk.Error {
	failure, ok := errors.AsType[*sdk.Error](err)
	switch {
	case ok && failure.Diagnostics[0].Position.File != "":
		failure.Cause = nil // More text in the importer would not finish the module.
		return failure.WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Position: at, Message: "imported here"})
	case ok && failure.Kind == sdk.LimitReached:
		return sdk.Errorf(sdk.LimitReached, at, "%w", failure.Cause)
	case ok:
		err = failure.Cause
	}
	return sdk.Errorf(sdk.SyntaxError, at, "%w", err).
		WithHint(`a path starts at the importing file, and that of a folder ends with "/"`)
}

func (l *loader) importedFiles(importer *sourceFile, written string) ([]*sourceFile, error) {
	path := filepath.FromSlash(written)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(importer.Source.Name), path)
	}
	if strings.HasSuffix(written, "/") {
		return l.folder(path)
	}
	module, err := l.file(withExtension(path))
	return []*sourceFile{module}, err
}

func hasExtension(path string) bool { return strings.EqualFold(filepath.Ext(path), extension) }

func withExtension(path string) string {
	if hasExtension(path) {
		return path
	}
	return path + extension
}

// defaultPrefix returns the prefix of an import that has no alias: the name of its file or folder.
func defaultPrefix(written string) string {
	if written == "" {
		return "std"
	}
	name := filepath.Base(filepath.FromSlash(written))
	if hasExtension(name) {
		return name[:len(name)-len(extension)]
	}
	return name
}

func (l *loader) file(path string) (*sourceFile, error) {
	l.heap.Poll()
	if module, ok := l.known[identity(path)]; ok {
		return module, nil
	}
	source, err := l.program.Load(path)
	if err != nil {
		return nil, err
	}
	l.heap.Retain(len(source.Text))
	module, failure := l.parse(source)
	if failure != nil {
		return nil, failure
	}
	return module, nil
}

// folder loads the modules of a folder, in the order of their names.
func (l *loader) folder(path string) ([]*sourceFile, error) {
	entries, err := l.list(path)
	if err != nil {
		return nil, sdk.Errorf(sdk.SyntaxError, sdk.Position{}, "cannot read the folder %s: %w", path, textfile.Reason(err))
	}
	var modules []*sourceFile
	for _, entry := range entries {
		if entry.Type()&^fs.ModeSymlink != 0 || !hasExtension(entry.Name()) { // A named pipe would wait for ever.
			continue
		}
		module, err := l.file(filepath.Join(path, entry.Name()))
		if err != nil {
			return nil, err
		}
		modules = append(modules, module)
	}
	return modules, nil
}

func (l *loader) list(path string) ([]fs.DirEntry, error) {
	if !l.program.Sandbox {
		return os.ReadDir(path)
	}
	home, _ := filepath.Abs(l.program.Folder)
	target, _ := filepath.Abs(path)
	inside, err := filepath.Rel(home, target)
	if l.program.Folder == "" || err != nil || !filepath.IsLocal(inside) {
		return nil, errors.New("the sandbox allows only folders inside the program's own")
	}
	root, err := os.OpenRoot(home)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	if info, err := root.Stat(inside); err != nil || !info.IsDir() {
		return nil, cmp.Or(err, errors.New("not a folder")) // Opening a named pipe would block.
	}
	return fs.ReadDir(root.FS(), filepath.ToSlash(inside))
}
