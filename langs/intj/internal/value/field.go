package value

import "math"

// Field is the number of a key that a program names in its text. A shape remembers where each field lies in its
// records, so a lookup compares no text, however many shapes one place in the program meets.
type Field uint8

// place is the slot of a field, counted from firstPlace.
type place uint8

const (
	placeUnknown place = iota
	placeAbsent
	firstPlace
)

// FieldOf returns the field of a key, unless the numbers have run out.
func (h *Heap) FieldOf(key string) (field Field, ok bool) {
	field, ok = h.fields[key]
	if ok || len(h.fields) > math.MaxUint8 {
		return field, ok
	}
	if h.fields == nil {
		h.fields = map[string]Field{}
	}
	field = Field(len(h.fields))
	h.fields[key] = field
	return field, true
}

// LearnField lets the methods that take a field succeed for the records of the shape of o.
func (h *Heap) LearnField(o *Object, field Field, key string) {
	s := o.shape
	if s.canGrow() || len(s.keys) > MaxRecordKeys {
		return
	}
	if missing := int(field) + 1 - len(s.places); missing > 0 {
		h.Charge(SizeOf[place](missing))
		s.places = append(s.places, make([]place, missing)...)
	}
	s.places[field] = place(s.find(key) + int(firstPlace)) // The -1 of no key gives placeAbsent.
}

func (o *Object) placeOf(field Field) place {
	if places := o.shape.places; int(field) < len(places) {
		return places[field]
	}
	return placeUnknown
}

// TryGet is [Object.Get] for the machine's inner loop.
func (o *Object) TryGet(field Field) (member Value, ok bool) {
	at := o.placeOf(field)
	if slot := uint(at) - uint(firstPlace); slot < uint(len(o.members)) {
		return o.members[slot], true
	}
	return Null(), at == placeAbsent
}

// TryHas reports whether o has a field, for the machine's inner loop.
func (o *Object) TryHas(field Field) (has, ok bool) {
	at := o.placeOf(field)
	return at >= firstPlace, at != placeUnknown
}

// WithField is [Heap.With] for a record in which [Object.TryHas] has found the field.
func (h *Heap) WithField(o *Object, field Field, v Value) *Object {
	return h.recordWith(o, o.shape, int(o.placeOf(field)-firstPlace), v)
}
