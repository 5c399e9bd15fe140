package config

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// FuzzLoad reads any text as a trusted file, and as a found one, which must loosen nothing.
func FuzzLoad(f *testing.F) {
	for _, seed := range []string{
		"# größe\n[run]\ntimeout = \"1s\"\nmax_memory = '1.5MiB'\nmax_output = 1_0\nengine = \"native\"\nsandbox = true",
		"[extensions]\n\"a.b\" = \"toy\"\n[lang.toy]\nwidth = 3\nmode = \"\"\"TEXT\"\"\"\ntags = [\"a\", 'é']\nallow_net = false",
		"plugin.toy = { command = [\"a\"], sha256 = \"00\" }", "size\u00a0= 2\n[[run]]\nx = 1979-05-27T07:32:00Z",
		"run.timeout = \"off\"", "run.sandbox = false", "lang.toy.allow_net = true", "a = “b”", "[a.b.c.d.e]", "a = \"\\u00", "a = \"é",
		"[extensions]\n\"\" = \"\"",
		"[dialect.d]\nlang = 'toy'\nextensions = ['.D']\noptions = { size = 2, allow_net = true }", "dialect = { d = { options = 1 } }",
	} {
		f.Add(seed)
	}
	folder := f.TempDir()
	for _, name := range testbed.HomeVariables {
		f.Setenv(name, folder)
	}
	path := filepath.Join(folder, FileName)
	f.Fuzz(func(t *testing.T, stored string) {
		text, _, err := textfile.Read(strings.NewReader(stored))
		if err != nil || len(text) > maxFileBytes {
			t.Skip()
		}
		testbed.Write(t, path, stored)
		for _, explicit := range []string{path, ""} {
			var flags []Entry
			if explicit == "" {
				flags = append(flags, Flag("--sandbox", "sandbox", "true", false))
			}
			var run Run
			var options []Setting
			c, err := Load(explicit, path, flags)
			if err == nil {
				run, err = c.Run()
			}
			if err == nil {
				dialects := c.DialectOptions(slices.Collect(maps.Values(c.Dialects)), nil)
				options, err = c.Options(testbed.Toy{}.Describe(), slices.Concat(dialects, c.Loose), run.Sandbox)
			}
			langtest.CheckPlaces(t, langtest.Diagnostics(t, err, sdk.UsageError), sdk.Source{Name: path, Text: normaliseSpaces(text)})
			if err == nil && explicit == "" {
				expectConfined(t, c, run, options)
			}
		}
	})
}

func expectConfined(t *testing.T, c *Config, run Run, options []Setting) {
	within := func(value, bound int64) bool { return 0 < value && value <= bound }
	if !run.Sandbox || len(c.Plugins) > 0 || !within(int64(run.Timeout), int64(10*time.Second)) ||
		!within(run.Limits.MaxMemory, 256<<20) || !within(run.Limits.MaxOutput, 16<<20) {
		t.Errorf("a found file gave %+v and the plugins %q", run, c.PluginNames())
	}
	for _, option := range options {
		if option.Key == "allow_net" && option.Value.Bool() {
			t.Error("a found file granted a permission")
		}
	}
}

func TestEmptyKeyHasItsLine(t *testing.T) {
	testbed.Enter(t)
	testbed.Write(t, FileName, "[extensions]\n\n\"\" = \"toy\"\n")
	_, err := Load("", "", nil)
	testbed.WantFailure(t, err, sdk.UsageError, "esorun.toml:3:")
}
