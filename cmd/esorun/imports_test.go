package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/esorun/esorun/"

const core = `sdk$|builder|langs|opp|internal/(debug|editor/query|engine|system|text)`

// importRules say what must not be reached from where, also by way of other packages.
var importRules = []struct{ from, never string }{
	// The core is a plain library. It knows no door, no protocol and no terminal.
	{core, `host|cmd|sdk/serve|proto|internal/(config|judge|ui|wire)|google.golang.org|github.com/hashicorp|golang.org/x/term`},
	{`sdk$`, `builder|langs|opp|internal/(debug|engine)`},
	{`builder|opp|internal/(debug|engine)`, `langs`},
	{`internal/engine`, `builder`},
	{`langs/justif`, `langs/(just|bfj|intj)`},
	{`langs/just`, `langs/(justif|bfj|intj)`},
	{`langs/bfj`, `langs/(justif|just|intj)`},
	{`langs/intj`, `langs/(justif|just|bfj)`},
	{`internal/engine/(ir|flow|opt|ssa|regalloc)`, `internal/engine/(machine|vm|native)`},
	{`internal/engine/native/x86`, `internal`},

	// The two processes share only the protocol, and neither the carrier nor a door knows a language.
	{`host|internal/(config|editor|judge|ui)`, `langs|opp|internal/engine|sdk/serve`},
	{`sdk/serve|internal/wire`, `host|langs|opp|internal/(config|engine|judge|ui)`},
	{`host|internal/(config|ui)`, `internal/judge`},

	// The playground is a door with no carrier.
	{`web/internal`, `host|sdk/serve|proto|internal/(config|judge|wire)|google.golang.org|github.com/hashicorp`},
	{`web/internal/worker`, `langs|opp|internal/engine`},

	// The helpers lie below all that they serve.
	{`internal/text`, `sdk|langs|opp|internal/(debug|engine)`},
	{`internal/system`, `langs|opp|internal/(debug|engine)`},

	// Only the command knows of flags, and only tests use the test kit.
	{`host|sdk|langs|opp|internal`, `github.com/spf13`},
	{`cmd|host|sdk$|sdk/serve|langs|opp`, `internal/testkit`},
}

func TestLayoutImportsRunOneWay(t *testing.T) {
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

// wings are the folders of internal, which docs/architecture.md lists. A package with one user lies in that
// user's own internal folder instead.
var wings = []string{"config", "debug", "editor", "engine", "judge", "system", "testkit", "text", "ui", "wire"}

func TestLayoutHasOnlyItsWings(t *testing.T) {
	folders, err := os.ReadDir(filepath.Join(repository, "internal"))
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		if folder.IsDir() && !slices.Contains(wings, folder.Name()) {
			t.Errorf("internal/%s is none of the wings %v", folder.Name(), wings)
		}
	}
}
