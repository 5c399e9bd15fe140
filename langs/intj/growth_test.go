package intj_test

import (
	"fmt"
	"testing"

	"github.com/esorun/esorun/sdk"
)

// edits change a large value a little in each of n turns. Each leaves a value of the length that is given
// in terms of n.
var edits = map[string]struct{ text, length string }{
	"append":            {`reduce range 0 n [] (x =, a =, + a [x])`, "n"},
	"prepend":           {`reduce range 0 n [] (x =, a =, + [x] a)`, "n"},
	"append to the old": {`reduce range 0 n [] (x =, a =, pop + a [0], + a [x])`, "n"},
	"drop the first":    {`times n (a =, slice a 1 len a) range 0 n`, "0"},
	"stack":             {`times n (a =, slice + a [1, 2] 0 -1) []`, "n"},
	"queue":             {`times n (a =, + slice a 1 n [get a 0]) range 0 n`, "n"},
	"set and drop":      {`times n (a =, slice set a 0 1 0 -1) range 0 n`, "0"},
	"set on the old":    {`times n (a =, pop set a 0 1, set a 1 2) range 0 n`, "n"},
	"middle":            {`times n (a =, i = floor / len a 3, + slice a 0 i slice a + i 1 n) range 0 n`, "0"},
	"push on a result":  {`times n (a = + swap [1], push_array_front 0 a, push_array_back 2 a, a) []`, "* 3 n"},
	"push at the front": {`a = [], times n (push_array_front 1 a), a`, "n"},
	"append text":       {`times n (s =, pop len s, + s "é") ""`, "n"},
	"wrap text":         {`times n (s =, + "(" + s ")") ""`, "* 2 n"},
	"consume text":      {`times n (s =, trim slice s 1 len s) join " " map range 0 n (pop, "é")`, "0"},
	"remove":            {`o = {each range 0 n (to_string dup)}, reduce keys o o (remove swap)`, "0"},
	"remove and set":    {`o = {each range 0 n (to_string dup)}, reduce keys o o (k =, p =, set remove p k k 1)`, "n"},
}

// TestEditsTakeLinearWork relies on copying to spend steps: a copy in each turn would spend hundreds.
func TestEditsTakeLinearWork(t *testing.T) {
	const turns, stepsPerTurn = 20_000, 30
	for name, edit := range edits {
		t.Run(name, func(t *testing.T) {
			text := fmt.Sprintf("n = %d\n%s\nprint == %s len", turns, edit.text, edit.length)
			wantOutput(t, programOf(text, nil), sdk.Env{Limits: sdk.Limits{MaxSteps: turns * stepsPerTurn}}, "true\n")
		})
	}
}

// BenchmarkEdits has each edit at two sizes, to show that the cost is linear.
func BenchmarkEdits(b *testing.B) {
	for name, edit := range edits {
		for _, turns := range []int{20_000, 200_000} {
			benchmark(b, fmt.Sprint(name, "/", turns), fmt.Sprintf("n = %d\n%s", turns, edit.text))
		}
	}
}
