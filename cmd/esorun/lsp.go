package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/editor/lsp"
)

func newLSPCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "lsp [flags]",
		Short: "Serve an editor with errors, colours, help and completion",
		Long: `Lsp speaks the Language Server Protocol on standard input and output. An editor
starts it. It reads each file as "esorun check" would with these flags, and
runs none.`,
		Example: `  esorun lsp
  esorun lsp --sandbox    # for a folder that you do not trust`,
		Args: atMost(0),
	}
	flags := addSettingFlags(command)
	command.Flags().Bool("stdio", true, "does nothing; some editors pass it")
	command.RunE = func(command *cobra.Command, _ []string) error {
		builtins, err := findBuiltins()
		if err != nil {
			return err
		}
		return lsp.Serve(command.Context(), os.Stdin, os.Stdout, lsp.Config{Builtins: builtins, Request: flags.request, Version: version()})
	}
	return command
}
