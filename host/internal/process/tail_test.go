package process

import (
	"fmt"
	"strings"
	"testing"
)

func TestTailKeepsTheLastLines(t *testing.T) {
	var kept tail
	for i := range 10_000 {
		fmt.Fprintln(&kept, i)
	}
	if lines := strings.Split(kept.String(), "\n"); len(lines) != tailLines || lines[tailLines-1] != "9999" {
		t.Errorf("got %q, want %d lines up to 9999", lines, tailLines)
	}
}

func TestTailCutsALongLine(t *testing.T) {
	var kept tail
	fmt.Fprint(&kept, strings.Repeat("x", 10*tailBytes), "end")
	if got := kept.String(); len(got) != tailBytes || !strings.HasSuffix(got, "end") {
		t.Errorf("got %d bytes, want the last %d", len(got), tailBytes)
	}
}
