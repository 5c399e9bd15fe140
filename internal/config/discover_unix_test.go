//go:build unix && !darwin

package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func wantOneWarning(t *testing.T, c *Config, text string) {
	t.Helper()
	if len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0].String(), text) {
		t.Errorf("got the warnings %v, want one with %q", c.Warnings, text)
	}
}

func TestRelativeConfigHomeIsIgnoredWithAWarning(t *testing.T) {
	testbed.Enter(t)
	t.Setenv("XDG_CONFIG_HOME", "relative")
	own := userFileIn(filepath.Join(os.Getenv("HOME"), ".config"))
	testbed.Write(t, own, "")
	testbed.Write(t, FileName, "")
	testbed.Write(t, userFileIn("relative"), "")
	c, err := Load("", "", nil)
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{own, FileName}; !slices.Equal(c.Files, want) {
		t.Errorf("got the files %q, want %q", c.Files, want)
	}
	wantOneWarning(t, c, "relative/esorun/esorun.toml: warning: this configuration is not read: XDG_CONFIG_HOME")
}

func TestBrokenLinkAsTheUsersFileIsWarnedOf(t *testing.T) {
	own := testbed.Enter(t)
	if err := os.MkdirAll(filepath.Dir(own), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("nowhere", own); err != nil {
		t.Fatal(err)
	}
	c, err := Load("", "", nil)
	if err != nil {
		t.Fatal(err)
	}
	wantOneWarning(t, c, own+": warning: this configuration is not read")
}
