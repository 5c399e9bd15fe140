package terminal

import (
	"fmt"
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestListsFitTheWindow(t *testing.T) {
	var many []string
	for i := range maxListed + 7 {
		many = append(many, fmt.Sprint(i))
	}
	if rows := listCandidates(Words("", many...), 80); rows[len(rows)-1] != "and 7 more" {
		t.Errorf("got %q", rows)
	}
	for _, test := range []struct {
		candidates []Candidate
		want       []string
	}{
		{Words("", "a", "語語", "c", "d", "\x1b"), []string{"a     c     \\x1b", "語語  d"}},
		{[]Candidate{{Label: "a", Help: "short\nand more"}, {Label: "bb", Help: "much too long for its row"}}, []string{"a   short", "bb  much too lon..."}},
		{[]Candidate{{Label: "a", Form: "a N", Help: "all of\nits help, which is too long"}}, []string{"a N", "all of", "its help, which is", "too long"}},
	} {
		if got := listCandidates(test.candidates, 20); !slices.Equal(got, test.want) {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestPaths(t *testing.T) {
	testbed.Enter(t)
	for _, path := range []string{"lib/a.just", "lib/.hidden", "list.just", "other"} {
		testbed.Write(t, path, "")
	}
	for typed, want := range map[string][]string{"li": {"lib/", "list.just"}, "lib/": {"lib/a.just"}, "./lib/.": {"./lib/.hidden"}, "none/": nil} {
		var got []string
		for _, candidate := range Paths(t.Context(), typed) {
			got = append(got, candidate.Text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q gives %q, want %q", typed, got, want)
		}
	}
}
