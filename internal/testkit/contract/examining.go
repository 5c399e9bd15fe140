package contract

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/esorun/esorun/sdk"
)

// triedSlots is how many slots of each view are opened or set.
const triedSlots = 3

// checkLabels holds that a breakpoint can be set on each name of an [sdk.Labeller].
func (s subject) checkLabels() error {
	labeller, ok := s.Traceable.(sdk.Labeller)
	if !ok {
		return nil
	}
	for name, site := range labeller.Labels() {
		if name == "" || !s.isListed[site] {
			return fmt.Errorf("the label %q must have a name, and a site that Sites yields, not %d", name, site)
		}
		labeller.Routine(site)
	}
	return nil
}

// pathOf returns the name that the debugger uses for a slot.
func pathOf(slot sdk.Slot) string {
	return cmp.Or(slot.Path, slot.Name, strconv.FormatInt(slot.Index, 10))
}

// checkExaminer holds that an [sdk.Examiner] can open what its state offers, and changes nothing by that.
func checkExaminer(run sdk.TracedRun) error {
	examiner, ok := run.(sdk.Examiner)
	if !ok {
		return nil
	}
	before := fmt.Sprint(run.State())
	for frame := range min(len(slices.Collect(run.Calls())), 2) + 1 {
		state, err := examiner.Examine(frame, "")
		if err := errors.Join(err, wellShaped(state)); err != nil {
			return fmt.Errorf("examining frame %d: %w", frame, err)
		}
		for _, path := range openablePaths(state) {
			opened, err := examiner.Examine(frame, path)
			if err == nil && len(opened) != 1 {
				err = fmt.Errorf("got %d views, want one", len(opened))
			}
			if err := errors.Join(err, wellShaped(opened)); err != nil {
				return fmt.Errorf("examining %q: %w", path, err)
			}
		}
	}
	if fmt.Sprint(run.State()) != before {
		return errors.New("examining has changed the state")
	}
	return nil
}

func openablePaths(state sdk.State) (paths []string) {
	for _, view := range state {
		if view.Rest != "" {
			paths = append(paths, view.Rest)
		}
		for _, slot := range view.Slots[:min(len(view.Slots), triedSlots)] {
			if slot.Members > 0 {
				paths = append(paths, pathOf(slot))
			}
		}
	}
	return paths
}

// checkSetter holds that an [sdk.Setter] either changes what it is asked to, or refuses and changes nothing.
func checkSetter(run sdk.TracedRun) error {
	setter, ok := run.(sdk.Setter)
	if !ok {
		return nil
	}
	for _, view := range run.State() {
		for _, slot := range view.Slots[:min(len(view.Slots), triedSlots)] {
			for _, value := range []string{"1", "0", ") no value ("} {
				if err := trySet(run, setter, pathOf(slot), value); err != nil {
					return err
				}
			}
		}
	}
	return wellShaped(run.State())
}

func trySet(run sdk.TracedRun, setter sdk.Setter, name, value string) error {
	watch, err := run.Watch(name)
	if err != nil {
		return nil // It has no such name, or no longer.
	}
	stateBefore, valueBefore := fmt.Sprint(run.State()), watch()
	if refusal := setter.Set(0, name, value); refusal != nil {
		if fmt.Sprint(run.State()) != stateBefore {
			return fmt.Errorf("setting %s to %s is refused, but has changed the state: %w", name, value, refusal)
		}
	} else if valueBefore != value && watch() == valueBefore {
		return fmt.Errorf("setting %s to %s is accepted, but it is still %s", name, value, valueBefore)
	}
	return nil
}
