package value

import "github.com/esorun/esorun/langs/intj/internal/meter"

// Heap makes the values of one run, and charges its meter for them. Values never pass between heaps.
type Heap struct {
	*meter.Meter
	layouts [layoutCacheSize]*layout
	cursor  cursor
	epoch   epoch
}

// NewHeap returns a heap that charges m.
func NewHeap(m *meter.Meter) *Heap { return &Heap{Meter: m} }

// Env holds those bindings of one call that the functions made in it can see.
type Env struct {
	Parent *Env
	Slots  []Value
	Level  int32 // how deep in other functions the function is written
	seen   epoch
	few    [2]Value // backs Slots if it can, which saves an allocation
}

// NewEnv returns an Env whose slots are all unbound.
func (h *Heap) NewEnv(parent *Env, level int32, slots int) *Env {
	h.Charge(meter.Bytes[Env](1))
	env := &Env{Parent: parent, Level: level}
	if env.Slots = env.few[:min(slots, len(env.few))]; slots > len(env.few) {
		env.Slots = meter.Make[Value](h.Meter, slots)[:slots]
	}
	for i := range env.Slots {
		env.Slots[i] = Unbound()
	}
	return env
}

// Copy returns a value equal to a literal that shares no array with it, since arrays can change. A
// literal is as the parser made it, with no rope and no hole.
func (h *Heap) Copy(literal Value) Value {
	switch literal.Kind() {
	case KindArray:
		array := h.NewArray(literal.AsArray().tail())
		for i, item := range array.items {
			array.items[i] = h.Copy(item)
			h.Poll()
		}
		return array.Value()
	case KindObject:
		object := literal.AsObject()
		for _, member := range object.All() {
			if member.Is(KindArray) || member.Is(KindObject) {
				return h.copyObject(object)
			}
		}
	}
	return literal
}

func (h *Heap) copyObject(object *Object) Value {
	members := meter.Make[Value](h.Meter, object.Len())
	for _, member := range object.All() {
		members = append(members, h.Copy(member))
		h.Poll()
	}
	return h.assemble(object.layout, members).Value()
}
