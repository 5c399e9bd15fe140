package config

import (
	"fmt"
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

type optionCase struct {
	own, found string // under [lang.toy]
	flags      []Entry
	sandbox    bool
	want       string
}

func (test optionCase) resolve(t *testing.T) ([]Setting, error) {
	c := mustLayer(t, "[lang.toy]\n"+test.own, "[lang.TOY]\n"+test.found)
	return c.Options(testbed.Toy{}.Describe(), test.flags, test.sandbox)
}

func TestOptions(t *testing.T) {
	for _, test := range []optionCase{
		{want: "size = 8 from default"},
		{own: "size = 1", found: "size = 2", want: "size = 2 from esorun.toml:2"},
		{found: "size = 2", flags: []Entry{flag("size", "3")}, want: "size = 3 from --size"},
		{own: "size = 1", found: "width = 2", want: "size = 2 from esorun.toml:2"},
		{found: "size = 2", flags: []Entry{flag("size", "3"), flag("width", "4")}, want: "size = 4 from --width"},
		{found: "mode = 'number'", want: `mode = "NUMBER" from esorun.toml:2`},
		{own: "tags = ['a']", found: "tags = ['b']", want: `tags = ["b"] from esorun.toml:2`},
		{found: "tags = ['a']", flags: []Entry{flag("tags", "")}, want: "tags = [] from --tags"},
		{found: "tags = ['a']", flags: []Entry{flag("tags", "b,c"), flag("tags", "d")}, want: `tags = ["b", "c", "d"] from --tags, --tags`},
		{found: "tags = ['a']", flags: []Entry{Flag("-D", "tags", "b,c", true)}, want: `tags = ["a", "b,c"] from esorun.toml:2, -D`},
		{own: "allow_net = true", found: "allow_net = true", want: "allow_net = true from esorun.toml:2"},
		{own: "allow_net = true", found: "allow_net = false", want: "allow_net = false from esorun.toml:2"},
		{own: "allow_net = true", sandbox: true, want: "allow_net = false from the sandbox"},
	} {
		t.Run(test.want, func(t *testing.T) {
			settings, err := test.resolve(t)
			isWanted := func(s Setting) bool { return fmt.Sprintf("%s = %v from %s", s.Key, s.Value, s.Origin) == test.want }
			if err != nil || !slices.ContainsFunc(settings, isWanted) {
				t.Errorf("got %v, %v", settings, err)
			}
		})
	}
}

func TestOptionsRefused(t *testing.T) {
	for _, test := range []optionCase{
		{found: "sise = 1", want: `esorun.toml:2:1: error: toy has no option "sise"`},
		{found: "width = 1\nsize = 2", want: "esorun.toml:2:1: error: size and width are the same option"},
		{found: "size = 1\n[lang.toy]\nsize = 2", want: "lang.toy.size are the same option"},
		{found: "size = '1'", want: `bad value "1" for size`},
		{found: "size = 65", flags: []Entry{flag("size", "1")}, want: "bad value 65 for size"},
		{flags: []Entry{flag("allow_net", "yes")}, want: "expected true or false"},
		{found: "allow_net = true", want: "may not grant allow_net"},
		{flags: []Entry{flag("allow_net", "true")}, sandbox: true, want: "--allow_net: the sandbox grants no permissions"},
	} {
		t.Run(test.want, func(t *testing.T) {
			_, err := test.resolve(t)
			testbed.WantFailure(t, err, sdk.UsageError, test.want)
		})
	}
}
