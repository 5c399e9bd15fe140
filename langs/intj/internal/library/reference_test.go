package library_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/esorun/esorun/langs/intj/internal/library"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
	"github.com/esorun/esorun/sdk"
)

var update = flag.Bool("update", false, "rewrite the reference")

const referencePath = "../../../../docs/intj-library.md"

const preface = "<!-- Made from the help texts by `go generate ./langs/intj/...`. -->" + `

# The INTJ library

This library is esorun's own; [intj.md](intj.md) teaches the language. Arguments are listed as they are written, so the
first is the top of the stack: ` + "`- n 1` is n minus 1. Each function is also `std.NAME`, and `help \"NAME\"` prints its text.\n"

func TestReferenceIsCurrent(t *testing.T) {
	machine := vm.New(value.NewHeap(meter.New(sdk.Limits{})))
	escape := strings.NewReplacer("$", `\$`, "<", `\<`, "[", `\[`)
	want := preface
	for _, group := range library.New(machine, sdk.Env{}).Groups() {
		want += fmt.Sprintf("\n## %s\n\n| Call | Meaning |\n|---|---|\n", group.Title)
		for _, builtin := range group.Builtins {
			want += fmt.Sprintf("| `%s` | %s |\n", builtin.Usage(), escape.Replace(builtin.Help))
		}
	}
	if *update {
		if err := os.WriteFile(referencePath, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(referencePath); err != nil || string(got) != want {
		t.Errorf("%s is out of date (%v); run go generate ./langs/intj/...", referencePath, err)
	}
}
