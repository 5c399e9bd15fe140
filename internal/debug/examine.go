package debug

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/debug/indexrange"
	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/sdk"
)

// Value implements [Target].
func (s *Stepper) Value(_ context.Context, name string) (string, error) {
	read, err := s.run.Watch(name)
	if err != nil {
		return "", err
	}
	return read(), nil
}

// Inspect is [sdk.Examiner.Examine] for any run. One that is no examiner looks the same from all frames, and a
// range of it is read name by name.
func (s *Stepper) Inspect(ctx context.Context, frame int, path string) (sdk.State, error) {
	if examiner, ok := s.run.TracedRun.(sdk.Examiner); ok {
		return examiner.Examine(frame, path)
	}
	if path == "" {
		return s.run.State(), nil
	}
	wanted, isRange, err := indexrange.Parse(path)
	switch {
	case err != nil:
		return nil, err
	case isRange:
		return s.inspectRange(ctx, wanted, path)
	}
	value, err := s.Value(ctx, path)
	if err != nil {
		return nil, err
	}
	return sdk.State{{Title: path, Slots: []sdk.Slot{{Name: path, Path: path, Value: value}}}}, nil
}

// inspectRange leaves out the indexes that do not exist, unless none does.
func (s *Stepper) inspectRange(ctx context.Context, wanted indexrange.Range, title string) (sdk.State, error) {
	indexes, rest := wanted.Page()
	view := sdk.View{Shape: sdk.ShapeCells, Title: title}
	var refusal error
	for _, index := range indexes {
		value, err := s.Value(ctx, wanted.Name(index))
		if refusal == nil {
			refusal = err
		}
		if value != "" {
			view.Slots = append(view.Slots, sdk.Slot{Index: index, Path: wanted.Name(index), Value: value})
		}
	}
	if len(view.Slots) == 0 && refusal != nil {
		return nil, refusal
	}
	if len(view.Slots) == len(indexes) {
		view.Rest = rest
	}
	if wanted.IsDownward {
		view.Shape = sdk.ShapeStack
		slices.Reverse(view.Slots)
	}
	return sdk.State{view}, nil
}

// Set changes a value, and with it the history from this step on: see [history.fork]. The output that follows
// is new, even where an earlier run has written some.
func (s *Stepper) Set(_ context.Context, frame int, name, value string) (Pause, error) {
	r := s.run
	setter, ok := r.TracedRun.(sdk.Setter)
	switch {
	case !ok:
		return Pause{}, usageErrorf("this language cannot set values")
	case r.ended:
		return Pause{}, usageErrorf("the program has ended").WithHint(`"back" undoes a step`)
	}
	if err := setter.Set(frame, name, value); err != nil {
		return Pause{}, err
	}
	s.history.fork(r, edit{steps: r.steps, frame: frame, name: name, value: value})
	s.output.length = r.output.length
	return s.Pause(), nil
}

// Find returns the sites of a label, a macro or a function. Case counts only where two names differ in it.
func (s *Stepper) Find(name string) ([]sdk.Site, error) {
	var exact, alike []sdk.Site
	names := map[string]bool{}
	if labeller, ok := s.program.(sdk.Labeller); ok {
		for label, site := range labeller.Labels() {
			names[label] = true
			if label == name {
				exact = append(exact, site)
			} else if strings.EqualFold(label, name) {
				alike = append(alike, site)
			}
		}
	}
	switch {
	case exact != nil:
		return exact, nil
	case alike != nil:
		return alike, nil
	}
	return nil, usageErrorf("the program has no place named %.60q", name).WithHint(hintAmong(name, slices.Sorted(maps.Keys(names))))
}

// PlaceNames implements [Target].
func (s *Stepper) PlaceNames() []string {
	const maxBytes = 256 << 10
	names, bytes := map[string]bool{}, 0
	if labeller, ok := s.program.(sdk.Labeller); ok {
		for name := range labeller.Labels() {
			if !names[name] {
				bytes += len(name)
			}
			if bytes > maxBytes {
				break
			}
			names[name] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

func hintAmong(name string, names []string) string {
	const maxListed = 12
	if len(names) == 0 {
		return "it names no places; give a line, as in 12 or 12:5"
	}
	if _, isNear := suggest.Nearest(name, names); isNear || len(names) <= maxListed {
		return suggest.Hint(name, names)
	}
	return "its names begin with " + strings.Join(names[:maxListed], ", ")
}
