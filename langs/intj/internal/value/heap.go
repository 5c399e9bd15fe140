package value

import (
	"hash/maphash"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

// Heap makes the values of one run, and charges its meter for them. Even reading a value may update
// its caches, so values never pass between heaps; see [Heap.Inherit].
type Heap struct {
	*Meter

	// Changes counts what can change a value that a debugger watches: additions to arrays, and bindings of globals.
	Changes uint64

	// IsPrivate tells that the heap is never copied. Only then does it make a [version], or share the strings of one text.
	IsPrivate bool

	shapes     [shapeCacheSize]*Shape
	patterns   map[string]*Pattern    // by their source
	characters *[utf8.RuneSelf]String // [asciiCharacters]
	fields     map[string]Field
	words      *[1 << wordBits]recentWord
	cursor     cursor
	epoch      epoch
	seed       maphash.Seed // of Hash; made at its first call
}

// NewHeap returns a heap whose meter enforces limits.
func NewHeap(limits sdk.Limits) *Heap {
	return &Heap{Meter: newMeter(limits), characters: asciiCharacters()}
}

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
	h.Charge(EnvBytes(slots))
	return UnchargedEnv(parent, level, slots)
}

// EnvBytes returns the size of an Env.
func EnvBytes(slots int) int {
	if slots > len(Env{}.few) {
		return SizeOf[Env](1) + SizeOf[Value](slots)
	}
	return SizeOf[Env](1)
}

// UnchargedEnv is [Heap.NewEnv] for a caller that cannot take a fault yet, and so charges for it later.
func UnchargedEnv(parent *Env, level int32, slots int) *Env {
	env := &Env{Parent: parent, Level: level}
	env.Slots = env.few[:min(slots, len(env.few))]
	if slots > len(env.few) {
		env.Slots = make([]Value, slots)
	}
	for i := range env.Slots {
		env.Slots[i] = Unbound()
	}
	return env
}

// Value returns env as a register holds it, which is as a closure of no particular function.
func (env *Env) Value() Value { return Closure(0, env) }

// Outside returns the first Env from env on whose level is less than a given one.
func (env *Env) Outside(level int32) *Env {
	for env.Level >= level {
		env = env.Parent
	}
	return env
}

// Lookup returns a slot of the Env at a level, from env on. It is unbound if there is none.
func (env *Env) Lookup(level, slot int32) Value {
	if env = env.Outside(level + 1); env.Level != level {
		return Unbound()
	}
	return env.Slots[slot]
}

// NeedsCopy reports whether [Heap.Copy] gives anything but the literal itself.
func (v Value) NeedsCopy() bool {
	if object := v.AsObject(); object != nil {
		for _, member := range object.All() {
			if member.Is(KindArray) || member.Is(KindObject) {
				return true
			}
		}
	}
	return v.Is(KindArray)
}

// Copy returns a value equal to a literal that shares no array with it, since arrays can change. A
// literal is as the parser made it, with no rope and no hole.
func (h *Heap) Copy(literal Value) Value {
	switch {
	case !literal.NeedsCopy():
		return literal
	case literal.Is(KindObject):
		return h.copyObject(literal.AsObject())
	}
	array := h.NewArray(literal.AsArray().tail())
	for i, item := range array.items {
		array.items[i] = h.Copy(item)
		h.Poll()
	}
	return array.Value()
}

func (h *Heap) copyObject(object *Object) Value {
	members := Make[Value](h.Meter, object.Len())
	for _, member := range object.All() {
		members = append(members, h.Copy(member))
		h.Poll()
	}
	return h.assemble(object.shape, members).Value()
}
