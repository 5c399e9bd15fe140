package main

import (
	"os"
	"slices"
	"strings"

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

const pathPrefix = "path="

// takePathArgument serves those who come from BrainFuckJ's own tool, whose arguments are all KEY=VALUE
// and name the program as path=FILE. It returns the arguments with the file first.
func takePathArgument(request *host.Request, args []string) []string {
	name := bfj.Language{}.Describe().Name
	i := slices.IndexFunc(args, func(arg string) bool { return strings.HasPrefix(arg, pathPrefix) })
	if i < 0 || !strings.Contains(args[0], "=") || request.Language != "" && !strings.EqualFold(request.Language, name) {
		return args
	}
	if _, err := os.Stat(args[0]); err == nil {
		return args
	}
	request.Language = name
	return slices.Concat([]string{args[i][len(pathPrefix):]}, args[:i], args[i+1:])
}

// takeCommandMode recognises that tool's way to start its REPL, which is settings and no path=FILE, and
// then chooses BrainFuckJ. Unless the request names it already, the first setting has to be one of its own.
func takeCommandMode(request *host.Request, args []string) bool {
	language := bfj.Language{}.Describe()
	isNoSetting := func(arg string) bool { return !strings.Contains(arg, "=") || strings.HasPrefix(arg, pathPrefix) }
	if slices.ContainsFunc(args, isNoSetting) {
		return false
	}
	key, _, _ := strings.Cut(args[0], "=")
	_, unknown := language.Option(key)
	if isMeant := strings.EqualFold(request.Language, language.Name) || request.Language == "" && unknown == nil; !isMeant {
		return false
	}
	if _, err := os.Stat(args[0]); err == nil {
		return false
	}
	request.Language = language.Name
	return true
}

func newHost(request host.Request) (*host.Host, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, sdk.Errorf(sdk.PluginFailed, sdk.Position{}, "cannot find the binary that serves the built-in languages: %w", err)
	}
	return host.New(host.Builtins{Languages: builtinDescriptors(), Command: []string{self, pluginCommand}}, request)
}
