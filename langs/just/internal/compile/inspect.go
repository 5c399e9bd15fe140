package compile

import (
	"slices"
	"strconv"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Inspector is an [engine.Inspector].
type Inspector struct {
	depth, top ir.Operand
	names      []string // by cell
}

// Variable is one that exists.
type Variable struct {
	Name  string
	Value int64
}

// Variables returns those that exist, by position.
func (i Inspector) Variables(m *machine.Machine) []Variable {
	variables := make([]Variable, m.Storage(positionMemory).Load(int64(len(i.names))))
	for position := range variables {
		cell := m.Storage(ownerMemory).Load(int64(position)) - 1
		variables[position] = Variable{Name: i.names[cell], Value: m.Storage(cellMemory).Load(cell)}
	}
	return variables
}

// State returns the top of the stack, and the variables.
func (i Inspector) State(m *machine.Machine) sdk.State {
	depth := *m.Place(i.depth)
	stack := sdk.View{Shape: sdk.ShapeStack, Title: "stack", Omitted: max(depth-sdk.MaxSlots, 0)}
	for index, value := depth-1, *m.Place(i.top); index >= stack.Omitted; index, value = index-1, m.Tape.At(index-1) {
		stack.Slots = append(stack.Slots, sdk.Slot{Index: index, Value: strconv.FormatInt(value, 10)})
	}
	variables := i.Variables(m)
	shown := variables[:min(len(variables), sdk.MaxSlots)]
	named := sdk.View{Shape: sdk.ShapeNames, Title: "variables", Omitted: int64(len(variables) - len(shown))}
	for _, variable := range shown {
		named.Slots = append(named.Slots, sdk.Slot{Name: variable.Name, Value: strconv.FormatInt(variable.Value, 10)})
	}
	return sdk.State{stack, named}
}

// Watch finds a variable by its name.
func (i Inspector) Watch(m *machine.Machine, name string) (func() string, error) {
	cell := int64(slices.Index(i.names, name))
	if cell < 0 {
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the program has no variable %s", syntax.Quote(name)).WithHint(syntax.Suggestion(name, i.names))
	}
	return func() string {
		if m.Storage(unsetMemory).Load(cell) != 0 {
			return ""
		}
		return strconv.FormatInt(m.Storage(cellMemory).Load(cell), 10)
	}, nil
}
