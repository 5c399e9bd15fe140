// Package config reads esorun.toml files and lays them under the command line.
//
// From weakest to strongest, the layers are the defaults, the user's own file, the nearest file and the
// flags. The nearest file was merely found, and may be a stranger's, so it is the one layer that is not
// trusted. docs/configuration.md is the manual.
package config

import (
	"fmt"
	"maps"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// FileName is the name of a configuration file.
const FileName = "esorun.toml"

// The origins that are neither a file nor a flag.
const (
	FromDefault = "default"
	FromSandbox = "the sandbox"
)

// Entry is one value in one layer.
type Entry struct {
	Key   string
	Value sdk.Value // text, if it comes from a flag

	flag    string // as the user spelled it; empty for a file
	foundIn string // the file that holds the flag, if it is not on the command line
	node    node   // in a file
	trusted bool
	adds    bool // to the list of the layers below, instead of replacing it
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

// refusal is the error for an entry that does what only a trusted one may.
func (e Entry) refusal(deed string) *sdk.Error {
	if e.flag == "" {
		return refusal(e.node, deed)
	}
	return e.Errorf("a file that was only found may not %s", deed).WithHint("that takes a flag on the command line, or your own configuration")
}

// Origin names the flag, or the file and line, that the entry comes from.
func (e Entry) Origin() string {
	if e.flag != "" {
		return e.flag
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
	return e.node.errorf(format, args...)
}

// Config is all the layers. In each list a later entry beats an earlier one.
type Config struct {
	Files      []string
	Warnings   []sdk.Diagnostic
	Extensions []Entry            // the keys in lower case and without a dot
	Languages  map[string]Section // by name
	Plugins    map[string]Plugin  // by name

	// Loose are the keys outside any table of a file that --config names. They are options for whichever
	// language runs, so that the flat file of a language's own tool can be used as it is.
	Loose []Entry

	run          []Entry
	isExplicit   bool
	wantsSandbox bool // a trusted layer does
}

// Section is the [lang.NAME] tables of one language.
type Section struct {
	Header  Entry
	Options []Entry
}

// Load reads the explicit file if there is one, and otherwise the user's own and the one nearest to the
// program. ProgramFile is empty for a program that came from no file.
func Load(explicit, programFile string, runFlags []Entry) (*Config, error) {
	c := &Config{Languages: map[string]Section{}, Plugins: map[string]Plugin{}, isExplicit: explicit != ""}
	trusted, found := explicit, ""
	if explicit == "" {
		trusted, found = discover(programFile)
		c.Warnings = overlookedUserFiles()
	}
	if trusted != "" {
		if err := c.readFile(trusted, true); err != nil {
			return nil, err
		}
	}
	c.wantsSandbox = asksForSandbox(slices.Concat(c.run, runFlags))
	if found != "" {
		if err := c.readFoundFile(found); err != nil {
			return nil, err
		}
	}
	c.run = append(c.run, runFlags...)
	return c, nil
}

// PluginNames returns the names of the configured plugins, in order.
func (c *Config) PluginNames() []string { return slices.Sorted(maps.Keys(c.Plugins)) }
