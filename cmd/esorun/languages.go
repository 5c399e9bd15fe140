package main

import (
	"os"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

// builtinLanguages is the one list of the languages in this binary.
var builtinLanguages = []sdk.Language{
	justif.Language{},
	just.Language{},
	bfj.Language{},
	bfj.Classic{},
	intj.Language{},
}

// pluginCommand is the hidden command with which the host runs this binary again as their plugin.
const pluginCommand = "__plugin"

func builtinDescriptors() []sdk.Descriptor {
	var descriptors []sdk.Descriptor
	for _, language := range builtinLanguages {
		descriptors = append(descriptors, language.Describe())
	}
	return descriptors
}

// findBuiltins returns the built-in languages with the command that serves them.
func findBuiltins() (host.Builtins, error) {
	self, err := os.Executable()
	if err != nil {
		return host.Builtins{}, sdk.Errorf(sdk.PluginFailed, sdk.Position{}, "cannot find the binary that serves the built-in languages: %w", err)
	}
	return host.Builtins{Languages: builtinDescriptors(), Command: []string{self, pluginCommand}, Confined: true}, nil
}
