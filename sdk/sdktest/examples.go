package sdktest

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/sdk"
)

// example is a program with its companions, the files NAME.out, NAME.in and NAME.args.
type example struct {
	contract.Trial
	name     string // its path within the folder
	output   string
	unusable error // why it cannot be run
}

// readExamples finds the language's tests in a folder, as "esorun test" does.
func readExamples(folder string, language sdk.Descriptor, options map[string]sdk.Value) ([]example, error) {
	if folder == "" {
		return nil, errors.New("it must name a folder")
	}
	if _, err := os.Stat(folder); err != nil {
		return nil, err
	}
	extensions := append([]string{language.Name}, language.Extensions...)
	var examples []example
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("%s: %w", folder, err)
		}
		isHidden := name != "." && strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"
		if isHidden && entry.IsDir() {
			return fs.SkipDir
		}
		isProgram := slices.ContainsFunc(extensions, func(extension string) bool { return strings.HasSuffix(name, "."+extension) })
		if isHidden || entry.IsDir() || !isProgram {
			return nil
		}
		path := filepath.Join(folder, name)
		if _, err := os.Stat(companion(path, ".out")); err == nil {
			e := example{name: name}
			e.unusable = e.read(path, language, options)
			examples = append(examples, e)
		}
		return nil
	})
	if err == nil && len(examples) == 0 {
		err = fmt.Errorf("%s has no program of %s with a NAME.out beside it", folder, language.Name)
	}
	return examples, err
}

func companion(program, extension string) string {
	return strings.TrimSuffix(program, filepath.Ext(program)) + extension
}

func (e *example) read(path string, language sdk.Descriptor, options map[string]sdk.Value) (err error) {
	e.Program = sdk.Program{Options: maps.Clone(options), Folder: filepath.Dir(path)}
	if e.Program.Source, err = e.Program.Load(path); err != nil {
		return err
	}
	var args string
	for extension, text := range map[string]*string{".out": &e.output, ".in": &e.Input, ".args": &args} {
		content, err := os.ReadFile(companion(path, extension))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		*text = string(content)
	}
	words, err := shellquote.Split(strings.ReplaceAll(args, "\r\n", "\n"))
	if err == nil {
		err = e.readWords(words, language)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", companion(path, ".args"), err)
	}
	return nil
}

// readWords takes the options and the arguments from a command line.
func (e *example) readWords(words []string, language sdk.Descriptor) error {
	for len(words) > 0 {
		word := words[0]
		words = words[1:]
		flag, value, hasValue := splitFlag(word)
		if !hasValue && len(words) > 0 && slices.Contains([]string{"-o", "--option", "-D", "--define"}, flag) {
			value, words = words[0], words[1:]
		}
		var err error
		switch flag {
		case "":
			e.Args = append(e.Args, word)
		case "--":
			e.Args, words = append(e.Args, words...), nil
		case "-o", "--option":
			name, text, _ := strings.Cut(value, "=")
			err = e.setOption(language, name, text)
		case "-D", "--define":
			e.Program.Options["defines"] = sdk.List(append(e.Program.Options["defines"].List(), value)...)
			err = e.setOption(language, "opp", "true")
		default:
			err = skipped("only esorun test understands " + word)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// splitFlag parts a flag from a value that is attached to it. An argument, such as a negative number, has no flag.
func splitFlag(word string) (flag, value string, hasValue bool) {
	switch {
	case strings.HasPrefix(word, "--"):
		return strings.Cut(word, "=")
	case len(word) < 2 || word[0] != '-' || strings.ContainsAny(word[1:2], ".0123456789"):
		return "", "", false
	case strings.HasPrefix(word, "-opp"): // It is not -o pp.
		return word, "", false
	}
	return word[:2], strings.TrimPrefix(word[2:], "="), len(word) > 2
}

func (e *example) setOption(language sdk.Descriptor, name, text string) error {
	option, err := language.Option(name)
	if err != nil {
		return err
	}
	if e.Program.Options[option.Name], err = option.Parse(text); err != nil {
		return fmt.Errorf("bad value %q for %s: %w", text, name, err)
	}
	return nil
}
