package library

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the reference")

const referencePath = "../../../../docs/intj-library.md"

const preface = "<!-- Made from the help texts by `go generate ./langs/intj/...`. -->" + `

# The INTJ library

This library is esorun's own; [intj.md](intj.md) teaches the language. Arguments are listed as they are written, so the
first is the top of the stack: ` + "`- n 1` is n minus 1. Each function is also `std.NAME`, and `help \"NAME\"` prints its text.\n"

func TestReferenceIsCurrent(t *testing.T) {
	escape := strings.NewReplacer("$", `\$`, "<", `\<`, "[", `\[`)
	want := preface
	for _, group := range groups() {
		want += fmt.Sprintf("\n## %s\n\n| Call | Meaning |\n|---|---|\n", group.title)
		for _, builtin := range group.builtins {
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
