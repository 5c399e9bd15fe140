package repl

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

// load carries out ":load FILE [ARG...]".
func (r *repl) load(argument string) error {
	type loaded struct {
		source sdk.Source
		args   []string
	}
	file, err := terminal.Await(r.Dialog, func() (loaded, error) {
		path, args, err := parseLoad(argument)
		if err != nil {
			return loaded{}, err
		}
		source, err := sdk.Program{}.Load(path)
		return loaded{source, args}, err
	})
	if err != nil {
		return err
	}
	return r.enter(file.source, file.args)
}

// parseLoad splits the argument of :load as a shell would, unless all of it is the name of a file.
func parseLoad(argument string) (path string, args []string, err error) {
	if _, err := os.Stat(expandHome(argument)); err == nil {
		return expandHome(argument), nil, nil
	}
	words, err := splitWords(argument)
	switch {
	case err != nil:
		return "", nil, usageErrorf("the line ends inside quotes or after a backslash").WithHint("quote the words of :load as in a shell")
	case len(words) == 0 || words[0] == "":
		return "", nil, usageErrorf(":load needs the name of a file")
	}
	return expandHome(words[0]), words[1:], nil
}

// splitWords leaves the backslash to the paths of Windows.
func splitWords(text string) ([]string, error) {
	if filepath.Separator == '\\' {
		text = strings.ReplaceAll(text, `\`, `\\`)
	}
	return shellquote.Split(text)
}

// expandHome replaces the "~" of a path that starts with "~/".
func expandHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		return home + path[1:]
	}
	return path
}

// completeLoad completes the last word of the argument of :load as a path.
func completeLoad(ctx context.Context, argument string) (typed string, candidates []terminal.Candidate) {
	typed = lastWord(argument)
	path := unquote(typed)
	expanded := expandHome(path)
	candidates = terminal.Paths(ctx, expanded)

	isQuoted := typed != path
	for i, candidate := range candidates {
		candidates[i].Text = path + candidate.Text[len(expanded):]
		isQuoted = isQuoted || strings.ContainsAny(candidates[i].Text, " \t\"'\\")
	}
	for i := range candidates {
		text, closer := candidates[i].Text, " "
		isFolder := strings.HasSuffix(text, "/")
		if isQuoted {
			text, closer = `"`+strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text), `" `
		}
		if !isFolder {
			text += closer
		}
		candidates[i].Text = text
	}
	return typed, candidates
}

// lastWord returns what follows the last blank that is not quoted.
func lastWord(text string) string {
	for i := len(text) - 1; i >= 0; i-- {
		if text[i] != ' ' && text[i] != '\t' {
			continue
		}
		if _, err := splitWords(text[:i]); err == nil {
			return text[i+1:]
		}
	}
	return text
}

// unquote returns the text of a word whose quotes may still be open.
func unquote(word string) string {
	for _, closer := range []string{"", `"`, "'"} {
		if words, err := splitWords(word + closer); err == nil {
			return strings.Join(words, "")
		}
	}
	return word
}
