package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// Display is one part of what the debugger and the REPL show of a machine. Stacks, memories, the tape and
// variables have their own, so a front end writes one only for state that it encodes in some way.
type Display struct {
	// View draws it.
	View func(Machine) sdk.View

	// Find, if set, finds a part of it by the name that a user gives, as [sdk.TracedRun.Watch] does. For any
	// other name it returns an [sdk.UsageError], which the user sees if this is the last display.
	Find func(m Machine, name string) (read func() string, err error)

	// Set, if set, changes a part that Find has found, for the user of a debugger. If the value does not fit, it
	// changes nothing and returns an [sdk.UsageError].
	Set func(m Machine, name string, value int64) error
}

// Show adds to what the debugger and the REPL show, in this order.
func (b *Builder) Show(displays ...Display) {
	b.checkOpen()
	if slices.ContainsFunc(displays, func(display Display) bool { return display.View == nil }) {
		refuse("a display has no View")
	}
	b.displays = append(b.displays, displays...)
}

// inspector is the [engine.Editor] of a finished build.
type inspector struct{ *Builder }

func (i inspector) State(run *machine.Machine) sdk.State {
	state := make(sdk.State, len(i.displays))
	for n, display := range i.displays {
		err := guarded(func() error { state[n] = display.View(Machine{owner: i.Builder, run: run}); return nil })
		if err != nil {
			state[n] = sdk.View{Title: err.Error()}
		}
	}
	return state
}

func (i inspector) Watch(run *machine.Machine, name string) (read func() string, err error) {
	defer catch(&err)
	_, read, err = i.find(Machine{owner: i.Builder, run: run}, name)
	return read, err
}

// find returns the first display that knows a name, or else the error of the last that was asked.
func (i inspector) find(m Machine, name string) (_ Display, read func() string, err error) {
	err = sdk.Errorf(sdk.UsageError, sdk.Position{}, "the program has nothing named %.60q", name)
	for _, display := range i.displays {
		if display.Find == nil {
			continue
		}
		read, err = display.Find(m, name)
		if err == nil {
			read() // A misuse shows now, and not at some later step.
			return display, read, nil
		}
	}
	return Display{}, nil, err
}
