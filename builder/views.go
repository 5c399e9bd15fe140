package builder

// This file has the displays of the machine's own parts.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/sdk"
)

const pointerName = "pointer"

func decimal(value int64) string { return strconv.FormatInt(value, 10) }

func unknownName(hint, format string, args ...any) error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...).WithHint(hint)
}

// indexIn reads a name such as "heap[5]".
func indexIn(container, name string) (index int64, isIndex bool) {
	inner, hasStart := strings.CutPrefix(name, container+"[")
	inner, hasEnd := strings.CutSuffix(inner, "]")
	index, err := strconv.ParseInt(inner, 10, 64)
	return index, hasStart && hasEnd && err == nil
}

// Variables returns the display of some variables, under a title. A user names each as it was declared.
func (b *Builder) Variables(title string, variables ...Value) Display {
	variables, names := slices.Clone(variables), make([]string, len(variables))
	for i, variable := range variables {
		if b.use(variable).Kind() != ir.Variable {
			refuse("operand %d is no variable", i+2)
		}
		names[i] = b.program.Variables[variable.operand.Index()]
	}
	view := func(m Machine) sdk.View {
		view := sdk.View{Shape: sdk.ShapeNames, Title: title, Omitted: int64(max(len(names)-sdk.MaxSlots, 0))}
		for i, name := range names[:min(len(names), sdk.MaxSlots)] {
			view.Slots = append(view.Slots, sdk.Slot{Name: name, Value: decimal(m.Get(variables[i]))})
		}
		return view
	}
	find := func(m Machine, name string) (func() string, error) {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, unknownName(suggest.Hint(name, names), "the program has no variable %.60q", name)
		}
		return func() string { return decimal(m.Get(variables[i])) }, nil
	}
	return Display{View: view, Find: find}
}

// Display returns the display of the lowest elements that are not zero. A user names one as in "heap[5]".
func (m Memory) Display() Display {
	title := m.declared().Name
	view := func(machine Machine) sdk.View {
		var lowest []int64
		var count int64
		elements := machine.Storage(m)
		elements.Scan(func(address, _ int64) {
			count++
			if at, _ := slices.BinarySearch(lowest, address); at < sdk.MaxSlots {
				lowest = slices.Insert(lowest[:min(len(lowest), sdk.MaxSlots-1)], at, address)
			}
		})
		view := sdk.View{Shape: sdk.ShapeCells, Title: title, Omitted: count - int64(len(lowest))}
		for _, address := range lowest {
			view.Slots = append(view.Slots, sdk.Slot{Index: address, Value: decimal(elements.Load(address))})
		}
		return view
	}
	find := func(machine Machine, name string) (func() string, error) {
		address, isIndex := indexIn(title, name)
		if !isIndex {
			return nil, unknownName(fmt.Sprintf("name an address as in %s[5]", title), "%.60q is no address", name)
		}
		return func() string { return decimal(machine.Storage(m).Load(address)) }, nil
	}
	return Display{View: view, Find: find}
}

// Display returns the display of the stack's top. A user names a value as in "stack[0]", which is the bottom.
func (s *Stack) Display() Display {
	s.builder()
	view := func(m Machine) sdk.View {
		depth := m.Get(s.depth)
		view := sdk.View{Shape: sdk.ShapeStack, Title: s.name, Omitted: max(depth-sdk.MaxSlots, 0)}
		for index := depth - 1; index >= view.Omitted; index-- {
			view.Slots = append(view.Slots, sdk.Slot{Index: index, Value: s.describe(m, index)})
		}
		return view
	}
	find := func(m Machine, name string) (func() string, error) {
		index, isIndex := indexIn(s.name, name)
		if !isIndex || index < 0 {
			return nil, unknownName(fmt.Sprintf("%s[0] is the bottom of the %[1]s", s.name), "%.60q is no place on the %s", name, s.name)
		}
		return func() string { return s.describe(m, index) }, nil
	}
	return Display{View: view, Find: find}
}

// describe returns a value of the stack, counted from the bottom, or nothing above its top.
func (s *Stack) describe(m Machine, index int64) string {
	switch depth := m.Get(s.depth); {
	case index >= depth:
		return ""
	case index == depth-1:
		return decimal(m.Get(s.top))
	case s.isOnTape():
		return decimal(m.run.Tape.At(index))
	}
	return decimal(m.Storage(s.elements).Load(index))
}

// Display returns the display of the cells around the pointer. A user names a cell by its number, and the
// pointer as "pointer".
func (t *Tape) Display() Display {
	t.builder()
	return Display{View: t.view, Find: t.find}
}

func (t *Tape) view(m Machine) sdk.View {
	view := sdk.View{Shape: sdk.ShapeTape, Title: t.spec.Name, Pointer: m.Get(t.pointer)}
	for address := view.Pointer - sdk.MaxSlots/2; address < view.Pointer+sdk.MaxSlots/2; address++ {
		if t.shows(address) {
			view.Slots = append(view.Slots, sdk.Slot{Index: address, Value: t.describe(m, address)})
		}
	}
	return view
}

func (t *Tape) find(m Machine, name string) (func() string, error) {
	if name == pointerName {
		return func() string { return decimal(m.Get(t.pointer)) }, nil
	}
	address, err := strconv.ParseInt(name, 10, 64)
	if err != nil {
		return nil, unknownName(`name one by its number, or else "pointer"`, "%.60q is no cell", name)
	}
	if !t.shows(address) {
		return nil, unknownName("", "there is no cell %d: they run from 0 to %d", address, t.shownCells()-1)
	}
	return func() string { return t.describe(m, address) }, nil
}

// shownCells returns 0 for an endless tape.
func (t *Tape) shownCells() int64 { return int64(max(t.spec.Ring, t.spec.Shown)) }

func (t *Tape) shows(address int64) bool {
	return t.shownCells() == 0 || 0 <= address && address < t.shownCells()
}

func (t *Tape) describe(m Machine, address int64) string {
	if t.spec.IsUnsigned {
		return strconv.FormatUint(uint64(m.TapeAt(address)), 10)
	}
	return decimal(m.TapeAt(address))
}
