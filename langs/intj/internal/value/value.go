// Package value holds INTJ's values, and the accounting that keeps a run within its limits.
//
// A [Value] is two words, and a number needs no allocation. Strings, arrays and objects are made by a
// [Heap], which hides how they share their parts: a long string is a window on a buffer, an array that is
// joined or cut often becomes a rope, and one whose items are replaced is a version of another. An object is a [Shape],
// which holds the keys, with its values.
//
// Every operation spends steps on the heap's [Meter] and charges it for memory, in the compiler and the
// library as in the machine. That one mechanism gives --max-steps, --max-memory, interrupts and timely
// output. Go's collector frees the garbage; a [Census], which is the mark phase of a collector, tells how
// much is live once the charges pass the limit.
//
// Nearly any operation can reach a limit or meet a wrong type. It then raises a [Fault], which unwinds
// Go's stack to the nearest [Catch]. Whoever catches it knows the place in the program, and adds that.
package value

import (
	"math"
	"unsafe"
)

// Kind is the type of a value.
type Kind uint8

// The kinds. Those from KindString on point to something on the heap.
const (
	KindNumber  Kind = iota
	KindUnbound      // fills the slot of a binding that has not run; no program ever holds it
	KindNull
	KindBoolean
	KindMarker
	KindString
	KindSymbol
	KindArray
	KindObject
	KindClosure
	kindRope // lies only inside an Array
	kindLong // a [long], which [Value.Kind] gives as KindNumber
)

// String returns the name that the library's `type` gives.
func (k Kind) String() string {
	return [...]string{"number", "unbound", "null", "boolean", "marker", "string", "symbol", "array", "object", "closure"}[k]
}

// Noun returns the kind as a message names it, such as "an array".
func (k Kind) Noun() string {
	switch k {
	case KindNull:
		return "null"
	case KindClosure:
		return "a function"
	case KindArray, KindObject:
		return "an " + k.String()
	}
	return "a " + k.String()
}

// Value is any value, in two words. A number has no ref and keeps its float64 in bits, so it is never
// boxed. Any other value has its kind in the low byte of bits, and a small payload above that.
//
// An interface in place of ref would make every stack and array half as large again. The accessors in
// this file check the kind, so nothing else needs to know.
type Value struct {
	ref  unsafe.Pointer
	bits uint64
}

const kindBits = 8

// immediate is the ref of the values that point to nothing but are no numbers.
var immediate byte

func tagged(kind Kind, ref unsafe.Pointer, payload uint64) Value {
	return Value{ref, payload<<kindBits | uint64(kind)}
}

// Number returns a number.
func Number(n float64) Value { return Value{bits: math.Float64bits(n)} }

// SetNumber is `*v = Number(n)`, but spares the collector's write barrier if v is a number already.
func (v *Value) SetNumber(n float64) {
	if v.bits = math.Float64bits(n); v.ref != nil {
		v.ref = nil
	}
}

// Int returns a count or an index as a number.
func Int(n int) Value { return Number(float64(n)) }

// Null returns null.
func Null() Value { return tagged(KindNull, unsafe.Pointer(&immediate), 0) }

// Unbound returns the filler of an empty slot.
func Unbound() Value { return tagged(KindUnbound, unsafe.Pointer(&immediate), 0) }

// Bool returns true or false.
func Bool(truth bool) Value {
	var payload uint64
	if truth {
		payload = 1
	}
	return tagged(KindBoolean, unsafe.Pointer(&immediate), payload)
}

// Marker returns the marker with a serial number.
func Marker(serial uint64) Value { return tagged(KindMarker, unsafe.Pointer(&immediate), serial) }

// Closure joins a function, by its number in the program, with the bindings around it. It allocates nothing.
func Closure(function int32, env *Env) Value {
	return tagged(KindClosure, unsafe.Pointer(env), uint64(function))
}

// Value returns s as a string.
func (s *String) Value() Value { return tagged(KindString, unsafe.Pointer(s), 0) }

// Symbol returns the symbol that s names.
func (s *String) Symbol() Value { return tagged(KindSymbol, unsafe.Pointer(s), 0) }

// Value returns a as a value.
func (a *Array) Value() Value { return tagged(KindArray, unsafe.Pointer(a), 0) }

// Value returns o as a value.
func (o *Object) Value() Value { return tagged(KindObject, unsafe.Pointer(o), 0) }

// Kind returns the type of v.
func (v Value) Kind() Kind {
	if v.ref == nil || Kind(v.bits) == kindLong {
		return KindNumber
	}
	return Kind(v.bits)
}

// IsFloat reports whether v is a number, and none that keeps its digits.
func (v Value) IsFloat() bool { return v.ref == nil }

// Is reports whether v has a kind other than KindNumber.
func (v Value) Is(kind Kind) bool { return v.ref != nil && Kind(v.bits) == kind }

// IsTrue reports whether v is neither false nor null.
func (v Value) IsTrue() bool {
	return v.ref == nil || v.bits != uint64(KindBoolean) && v.bits != uint64(KindNull)
}

// Number returns the float64 of a number.
func (v Value) Number() float64 {
	if l := v.asLong(); l != nil {
		return l.nearest
	}
	return v.Float()
}

// Float is [Value.Number] where [Value.IsFloat] holds.
func (v Value) Float() float64 { return math.Float64frombits(v.bits) }

// Load is [Value.Float] straight from memory, which spares the way through an integer register.
func (v *Value) Load() float64 { return *(*float64)(unsafe.Pointer(&v.bits)) }

// AsString returns the text of a string or the name of a symbol, and nil for any other value.
func (v Value) AsString() *String {
	if v.Is(KindSymbol) {
		return (*String)(v.ref)
	}
	return (*String)(v.refIf(KindString))
}

// AsArray returns an array, and nil for any other value.
func (v Value) AsArray() *Array { return (*Array)(v.refIf(KindArray)) }

// AsObject returns an object, and nil for any other value.
func (v Value) AsObject() *Object { return (*Object)(v.refIf(KindObject)) }

// AsClosure returns the parts of a closure. Env is nil for any other value.
func (v Value) AsClosure() (function int32, env *Env) {
	return int32(v.bits >> kindBits), (*Env)(v.refIf(KindClosure))
}

func (r *rope) value() Value { return tagged(kindRope, unsafe.Pointer(r), 0) }

func (v Value) asRope() *rope { return (*rope)(v.ref) }

func (v Value) refIf(kind Kind) unsafe.Pointer {
	if Kind(v.bits) != kind {
		return nil
	}
	return v.ref
}
