package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

const module = "github.com/esorun/esorun/"

// importRules say what must not be reached from where, also by way of other packages.
var importRules = []struct{ from, never string }{
	{`host`, `langs|opp|internal/engine|sdk/serve`},
	{`langs|opp|internal/engine|internal/system/console`, `host|internal/config|sdk/serve|internal/wire|proto|google.golang.org`},
	{`sdk$`, `host|langs|opp|internal/(config|engine|wire)|proto|google.golang.org`},
	{`sdk/serve`, `host|langs|opp|internal/(config|engine)`},
	{`opp|internal/engine`, `langs`},
	{`langs/justif`, `langs/(just|bfj|intj)`},
	{`langs/just`, `langs/(justif|bfj|intj)`},
	{`langs/bfj`, `langs/(justif|just|intj)`},
	{`langs/intj`, `langs/(justif|just|bfj)`},
	{`internal/engine/(ir|opt)`, `internal/engine/(machine|vm|native)`},
	{`internal/engine/native/x86`, `internal`},
	{`cmd/esorun`, `internal/testkit`},
}

func TestImportsRunOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	within := func(paths string) *regexp.Regexp { return regexp.MustCompile(`^(` + paths + `)(/|$)`) }
	for _, rule := range importRules {
		from, never, checked := within(rule.from), within(rule.never), 0
		for line := range strings.Lines(strings.ReplaceAll(string(listing), module, "@")) {
			paths := strings.Fields(line)
			if !from.MatchString(paths[0][1:]) {
				continue
			}
			checked++
			for _, path := range paths[1:] {
				ours, isOurs := strings.CutPrefix(path, "@")
				// The standard library has an internal folder too.
				if (isOurs || !strings.HasPrefix(path, "internal")) && never.MatchString(ours) {
					t.Errorf("%s depends on %s", paths[0][1:], ours)
				}
			}
		}
		if checked == 0 {
			t.Errorf("no package matches %s", rule.from)
		}
	}
}
