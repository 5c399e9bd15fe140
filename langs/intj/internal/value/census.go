package value

import (
	"math"
	"slices"
)

const censusBatch = 1024

// epoch numbers a census, so that it counts shared data once and never has to clear its marks. Data that
// no census has seen has epoch 0.
type epoch uint8

// Census adds up the size of all that can be reached from some roots.
type Census struct {
	heap  *Heap
	bytes int64

	// The values still to visit take the place of recursion, since data made at run time can be nested to
	// any depth. Full batches wait in older, because one growing slice would cost more than the data.
	pending [][]Value
	older   [][][]Value
}

// NewCensus starts a count.
func (h *Heap) NewCensus() *Census {
	h.epoch = h.epoch%math.MaxUint8 + 1
	h.cursor = cursor{} // It could keep a dead string.
	return &Census{heap: h}
}

// Bytes returns the size so far.
func (c *Census) Bytes() int64 { return c.bytes }

// Add counts a slice, with its spare room, and all that its values reach.
func (c *Census) Add(roots []Value) {
	c.queue(roots)
	c.drain()
}

// AddEnv counts an Env and all that it reaches.
func (c *Census) AddEnv(env *Env) {
	c.visitEnv(env)
	c.drain()
}

func (c *Census) drain() {
	for len(c.pending) > 0 || len(c.older) > 0 {
		if len(c.pending) == 0 {
			c.pending, c.older = append(c.pending, c.older[len(c.older)-1]...), c.older[:len(c.older)-1]
		}
		last := len(c.pending) - 1
		next := c.pending[last][0]
		c.pending[last] = c.pending[last][1:]
		if len(c.pending[last]) == 0 {
			c.pending = c.pending[:last]
		}
		c.visit(next)
		c.heap.Poll()
	}
}

func (c *Census) queue(values []Value) {
	c.bytes += int64(SizeOf[Value](cap(values)))
	if len(c.pending) == 2*censusBatch {
		c.older = append(c.older, slices.Clone(c.pending[:censusBatch]))
		c.pending = slices.Delete(c.pending, 0, censusBatch)
	}
	if len(values) > 0 {
		c.pending = append(c.pending, values)
	}
}

// isNew reports whether this census meets some data for the first time, and then counts its bytes.
func (c *Census) isNew(seen *epoch, bytes int) bool {
	if *seen == c.heap.epoch {
		return false
	}
	*seen = c.heap.epoch
	c.bytes += int64(bytes)
	return true
}

func (c *Census) visit(v Value) {
	switch v.Kind() {
	case KindNumber:
		if l := v.asLong(); l != nil {
			c.isNew(&l.digits.seen, SizeOf[long](1)+stringBytes(len(l.digits.text)))
		}
	case KindString, KindSymbol:
		c.visitString(v.AsString())
	case kindRope:
		c.visitRope(v.asRope())
	case KindArray:
		if a := v.AsArray(); c.isNew(&a.seen, SizeOf[Array](1)) {
			c.queue(a.items)
		}
	case KindObject:
		if o := v.AsObject(); c.isNew(&o.seen, SizeOf[Object](1)) {
			c.isNew(&o.shape.seen, o.shape.bytes+len(o.shape.places))
			c.queue(o.members)
			if o.table != nil {
				c.visit(o.table.Value())
			}
		}
	case KindClosure:
		_, env := v.AsClosure()
		c.visitEnv(env)
	}
}

func (c *Census) visitString(s *String) {
	if s.isStatic {
		return
	}
	w := s.window()
	if w == nil {
		c.isNew(&s.seen, stringBytes(len(s.text)))
		return
	}
	c.isNew(&s.seen, SizeOf[window](1))
	c.isNew(&w.buffer.seen, SizeOf[buffer](1)+len(w.buffer.bytes))
}

// visitRope may recurse, since a rope is balanced.
func (c *Census) visitRope(r *rope) {
	for ; r != nil && c.isNew(&r.seen, SizeOf[rope](1)); r = r.right {
		c.queue(r.items)
		c.visitRope(r.left)
		c.heap.Poll()
	}
}

func (c *Census) visitEnv(env *Env) {
	for ; env != nil && c.isNew(&env.seen, SizeOf[Env](1)); env = env.Parent {
		if len(env.Slots) <= len(env.few) {
			c.bytes -= int64(SizeOf[Value](cap(env.Slots))) // They lie inside the Env.
		}
		c.queue(env.Slots)
	}
}
