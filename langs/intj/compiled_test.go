package intj_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/sdk"
)

// TestCompiled changes each kind of constant that a run can change: arrays, also inside objects, the cached
// length of a string, and the keys of a large object.
func TestCompiled(t *testing.T) {
	var members strings.Builder
	for i := range 300 {
		fmt.Fprintf(&members, "key%d: %d, ", i, i)
	}
	text := `list = [1, [2]], record = {items: []}, large = {` + members.String() + `}
long = "` + strings.Repeat("é", 200) + `"
word = get args 0
push_array_back word get list 1, push_array_front read_all get record items:
print [list, record, len long, symbol_to_int to_symbol word, find_all word "."]
print slice keys set large word 0 299 301
when == word "fail" (panic word)`
	langtest.RunCompiled(t, intj.Language{}, langtest.Trial{Text: text}, []langtest.Case{
		{
			Name: "first", Trial: langtest.Trial{Args: []string{"a"}, Input: "x"},
			Output: `[[1,[2,"a"]],{"items":["x"]},200,0,["a"]]` + "\n" + `["key299","a"]` + "\n",
		},
		{
			Name: "other arguments", Trial: langtest.Trial{Args: []string{"bc"}},
			Output: `[[1,[2,"bc"]],{"items":[""]},200,0,["b","c"]]` + "\n" + `["key299","bc"]` + "\n",
		},
		{
			Name: "an error", Trial: langtest.Trial{Args: []string{"fail"}},
			Output: `[[1,[2,"fail"]],{"items":[""]},200,0,["f","a","i","l"]]` + "\n" + `["key299","fail"]` + "\n",
			Kind:   sdk.RuntimeError, Report: "p:7:22: error: fail",
		},
	})
}

func TestCompiledCodeCountsAgainstEachRunsMemory(t *testing.T) {
	compiled, err := intj.Language{}.Compile(t.Context(), programOf(records(5000), nil), sdk.EngineAuto)
	if err != nil {
		t.Fatal(err)
	}
	defer compiled.Close()
	_, err = compiled.Run(t.Context(), sdk.Env{Limits: sdk.Limits{MaxMemory: 100 << 10}})
	if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.LimitReached {
		t.Errorf("under a small limit: got %v, want the limit", err)
	}
	if _, err := compiled.Run(t.Context(), sdk.Env{}); err != nil {
		t.Errorf("under the default limit: %v", err)
	}
}

func BenchmarkCompiled(b *testing.B) {
	langtest.BenchmarkCompiled(b, intj.Language{}, langtest.Trial{Text: `print "Hello, World!"`})
}
