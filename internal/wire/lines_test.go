package wire

import "testing"

func TestLineCursorMovesBothWays(t *testing.T) {
	lines := lineCursor{text: "\nb\n\nd"}
	want := map[int]string{2: "b", 4: "d"}
	for _, number := range []int{4, 2, 2, 9, 4, 1, 3, 2, 5, 1} {
		if got := lines.line(number); got != want[number] {
			t.Errorf("line %d is %q, want %q", number, got, want[number])
		}
	}
}
