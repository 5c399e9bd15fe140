package judge

import (
	"context"
	"io"
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

// The first test ends only after the second, which it cannot unless both run at once.
func TestRunIsParallelAndKeepsTheOrder(t *testing.T) {
	testbed.Enter(t)
	testbed.Write(t, "a.out", "a.x")
	testbed.Write(t, "b.out", "b.x")
	secondEnded := make(chan struct{})
	runner := Runner{Jobs: 2, Assessor: Comparison{}, Execute: func(_ context.Context, c Trial) (sdk.Stats, error) {
		if c.Program == "a.x" {
			<-secondEnded
		} else {
			defer close(secondEnded)
		}
		_, err := io.WriteString(c.Output, c.Program)
		return sdk.Stats{}, err
	}}
	var got []string
	for result := range runner.Run(t.Context(), []Test{{Program: "a.x"}, {Program: "b.x"}}) {
		got = append(got, result.Program+" "+string(result.Status))
	}
	if want := []string{"a.x passed", "b.x passed"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
