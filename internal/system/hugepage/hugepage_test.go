package hugepage

import (
	"slices"
	"testing"
	"unsafe"
)

func TestMakeGivesZeroesAndAlignsTheLarge(t *testing.T) {
	for _, count := range []int{0, 1, Bytes/64 - 1, Bytes / 64, Bytes / 8, Bytes/8 + 1} {
		elements := Make[int64](count)
		if len(elements) != count || cap(elements) != count || !slices.Equal(elements, make([]int64, count)) {
			t.Fatalf("for %d, got %d of %d elements, or not all zero", count, len(elements), cap(elements))
		}
		if start := uintptr(unsafe.Pointer(unsafe.SliceData(elements))); count >= Bytes/64 && start%Bytes != 0 {
			t.Errorf("%d elements start at %#x", count, start)
		}
	}
}
