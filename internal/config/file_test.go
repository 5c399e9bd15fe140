package config

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

func loadText(t *testing.T, text string) error {
	testbed.Enter(t)
	testbed.Write(t, "c", text)
	c, err := Load("c", "", nil)
	if err == nil {
		_, err = c.Run()
	}
	return err
}

func TestErrorsHaveTheirPlace(t *testing.T) {
	for _, test := range []struct{ text, place, want string }{
		{"[run\n", "1:5", "table name"},
		{"# é\r\n[run]\r\n\r\ntimeout = 10s", "4:13", "but got 's'"},
		{"\uFEFF[run]\ntimeout = \"1s\n", "2:14", "newlines"},
		{"[run]\ntimeout = “1s”", "2:11", "typographic quotes"},
		{"[run]\nengine = 'auto'\nengine = 'auto'", "3:1", "already been defined"},
		{"[run]\n# a\x01", "2:4", `control character '\x01'`},
		{"[run]\n\x1a", "2:1", `control character '\x1a'`},

		{"timeout = '1s'", "1:1", "it belongs under a line [run]"},
		{"\n[rnu]", "2:1", `did you mean "run"?`},
		{"[run]\n  max-steps = 1", "2:3", `did you mean "max_steps"?`},
		{"run.timeot = '1s'", "1:5", `did you mean "timeout"?`},
		{"run = 1", "1:1", "run must be a table"},
		{"[[run]]", "1:1", "run must be a table"},
		{"run.sandbox = true\nrun = 5", "2:1", "run is both a table and a value"},
		{"[lang]\ntoy.size = 1\ntoy = 5", "3:1", "lang.toy is both a table and a value"},

		{"run = {engine = 'auto', timeout = 'x'}", "1:25", `bad value "x" for timeout`},
		{"[run]\nengine = '''\nengine'''", "2:1", "bad value"},
		{"[run]\nmax_steps = 1e6", "2:1", "floating-point"},
		{"[run]\nmax_memory = 'off'", "2:1", "always limited"},
		{"[lang.toy]\ntags = [\n'a',\n1]", "2:1", "a type that no setting takes"},

		{"[extensions]\nj = 1", "2:1", "the name of a language"},
		{"[extensions]\nold.j = 'toy'", "2:5", "needs quotes"},
		{"[extensions]\n'.' = 'toy'", "2:2", "cannot be empty"},
		{"[extensions]\nJ = 'toy'\nj = 'bf'", "3:1", "extensions.J and extensions.j are the same extension"},

		{"[plugin.p]", "1:1", "has no command"},
		{"[plugin.'a b']\ncommand = ['p']", "1:1", "cannot be the name of a language"},
		{"[plugin.p]\ncommand = 'p'", "2:1", "a list of strings"},
		{"[plugin.p]\ncommand = []", "2:1", "a list of strings"},
		{"[plugin.p]\ncomand = ['p']", "2:1", `did you mean "command"?`},
		{"[plugin.p]\ncommand = ['p']\nsha256 = 'abcd'", "3:1", "64 hexadecimal digits"},
		{"[plugin.X]\ncommand = ['p']\n[plugin.x]\ncommand = ['q']", "3:1", "plugin.X and plugin.x are the same plugin"},
	} {
		t.Run(test.want, func(t *testing.T) {
			err := loadText(t, test.text)
			testbed.WantFailure(t, err, sdk.UsageError, "c:"+test.place+": error: ")
			testbed.WantFailure(t, err, sdk.UsageError, test.want)
		})
	}
}

func TestCostlyFilesAreRefused(t *testing.T) {
	long := strings.Repeat("k", maxKeyBytes+1)
	for want, texts := range map[string][]string{
		"nested more than 4 deep": {
			strings.Repeat("a.", 20) + "a = 1",
			"[" + strings.Repeat(`"a" . `, 20) + "a]",
			"a = " + strings.Repeat("{a =\n", 20),
			`a = ["#", '''''', """\"""", ` + strings.Repeat("[", 20),
		},
		"longer than 128 bytes": {long + " = 1", "a = 1\n[" + long + "]", "[['" + long + "']]", "a = {'" + long + "' = 1}"},
		"larger than 256 KiB":   {strings.Repeat("\n", maxFileBytes+1)},
	} {
		for _, text := range texts {
			testbed.WantFailure(t, loadText(t, text), sdk.UsageError, want)
		}
	}
}

func TestStringsAndCommentsAreNotStructure(t *testing.T) {
	noise := strings.Repeat("[{.=", 100)
	text := strings.ReplaceAll(`# NOISE
[lang.toy] # it's NOISE
basic = "\"NOISE"
literal = ['\', 'NOISE']
long = """
"NOISE\"""NOISE""""
long_literal = '''
'NOISE''''
last = [
  "NOISE"]
`, "NOISE", noise)
	if err := loadText(t, text); err != nil {
		t.Error(err)
	}
}
