package builder

// This file has the displays of the machine's own parts.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/debug/indexrange"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/sdk"
)

const pointerName, cellName = "pointer", "cell"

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
	set := func(m Machine, name string, value int64) error {
		return m.setVariable(variables[slices.Index(names, name)], name, value)
	}
	return Display{View: view, Find: find, Set: set}
}

// Display returns the display of the lowest elements that are not zero. A user names one as in "heap[5]".
func (m Memory) Display() Display {
	title := m.declared().Name
	view := func(machine Machine) sdk.View {
		var lowest indexrange.Lowest
		elements := machine.Storage(m)
		elements.Scan(lowest.Note)
		view := sdk.View{Shape: sdk.ShapeCells, Title: title, Omitted: lowest.Omitted}
		all := indexrange.All(title)
		for _, address := range lowest.Indexes {
			view.Slots = append(view.Slots, sdk.Slot{Index: address, Path: all.Name(address), Value: decimal(elements.Load(address))})
		}
		if view.Omitted > 0 {
			view.Rest = all.Above(slices.Max(lowest.Indexes))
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
	set := func(machine Machine, name string, value int64) error {
		address, _ := indexIn(title, name)
		return machine.setElement(m, name, address, value)
	}
	return Display{View: view, Find: find, Set: set}
}

// Display returns the display of the stack's top. A user names a value as in "stack[0]", which is the bottom.
func (s *Stack) Display() Display {
	s.builder()
	view := func(m Machine) sdk.View {
		depth := m.Get(s.depth)
		view := sdk.View{Shape: sdk.ShapeStack, Title: s.name, Omitted: max(depth-sdk.MaxSlots, 0)}
		all := indexrange.All(s.name)
		for index := depth - 1; index >= view.Omitted; index-- {
			view.Slots = append(view.Slots, sdk.Slot{Index: index, Path: all.Name(index), Value: s.describe(m, index)})
		}
		if view.Omitted > 0 {
			view.Rest = all.Below(view.Omitted)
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
	return Display{View: view, Find: find, Set: s.set}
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

// Display returns the display of the cells around the pointer. A user names a cell by its number, as 5 or .5,
// the pointer as "pointer", and whichever cell that points at as "cell".
func (t *Tape) Display() Display {
	t.builder()
	return Display{View: t.view, Find: t.find, Set: t.set}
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
	if name == cellName {
		return func() string { return t.describe(m, m.Get(t.pointer)) }, nil
	}
	address, err := t.addressOf(m, name)
	if err != nil {
		return nil, err
	}
	return func() string { return t.describe(m, address) }, nil
}

// addressOf returns the cell that a name stands for at present.
func (t *Tape) addressOf(m Machine, name string) (int64, error) {
	if name == cellName {
		return m.Get(t.pointer), nil
	}
	address, err := strconv.ParseInt(strings.TrimPrefix(name, "."), 10, 64)
	switch {
	case err != nil:
		return 0, unknownName(`name one by its number, or else "cell" or "pointer"`, "%.60q is no cell", name)
	case !t.shows(address):
		return 0, t.noSuchCell(address)
	}
	return address, nil
}

func (t *Tape) noSuchCell(address int64) error {
	return unknownName("", "there is no cell %d: they run from 0 to %d", address, t.shownCells()-1)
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
