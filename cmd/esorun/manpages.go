//go:build manpages

package main

import (
	"cmp"
	"io"
	"log"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
)

// Built with the tag, the binary also answers "__manpages FOLDER". Only cmd/esorun/internal/release builds it so, since
// the Markdown libraries behind this would slow the start of every run.
func init() {
	if len(os.Args) != 3 || os.Args[1] != "__manpages" {
		return
	}
	root := newRootCommand(io.Discard)
	root.DisableAutoGenTag = true
	nameValues(root)
	if err := doc.GenManTree(root, &doc.GenManHeader{Source: "esorun", Manual: "esorun manual"}, os.Args[2]); err != nil {
		log.Fatal(err)
	}
	os.Exit(0)
}

// nameValues has the generator show a flag as the help does. It would print each one's default for its value.
func nameValues(command *cobra.Command) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		valueName, _ := pflag.UnquoteUsage(flag)
		flag.DefValue = cmp.Or(valueName, "false")
	})
	for _, child := range command.Commands() {
		nameValues(child)
	}
}
