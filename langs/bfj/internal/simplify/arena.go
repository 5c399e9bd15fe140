package simplify

// arena allocates the parts of the tree. They all die when a piece has been yielded, so it can use their
// memory again at once.
type arena struct {
	nodes       slab[Node]
	assignments slab[Assignment]
	sequences   slab[Sequence]
}

func (a *arena) reset() {
	a.nodes, a.assignments, a.sequences = a.nodes[:0], a.assignments[:0], a.sequences[:0]
}

// maxSlab is a length that few pieces fill.
const maxSlab = 4 * maxHeldNodes

type slab[T Node | Assignment | Sequence] []T

// clone returns a copy of some items. If they do not fit, it leaves the old slab to those who point into it.
func (s *slab[T]) clone(items ...T) []T {
	if cap(*s)-len(*s) < len(items) {
		*s = make(slab[T], 0, max(len(items), min(2*cap(*s)+16, maxSlab)))
	}
	*s = append(*s, items...)
	return (*s)[len(*s)-len(items) : len(*s) : len(*s)]
}
