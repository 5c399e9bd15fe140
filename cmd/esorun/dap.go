package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/editor/dap"
)

func newDAPCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "dap [flags]",
		Short: "Serve the debugger to an editor",
		Long: `Dap speaks the Debug Adapter Protocol on standard input and output. An editor
starts it, and names the program. The flags hold for that program.`,
		Example: `  esorun dap
  esorun dap --max-memory 256MiB`,
		Args: atMost(0),
	}
	flags := addSettingFlags(command)
	command.RunE = func(command *cobra.Command, _ []string) error {
		builtins, err := findBuiltins()
		if err != nil {
			return err
		}
		return dap.Serve(command.Context(), os.Stdin, os.Stdout, builtins, flags.request)
	}
	return command
}
