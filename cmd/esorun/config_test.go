package main

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestRepositoryConfigIsWhatInitWrites(t *testing.T) {
	command := esorun(t, "config", "init")
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	written, _ := readOptional(t, filepath.Join(command.Dir, config.FileName))
	if kept, exists := readOptional(t, filepath.Join(repository, config.FileName)); !exists || kept != written {
		t.Errorf(`esorun.toml is stale: remove it and run "go run ./cmd/esorun config init", which writes:`+"\n%s", written)
	}
}

func TestTemplateShowsEveryDefault(t *testing.T) {
	defaults := effectiveSettings(t, "")
	uncommented := regexp.MustCompile(`(?m)^#(\w)`).ReplaceAllString(config.Template(builtinDescriptors()), "$1")
	settings := effectiveSettings(t, uncommented)
	if len(defaults) == 0 || !slices.Equal(slices.Sorted(maps.Keys(settings)), slices.Sorted(maps.Keys(defaults))) {
		t.Fatalf("got %v, want the keys of %v", settings, defaults)
	}
	for key, got := range settings {
		if got.value != defaults[key].value || got.origin == config.FromDefault {
			t.Errorf("%s is %s from %s, want %s from the file", key, got.value, got.origin, defaults[key].value)
		}
	}
}

// The fixture stands for the files that users have. A change that breaks it breaks them, so never edit it.
func TestFirstFormatStillOpens(t *testing.T) {
	frozen, err := os.ReadFile(filepath.Join("testdata", "format-1", config.FileName))
	if err != nil {
		t.Fatal(err)
	}
	settings := effectiveSettings(t, string(frozen))
	for key, want := range map[string]string{
		"run.engine":          `"portable"`,
		"run.timeout":         `"1m30s"`,
		"run.max_steps":       `5000001`,
		"run.max_output":      `"off"`,
		"run.max_memory":      `"64MiB"`,
		"run.sandbox":         `false`,
		"extensions.j":        `"justif"`,
		"extensions.old.j":    `"justif"`,
		"lang.justif.opp":     `true`,
		"lang.justif.defines": `["DEBUG", "NAME=Ada"]`,
		"lang.justif.opp_env": `true`,
		"plugin.fish.command": `["node", "fish.js"]`,
		"plugin.fish.sha256":  `"e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"`,
	} {
		if got := settings[key]; got.value != want || got.origin == config.FromDefault {
			t.Errorf("%s is %s from %s, want %s from the file", key, got.value, got.origin, want)
		}
	}
}

type effective struct{ value, origin string }

// effectiveSettings returns the settings of [run] and the built-in languages under one trusted file.
func effectiveSettings(t *testing.T, configuration string) map[string]effective {
	testbed.Write(t, testbed.Enter(t), configuration)
	var flags settingFlags
	h, languages, err := flags.languagesFor(t.Context(), "")
	if err != nil {
		t.Fatal(err)
	}
	settings, err := h.Settings(languages)
	if err != nil {
		t.Fatal(err)
	}
	byKey := map[string]effective{}
	for _, s := range settings {
		byKey[s.Table+"."+s.Key] = effective{s.Value.String(), s.Origin}
	}
	return byKey
}

func readOptional(t *testing.T, path string) (text string, exists bool) {
	content, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	return string(content), err == nil
}
