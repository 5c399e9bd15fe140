package config

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

// layered loads the user's own file and a found one, under flags of [run].
func layered(t *testing.T, own, found string, runFlags ...Entry) (*Config, error) {
	testbed.Write(t, testbed.Enter(t), own)
	testbed.Write(t, FileName, found)
	return Load("", "", runFlags)
}

func mustLayer(t *testing.T, own, found string, runFlags ...Entry) *Config {
	t.Helper()
	c, err := layered(t, own, found, runFlags...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func flag(key, text string) Entry { return Flag("--"+key, key, text, false) }

func TestDiscovery(t *testing.T) {
	own := testbed.Enter(t)
	outer, inner := filepath.Join("a", FileName), filepath.Join("a", "b", FileName)
	for _, path := range []string{own, FileName, outer, inner} {
		testbed.Write(t, path, "")
	}
	if err := os.MkdirAll(filepath.Join("a", "odd", FileName), 0o777); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		name, explicit, program string
		want                    []string
	}{
		{"no program", "", "", []string{own, FileName}},
		{"beside the program", "", "a/b/p", []string{own, inner}},
		{"above the program", "", "a/c/d/p", []string{own, outer}},
		{"past a folder of that name", "", "a/odd/p", []string{own, outer}},
		{"the user's own only once", "", filepath.Join(filepath.Dir(own), "p"), []string{own}},
		{"explicit", outer, "a/b/p", []string{outer}},
	} {
		c, err := Load(test.explicit, test.program, nil)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(c.Files, test.want) {
			t.Errorf("%s: got %q, want %q", test.name, c.Files, test.want)
		}
	}
}

func TestLooseKeys(t *testing.T) {
	testbed.Enter(t)
	load := func(explicit, text string) (*Config, error) {
		testbed.Write(t, FileName, text)
		return Load(explicit, "", nil)
	}
	c, err := load(FileName, "size = 2\n[lang.toy]\nsize = 1")
	if err != nil {
		t.Fatal(err)
	}
	settings, err := c.Options(testbed.Toy{}.Describe(), c.Loose, false)
	if err != nil || settings[0].Value.Int() != 2 || settings[0].Origin != "esorun.toml:1" {
		t.Errorf("got %v, %v; want the size from line 1", settings, err)
	}

	for _, test := range []struct{ explicit, text, want string }{
		{"", "size = 2", "belongs under a line [lang.NAME]"},
		{FileName, "size = 2.5", "floating-point"},
		{FileName, "timeout = '1s'", "belongs under a line [run]"},
		{FileName, "[rum]", `did you mean "run"?`},
	} {
		_, err := load(test.explicit, test.text)
		testbed.WantFailure(t, err, sdk.UsageError, test.want)
	}
}

func TestExtensionsAreNormalised(t *testing.T) {
	extensions := mustLayer(t, "", "[extensions]\n'.Old.J' = 'toy'").Extensions
	if len(extensions) != 1 || extensions[0].Key != "old.j" || extensions[0].Origin() != "esorun.toml:2" {
		t.Errorf("got %+v, want old.j from line 2", extensions)
	}
}
