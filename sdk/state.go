package sdk

// State is what a program has stored, in shapes that the host knows how to draw.
type State []View

// MaxSlots is as many slots as a [View] needs. The rest are only counted.
const MaxSlots = 100

// View is one part of a [State].
type View struct {
	Shape   Shape
	Title   string // such as "stack"; no two views of a state share one
	Slots   []Slot
	Pointer int64 // the Index of a tape's current slot
	Omitted int64 // how many more slots there are; a tape leaves it zero

	// Rest is the path under which an [Examiner] shows the next of the slots that are left out, if there is one.
	Rest string
}

// Shape tells how the slots of a [View] relate to each other.
type Shape int

// The shapes, with the slots that each has.
const (
	ShapeNames Shape = iota // by Name
	ShapeTape               // those around Pointer, by ascending Index and without gaps
	ShapeStack              // the top first; Index counts from 0 at the bottom
	ShapeCells              // those that are not zero, by ascending Index
)

// Slot is one value and its place.
type Slot struct {
	Index int64
	Name  string
	Value string // as the language would write it, and short enough for a line

	// Path is the name that [TracedRun.Watch], a [Setter] and an [Examiner] take for the slot. If it is empty,
	// they take its Name, or else the Index of a cell.
	Path    string
	Members int64 // how many values lie inside this one, for an [Examiner] to show

	// Detail is the value at more length, which the REPL shows when an entry has left it on a stack. It may be empty.
	Detail string
}
