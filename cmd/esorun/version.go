package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/internal/engine/native"
	"github.com/esorun/esorun/internal/system/confine"
	"github.com/esorun/esorun/internal/wire"
)

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version, platform, engines and confinement",
		Example: "  esorun version",
		Args:    atMost(0),
		RunE: func(command *cobra.Command, _ []string) error {
			return printResult(command.Context(), version()+"\n"+confinementLine())
		},
	}
}

// confinementLine says what holds for a built-in language in the sandbox.
func confinementLine() string { return "confinement: " + confine.Describe(confine.Available()) + "\n" }

func version() string {
	release := "devel"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		release = info.Main.Version
	}
	engines := "portable"
	if native.Supported {
		engines = "native, portable"
	}
	return fmt.Sprintf("esorun %s (%s, %s/%s; engines: %s; plugin protocol %d)",
		release, runtime.Version(), runtime.GOOS, runtime.GOARCH, engines, wire.Handshake.ProtocolVersion)
}
