package config

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

// resolved returns the command of a plugin in a file beside one called "script", and their folder.
func resolved(t *testing.T, table string) (command []string, folder string, err error) {
	c := mustLayer(t, "[plugin.Fish]\n"+table, "")
	folder = filepath.Dir(c.Files[0])
	testbed.Write(t, filepath.Join(folder, "script"), "text")
	command, err = c.Plugins["fish"].Resolve()
	return command, folder, err
}

func TestCommandIsRelativeToItsFile(t *testing.T) {
	got, folder, err := resolved(t, "command = ['bin/run', '--fast', 'script', 'a/b']")
	if want := []string{filepath.Join(folder, "bin", "run"), "--fast", filepath.Join(folder, "script"), "a/b"}; !slices.Equal(got, want) || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestPin(t *testing.T) {
	pin := func(text string) string { return fmt.Sprintf("\nsha256 = '%X'", sha256.Sum256([]byte(text))) }
	if command, _, err := resolved(t, "command = ['node', 'script']"+pin("text")); err != nil || command[0] != "node" {
		t.Errorf("got %q, %v; want node from PATH", command, err)
	}
	_, _, err := resolved(t, "command = ['node', 'script']"+pin("other"))
	testbed.WantFailure(t, err, sdk.PluginFailed, fmt.Sprintf("script has the digest %x", sha256.Sum256([]byte("text"))))
	_, _, err = resolved(t, "command = ['./missing', 'script']"+pin("text"))
	testbed.WantFailure(t, err, sdk.PluginFailed, "the plugin for Fish cannot be verified")
}

func TestFoundFileNamesNoPlugin(t *testing.T) {
	for _, found := range []string{"[plugin.p]\ncommand = ['p']", "plugin = {p = {command = ['p']}}", "plugin.p.sha256 = ''"} {
		_, err := layered(t, "", found)
		testbed.WantFailure(t, err, sdk.UsageError, "may not name a plugin command")
	}
}
