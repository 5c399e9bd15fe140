// Package config reads esorun.toml files and combines them with the flags. docs/configuration.md is the
// manual.
//
// From weakest to strongest, the layers are the defaults, the user's own file, the nearest file and the
// flags. [Load] turns each key of each layer into an [Entry], which remembers its place for error messages.
// [Config.Run] and [Config.Options] then pick the strongest entry for each key, and check its value.
//
// The nearest file may have come with a stranger's program, so its entries are untrusted: they may not name
// a plugin command, grant a permission or loosen the sandbox. To tell, each key is resolved twice, with and
// without them.
package config

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// FileName is the name of a configuration file.
const FileName = "esorun.toml"

// The origins that are neither a file nor a flag.
const (
	FromDefault = "default"
	FromSandbox = "the sandbox"
	FromDialect = "the built-in dialect"
)

// Entry is one value in one layer.
type Entry struct {
	Key   string
	Value sdk.Value // text, if it comes from a flag

	flag    string // as the user spelled it; empty for a file
	foundIn string // the file that holds the flag, if it is not on the command line
	node    node   // in a file; with neither this nor a flag, the entry is a built-in dialect's
	trusted bool
	adds    bool // to the list of the layers below, instead of replacing it

	borrowedBy *Entry // the untrusted entry that chose the dialect to which the user gave this one
}

// Flag returns the entry for a flag with this spelling.
func Flag(spelling, key, text string, adds bool) Entry {
	return Entry{Key: key, Value: sdk.Text(text), flag: spelling, trusted: true, adds: adds}
}

// FoundIn returns a flag as one that a file holds, and so is not trusted. An empty path changes nothing.
func (e Entry) FoundIn(path string) Entry {
	e.foundIn, e.trusted = path, path == ""
	return e
}

// Origin names the flag, or the file and line, that the entry comes from.
func (e Entry) Origin() string {
	if e.flag != "" {
		return e.flag
	}
	if !e.isInFile() {
		return FromDialect
	}
	at := e.node.position()
	at.Column = 0
	return at.String()
}

// Errorf returns a usage error at the entry.
func (e Entry) Errorf(format string, args ...any) *sdk.Error {
	if e.flag != "" {
		return sdk.Errorf(sdk.UsageError, sdk.Position{File: e.foundIn}, "%s: %w", e.flag, fmt.Errorf(format, args...))
	}
	if !e.isInFile() {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
	}
	return e.node.errorf(format, args...)
}

func (e Entry) isInFile() bool { return e.node.document != nil }

// Config is all the layers. In each list a later entry beats an earlier one.
type Config struct {
	Files      []string
	Warnings   []sdk.Diagnostic
	Extensions []Entry            // also those of the dialects; the keys in lower case and without a dot
	Dialects   map[string]Dialect // by name
	Languages  map[string]Section // by name
	Plugins    map[string]Plugin  // by name

	// Loose are the keys outside any table of a file that --config names. They are options for whichever
	// language runs, so that the flat file of a language's own tool can be used as it is.
	Loose []Entry

	run          []Entry
	isExplicit   bool // --config named the file
	wantsSandbox bool // a trusted layer turns the sandbox on
}

// Section is the [lang.NAME] tables of one language.
type Section struct {
	Header  Entry
	Options []Entry
}

// Load reads the explicit file if there is one, and otherwise the user's own and the one nearest to the
// program. programFile is empty for a program that came from no file.
func Load(explicit, programFile string, runFlags []Entry) (*Config, error) {
	c := &Config{Languages: map[string]Section{}, Dialects: map[string]Dialect{}, Plugins: map[string]Plugin{}, isExplicit: explicit != ""}
	trusted, untrusted := explicit, ""
	if explicit == "" {
		trusted, untrusted = discover(programFile)
		c.Warnings = ignoredUserFileWarnings()
	}
	if trusted != "" {
		if err := c.readFile(trusted, true); err != nil {
			return nil, err
		}
	}
	c.wantsSandbox = asksForSandbox(slices.Concat(c.run, runFlags))
	if untrusted != "" {
		if err := c.readUntrustedFile(untrusted); err != nil {
			return nil, err
		}
	}
	c.run = append(c.run, runFlags...)
	return c, nil
}

// ExtensionsInEffect returns the strongest entry for each extension. An untrusted one that only repeats the
// user's own does not take its place.
func (c *Config) ExtensionsInEffect() map[string]Entry {
	strongest := map[string]Entry{}
	for _, entry := range c.Extensions {
		weaker := strongest[entry.Key]
		isRepeat := weaker.trusted && !entry.trusted && strings.EqualFold(weaker.Value.Text(), entry.Value.Text())
		if !isRepeat {
			strongest[entry.Key] = entry
		}
	}
	return strongest
}

// PluginNames returns the names of the configured plugins, in order.
func (c *Config) PluginNames() []string { return slices.Sorted(maps.Keys(c.Plugins)) }
