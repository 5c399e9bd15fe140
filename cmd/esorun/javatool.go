package main

// This file accepts the command line of BrainFuckJ's own Java tool, whose arguments are all KEY=VALUE.

import (
	"os"
	"slices"
	"strings"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/langs/bfj"
)

const pathPrefix = "path="

// recognisePathArgument looks for path=FILE, with which that tool names a program, and then chooses
// BrainFuckJ. It returns the arguments with the file first.
func recognisePathArgument(request *host.Request, args []string) []string {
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

// recogniseCommandMode looks for that tool's way to start its REPL, which is settings and no path=FILE, and
// then chooses BrainFuckJ. Unless the request names it already, the first setting has to be one of its own.
func recogniseCommandMode(request *host.Request, args []string) bool {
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
