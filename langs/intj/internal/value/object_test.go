package value_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// version is an object with the plain lists that it must equal for ever.
type version struct {
	object *value.Object
	keys   []string
	values []value.Value
}

func (v version) with(heap *value.Heap, key string, member value.Value) version {
	v = version{heap.With(v.object, key, member), slices.Clone(v.keys), slices.Clone(v.values)}
	if at := slices.Index(v.keys, key); at >= 0 {
		v.values[at] = member
		return v
	}
	return version{v.object, append(v.keys, key), append(v.values, member)}
}

func (v version) without(heap *value.Heap, at int) version {
	return version{heap.Without(v.object, v.keys[at]), slices.Delete(slices.Clone(v.keys), at, at+1), slices.Delete(slices.Clone(v.values), at, at+1)}
}

// TestChangedCopiesLeaveTheOriginal grows and shrinks large objects, from old versions too.
func TestChangedCopiesLeaveTheOriginal(t *testing.T) {
	const distinctKeys = 3000
	heap, random := value.NewHeap(sdk.Limits{}), rand.New(rand.NewPCG(5, 6))
	heap.IsPrivate = true
	versions := []version{{object: heap.NewObject(nil, nil)}}
	for i := range 5000 {
		base := versions[len(versions)-1]
		if i > 1000 && random.IntN(20) == 0 { // Until then, the edits are in place.
			base = versions[max(0, len(versions)-3)]
		}
		if len(base.keys) > 0 && (random.IntN(8) == 0 || i > 4000) {
			versions = append(versions, base.without(heap, random.IntN(len(base.keys))))
		} else {
			versions = append(versions, base.with(heap, strconv.Itoa(random.IntN(distinctKeys)), value.Int(i)))
		}
	}
	if largest := versions[4000].object.Len(); largest <= 1000 {
		t.Fatalf("the largest has only %d keys", largest)
	}
	for i, v := range versions {
		var keys []string
		for key := range v.object.All() {
			keys = append(keys, key)
		}
		if !slices.Equal(keys, v.keys) || v.object.Len() != len(keys) {
			t.Fatalf("version %d has the keys %v, want %v", i, keys, v.keys)
		}
		for range 50 {
			key := strconv.Itoa(random.IntN(distinctKeys))
			at := slices.Index(v.keys, key)
			if got, has := v.object.Get(key); has != (at >= 0) || has && got != v.values[at] {
				t.Fatalf("version %d has the wrong value for %s", i, key)
			}
		}
	}
}
