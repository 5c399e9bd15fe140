package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/pflag"

	"github.com/esorun/esorun/sdk"
)

// example is a program of examples/, with what its .args and .in give it.
type example struct {
	Name      string            `json:"name"`
	Text      string            `json:"text"`
	Options   map[string]string `json:"options"`
	Arguments string            `json:"arguments"`
	Input     string            `json:"input"`
}

// examplesOf lists the examples of a language, "hello" first. It leaves out those that need a second file.
func examplesOf(repository fs.FS, l language, implementation sdk.Language) ([]example, error) {
	files, _ := fs.Glob(repository, path.Join("examples", l.Name, "*."+l.Extension)) // Its only error is for a bad pattern.
	var examples []example
	for _, file := range files {
		e, err := readExample(repository, file, implementation.Describe())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		if !needsOtherFiles(implementation, sdk.Source{Name: file, Text: e.Text}) {
			examples = append(examples, e)
		}
	}
	if len(examples) == 0 {
		return nil, errors.New("there are none")
	}
	if i := slices.IndexFunc(examples, func(e example) bool { return e.Name == "hello" }); i > 0 {
		examples = slices.Concat(examples[i:i+1], examples[:i], examples[i+1:])
	}
	return examples, nil
}

func readExample(repository fs.FS, file string, language sdk.Descriptor) (example, error) {
	stem := strings.TrimSuffix(file, path.Ext(file))
	text, textErr := fs.ReadFile(repository, file)
	input, inputErr := readOptional(repository, stem+".in")
	args, argsErr := readOptional(repository, stem+".args")
	words, splitErr := shellquote.Split(args)
	flags := pflag.NewFlagSet(file, pflag.ContinueOnError)
	flags.SetInterspersed(false)
	options, defines := flags.StringArrayP("option", "o", nil, ""), flags.StringArrayP("define", "D", nil, "")
	if err := cmp.Or(textErr, inputErr, argsErr, splitErr, flags.Parse(words)); err != nil {
		return example{}, err
	}

	e := example{Name: path.Base(stem), Text: string(text), Options: map[string]string{}, Arguments: shellquote.Join(flags.Args()...), Input: input}
	for _, setting := range *options {
		name, text, _ := strings.Cut(setting, "=")
		option, err := language.Option(name)
		if err != nil {
			return e, err
		}
		value, err := option.Parse(text)
		if err != nil {
			return e, err
		}
		e.Options[option.Name] = textOf(value)
	}
	// The page has no file names, so the option says what the extension .opp.justif does.
	if path.Ext(stem) == ".opp" {
		e.Options["opp"] = "true"
	}
	if len(*defines) > 0 {
		e.Options["defines"] = strings.Join(*defines, "\n")
	}
	return e, nil
}

func readOptional(repository fs.FS, file string) (string, error) {
	content, err := fs.ReadFile(repository, file)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return string(content), err
}

// needsOtherFiles reports whether a program is refused in the sandbox, where it has no folder. The examples have no
// other errors.
func needsOtherFiles(language sdk.Language, source sdk.Source) bool {
	_, err := language.Check(context.Background(), sdk.Program{Source: source, Sandbox: true})
	return err != nil
}
