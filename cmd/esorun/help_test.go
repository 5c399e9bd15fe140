package main

import (
	"io"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"
)

func TestEachCommandHasAnExampleWithValidFlags(t *testing.T) {
	var visit func(command *cobra.Command)
	visit = func(command *cobra.Command) {
		if !strings.Contains(command.Example, command.CommandPath()) && command.Name() != "run" {
			t.Errorf("the help of %q has no example of it", command.CommandPath())
		}
		for line := range strings.Lines(command.Example) {
			_, invocation, _ := strings.Cut(line, "esorun ")
			words, err := shellquote.Split(invocation)
			if err == nil {
				err = parseOnly(words)
			}
			if err != nil {
				t.Errorf("the example %q: %v", line, err)
			}
		}
		for _, child := range command.Commands() {
			visit(child)
		}
	}
	visit(newRootCommand(io.Discard))
}

func parseOnly(words []string) error {
	root := newRootCommand(io.Discard)
	command, rest, err := root.Find(normalise(root, words))
	if err != nil {
		return err
	}
	return command.ParseFlags(rest)
}
