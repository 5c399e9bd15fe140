package judge

// This file limits what a test's own files may do. They may be a stranger's, so they are untrusted, as the
// nearest esorun.toml is in package config. Only the user's flags and own configuration are trusted.

import (
	"context"
	"path/filepath"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

// parseUntrustedFlags reads a test's .args file. It marks each setting as untrusted, so that the host lets
// none grant a permission or loosen the sandbox. --config is refused, since the file that it names is trusted.
func (l Launcher) parseUntrustedFlags(trial Trial) (flags host.Request, args []string, err error) {
	at := sdk.Position{File: trial.argsFile()}
	flags, args, err = l.ParseFlags(trial.Words)
	if err != nil {
		return flags, nil, sdk.Errorf(sdk.UsageError, at, "%w", err)
	}
	if flags.ConfigFile != "" {
		return flags, nil, sdk.Errorf(sdk.UsageError, at, "an untrusted file may not name a configuration").
			WithHint("if you trust that configuration, give --config on the command line")
	}
	flags.LanguageFoundIn = at.File
	for _, overrides := range [][]host.Override{flags.Run, flags.Options} {
		for i := range overrides {
			overrides[i].FoundIn = at.File
		}
	}
	return flags, args, nil
}

// vetConfiguration fails if a test's configuration is an expected output.
func vetConfiguration(h *host.Host, trial Trial) error {
	for _, path := range h.ConfigFiles() {
		if err := trial.VetFile(path); err != nil {
			return usageErrorf("cannot read the configuration %s: %w", path, err)
		}
	}
	return nil
}

// loadProgram reads a test's program. In the sandbox, one that the user did not name may not be a link out
// of its folder, since a diagnostic would show a line of whatever it leads to.
func loadProgram(ctx context.Context, h *host.Host, t Test) (sdk.Source, error) {
	loader := sdk.Program{Sandbox: isSandboxed(h) && !t.Named, Folder: filepath.Dir(t.Program)}
	return timelimit.Await(ctx, func() (sdk.Source, error) { return loader.Load(t.Program) })
}

func isSandboxed(h *host.Host) bool { return runSetting(h, "sandbox").Value.Bool() }
