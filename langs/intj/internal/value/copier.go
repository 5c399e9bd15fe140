package value

import (
	"maps"
	"slices"
	"unsafe"
)

// Copier copies a heap in the middle of a run, for a debugger to come back to. It only reads the original.
//
// As with [Heap.Inherit] the copy is exact, down to what is shared, cached and charged, so a run takes the same
// steps on either. But these values may have any depth, and may contain themselves.
type Copier struct {
	Heap *Heap // the copy

	copies  map[unsafe.Pointer]unsafe.Pointer // by their originals
	pending [][]Value                         // copies that still hold the original values
	bytes   int64
	limit   int64
}

// NewCopier starts a copy that gives up beyond maxBytes.
func (h *Heap) NewCopier(maxBytes int64) *Copier {
	c := &Copier{Heap: NewHeap(h.limits), copies: map[unsafe.Pointer]unsafe.Pointer{}, bytes: int64(SizeOf[Heap](1)), limit: maxBytes}
	c.Heap.Steps, c.Heap.memory, c.Heap.epoch, c.Heap.patterns = h.Steps, h.memory, h.epoch, maps.Clone(h.patterns)
	c.Heap.Census = nil
	for i, cached := range h.shapes[:] {
		c.Heap.shapes[i] = c.shape(cached)
	}
	c.Heap.cursor = h.cursor
	c.Heap.cursor.in = c.string(h.cursor.in)
	return c
}

// Finish completes all that has been copied, and returns its size. If it is not ok, the copies must not be used.
func (c *Copier) Finish() (bytes int64, ok bool) {
	for len(c.pending) > 0 && c.bytes <= c.limit {
		last := len(c.pending) - 1
		values := c.pending[last]
		c.pending = c.pending[:last]
		for i := 0; i < len(values) && c.bytes <= c.limit; i++ {
			values[i] = c.value(values[i])
		}
	}
	return c.bytes, c.bytes <= c.limit
}

// CopySlice returns a shallow copy with the same room, since growth is charged. It is nil once c has given up.
func CopySlice[Item any](c *Copier, items []Item) []Item {
	c.bytes += int64(SizeOf[Item](cap(items)))
	if items == nil || c.bytes > c.limit {
		return nil
	}
	return append(make([]Item, 0, cap(items)), items...)
}

// Values returns a copy of some values, which is complete after [Copier.Finish].
func (c *Copier) Values(values []Value) []Value {
	values = CopySlice(c, values)
	c.pending = append(c.pending, values)
	return values
}

// copyOnce returns the one copy of some data. A new one is shallow, and then given to deepen.
func copyOnce[Data any](c *Copier, original *Data, deepen func(*Data)) *Data {
	if original == nil {
		return nil
	}
	if known := c.copies[unsafe.Pointer(original)]; known != nil {
		return (*Data)(known)
	}
	fresh := new(*original)
	c.copies[unsafe.Pointer(original)] = unsafe.Pointer(fresh)
	c.bytes += int64(SizeOf[Data](1))
	deepen(fresh)
	return fresh
}

func (c *Copier) value(v Value) Value {
	switch v.Kind() {
	case KindNumber:
		v.ref = unsafe.Pointer(copyOnce(c, v.asLong(), func(l *long) { l.digits = c.string(l.digits) }))
	case KindString, KindSymbol:
		v.ref = unsafe.Pointer(c.string(v.AsString()))
	case KindArray:
		return c.array(v.AsArray()).Value()
	case KindObject:
		return copyOnce(c, v.AsObject(), func(o *Object) {
			o.shape, o.members, o.table = c.shape(o.shape), c.Values(o.members), c.array(o.table)
		}).Value()
	case KindClosure:
		function, env := v.AsClosure()
		return Closure(function, c.Env(env))
	case kindRope:
		return c.rope(v.asRope()).value()
	}
	return v
}

func (c *Copier) array(original *Array) *Array {
	return copyOnce(c, original, func(a *Array) { a.items = c.Values(a.items) })
}

// Env returns the copy of an Env, which is complete after [Copier.Finish].
func (c *Copier) Env(original *Env) *Env {
	return copyOnce(c, original, func(env *Env) {
		env.Parent = c.Env(env.Parent)
		if len(env.Slots) > len(env.few) {
			env.Slots = c.Values(env.Slots)
		} else if env.Slots != nil {
			env.Slots = env.few[:len(env.Slots)]
			c.pending = append(c.pending, env.Slots)
		}
	})
}

func (c *Copier) rope(original *rope) *rope {
	return copyOnce(c, original, func(r *rope) { r.left, r.right, r.items = c.rope(r.left), c.rope(r.right), c.Values(r.items) })
}

// string shares a text that lies in no buffer. It still counts, since the original may let go of it.
func (c *Copier) string(original *String) *String {
	if original == nil || !original.isWindow {
		return copyOnce(c, original, func(s *String) { c.bytes += int64(len(s.text)) })
	}
	return &copyOnce(c, original.window(), func(w *window) {
		w.buffer = copyOnce(c, w.buffer, func(b *buffer) { b.bytes = CopySlice(c, b.bytes) })
		if w.buffer.bytes != nil {
			w.text = unsafe.String(&w.buffer.bytes[w.start], w.end-w.start)
		}
	}).String
}

func (c *Copier) shape(original *Shape) *Shape {
	return copyOnce(c, original, func(s *Shape) {
		c.bytes += int64(s.bytes)
		if !s.canGrow() {
			return
		}
		s.keys, s.index, s.repeats = CopySlice(c, s.keys), maps.Clone(s.index), maps.Clone(s.repeats)
		for key, places := range s.repeats {
			s.repeats[key] = slices.Clip(places)
		}
	})
}
