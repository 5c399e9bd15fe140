package value

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

// recent picks one of so many versions, mostly the last.
func recent(random *rand.Rand, versions int) int {
	if random.IntN(8) > 0 {
		return versions - 1
	}
	return max(0, versions-1-random.IntN(10))
}

// span picks a part of a length, mostly nearly all of it.
func span(random *rand.Rand, length int) (from, to int) {
	most := 3
	if random.IntN(40) == 0 {
		most = length + 1
	}
	from = min(random.IntN(most), length)
	return from, max(from, length-random.IntN(most))
}

func checkRope(t *testing.T, r *rope) {
	switch {
	case r == nil:
	case r.height == 0:
		if r.length != len(r.items) || r.length == 0 || r.length > leafItems {
			t.Fatalf("a leaf of length %d has %d items", r.length, len(r.items))
		}
	default:
		low, high := min(r.left.height, r.right.height), max(r.left.height, r.right.height)
		if high-low > 1 || r.height != high+1 {
			t.Fatalf("a branch of height %d joins heights %d and %d", r.height, low, high)
		}
		checkRope(t, r.left)
		checkRope(t, r.right)
	}
}

func TestArraysThatShareStayApart(t *testing.T) {
	heap, random := NewHeap(sdk.Limits{}), rand.New(rand.NewPCG(1, 2))
	heap.IsPrivate = true
	arrays, wanted := []*Array{heap.NewArray(nil)}, [][]Value{nil}
	add := func(a *Array, want ...[]Value) {
		arrays, wanted = append(arrays, a), append(wanted, slices.Concat(want...))
	}
	for turn := range 4000 {
		i, j := recent(random, len(arrays)), random.IntN(len(arrays))
		a, want := arrays[i], wanted[i]
		var few []Value
		for n := range random.IntN(1 + random.IntN(40)) {
			few = append(few, Int(100*turn+n))
		}
		switch choice := random.IntN(8); {
		case choice == 0:
			heap.PushBack(a, Int(-turn))
			wanted[i] = append(want, Int(-turn))
		case choice == 1:
			heap.PushFront(a, Int(-turn))
			wanted[i] = slices.Insert(want, 0, Int(-turn))
		case choice == 2:
			add(heap.JoinArrays(heap.NewArray(few), a), few, want)
		case choice == 3 && len(want) < 1000:
			add(heap.JoinArrays(a, arrays[j]), want, wanted[j])
		case choice <= 5:
			from, to := span(random, len(want))
			add(heap.Subarray(a, from, to), want[from:to])
		default:
			add(heap.JoinArrays(a, heap.NewArray(few)), want, few)
		}
	}
	ropes := 0
	for i, a := range arrays {
		if a.hasRope() {
			ropes++
		}
		checkRope(t, a.rope())
		if got := heap.AppendItems(nil, a, 0, a.Len()); !slices.Equal(got, wanted[i]) {
			t.Fatalf("version %d has changed", i)
		}
	}
	if ropes < len(arrays)/2 {
		t.Errorf("only %d of %d arrays share their items", ropes, len(arrays))
	}
}

// TestVersionsStayApart mostly edits the newest array, which is done in place, and now and then does anything to any.
func TestVersionsStayApart(t *testing.T) {
	heap, random := NewHeap(sdk.Limits{}), rand.New(rand.NewPCG(5, 6))
	heap.IsPrivate = true
	older := 0
	for range 60 {
		arrays, wanted := []*Array{heap.NewRange(0, 70+random.IntN(200))}, [][]Value{nil}
		wanted[0] = heap.AppendItems(nil, arrays[0], 0, arrays[0].Len())
		for turn := range 150 {
			i, choice := len(arrays)-1, random.IntN(150)
			if choice < 6 && random.IntN(2) == 0 {
				i = random.IntN(len(arrays))
			}
			a, want, item := arrays[i], slices.Clone(wanted[i]), Int(-turn)
			switch index := random.IntN(len(want)); {
			case choice == 0:
				heap.PushFront(a, item)
				wanted[i] = slices.Insert(want, 0, item)
			case choice == 1:
				a.copies = copiesBeforeSharing
				arrays, wanted = append(arrays, heap.Subarray(a, 1, len(want))), append(wanted, want[1:])
			case choice == 2 && a.At(index) != want[index]:
				t.Fatalf("version %d has the wrong item at %d", i, index)
			case choice%10 == 3:
				heap.PushBack(a, item)
				wanted[i] = append(want, item)
			case choice%10 == 5:
				arrays, wanted = append(arrays, heap.JoinArrays(a, heap.NewArray(want[:2]))), append(wanted, append(want, want[:2]...))
			case choice%10 == 4:
				arrays, wanted = append(arrays, heap.edited(a, len(want), item)), append(wanted, append(want, item))
			default:
				want[index] = item
				arrays, wanted = append(arrays, heap.WithItem(a, index, item)), append(wanted, want)
			}
		}
		for _, a := range arrays {
			if a.form == formOlder {
				older++
			}
		}
		for _, i := range random.Perm(len(arrays)) {
			if got := heap.AppendItems(nil, arrays[i], 0, arrays[i].Len()); !slices.Equal(got, wanted[i]) {
				t.Fatalf("version %d has changed", i)
			}
			checkRope(t, arrays[i].rope())
		}
	}
	if older < 500 {
		t.Errorf("only %d edits were made in place", older)
	}
}

func TestStringsThatShareStayApart(t *testing.T) {
	heap, random := NewHeap(sdk.Limits{}), rand.New(rand.NewPCG(3, 4))
	texts, wanted := []*String{heap.NewString()}, []string{""}
	for range 4000 {
		i := recent(random, len(texts))
		s, want := texts[i], wanted[i]
		few := strings.Repeat(string([]rune("abé😀")[random.IntN(4)]), random.IntN(20))
		switch random.IntN(5) {
		case 0:
			from, to := span(random, heap.Length(s))
			s, want = heap.Substring(s, from, to), string([]rune(want)[from:to])
		case 1, 2:
			s, want = heap.JoinStrings(heap.NewString(few), s), few+want
		default:
			s, want = heap.JoinStrings(s, heap.NewString(few)), want+few
		}
		texts, wanted = append(texts, s), append(wanted, want)
	}
	buffers := map[*buffer]bool{}
	for i, s := range texts {
		if s.Text() != wanted[i] || heap.Length(s) != len([]rune(wanted[i])) {
			t.Fatalf("version %d is %q of length %d, want %q", i, s.Text(), heap.Length(s), wanted[i])
		}
		if w := s.window(); w != nil {
			buffers[w.buffer] = true
			if 2*len(s.text) <= len(w.buffer.bytes) {
				t.Fatalf("version %d keeps %d bytes for %d", i, len(w.buffer.bytes), len(s.text))
			}
		}
	}
	if len(buffers) == 0 || len(buffers) > len(texts)*2/3 {
		t.Errorf("%d strings lie in %d buffers", len(texts), len(buffers))
	}
}
