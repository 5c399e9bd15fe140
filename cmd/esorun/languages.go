package main

import (
	"os"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

// builtinLanguages is the one list of the languages in this binary.
var builtinLanguages = []sdk.Language{
	justif.Language{},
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

func newHost(request host.Request) (*host.Host, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, sdk.Errorf(sdk.PluginFailed, sdk.Position{}, "cannot find the binary that serves the built-in languages: %w", err)
	}
	return host.New(host.Builtins{Languages: builtinDescriptors(), Command: []string{self, pluginCommand}}, request)
}
