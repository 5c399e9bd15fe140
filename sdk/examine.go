package sdk

import "iter"

// Examiner is a [TracedRun] that can show more than its [TracedRun.State]. A frame is 0 for the present
// instruction, and n for the nth of [TracedRun.Calls].
type Examiner interface {
	// Examine returns the state as a frame sees it, if path is empty. Otherwise it returns one view, of the
	// members of what the path names; see [Slot.Path]. What has no members is the only slot of its view, with the
	// path as its Name and Path. A path may end in a range of indexes: "10..40", "list[10..]", "stack[..40]".
	Examine(frame int, path string) (State, error)
}

// Setter is a [TracedRun] whose state the user can change. Frames are numbered as for an [Examiner].
type Setter interface {
	// Set is called during a step. It takes a name as [TracedRun.Watch] does, and a value as a [Slot] shows it.
	// After an error nothing has changed.
	Set(frame int, name, value string) error
}

// Labeller is a [Traceable] whose source has names for some of its places, such as labels and functions.
type Labeller interface {
	// Labels yields each name, with the site at which a breakpoint on it stops. A name may come several times.
	Labels() iter.Seq2[string, Site]

	// Routine returns the name of the function or the like that a site belongs to, or nothing.
	Routine(Site) string
}
