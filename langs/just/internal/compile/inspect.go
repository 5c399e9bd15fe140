package compile

import (
	"math"
	"slices"
	"strconv"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Inspector reads the variables of a program that was built for the debugger or the REPL.
type Inspector struct {
	memories
	names []string // by cell
}

// Variable is one that exists.
type Variable struct {
	Name  string
	Value int64
}

// Variables returns those that exist, by position.
func (i Inspector) Variables(m builder.Machine) []Variable {
	variables := make([]Variable, m.Storage(i.positions).Load(int64(len(i.names))))
	for position := range variables {
		cell := m.Storage(i.owners).Load(int64(position)) - 1
		variables[position] = Variable{Name: i.names[cell], Value: m.Storage(i.cells).Load(cell)}
	}
	return variables
}

func (i Inspector) display() builder.Display {
	return builder.Display{View: i.view, Find: i.find, Set: i.set}
}

func (i Inspector) view(m builder.Machine) sdk.View {
	variables := i.Variables(m)
	shown := variables[:min(len(variables), sdk.MaxSlots)]
	named := sdk.View{Shape: sdk.ShapeNames, Title: "variables", Omitted: int64(len(variables) - len(shown))}
	for _, variable := range shown {
		named.Slots = append(named.Slots, sdk.Slot{Name: variable.Name, Value: strconv.FormatInt(variable.Value, 10)})
	}
	return named
}

func (i Inspector) find(m builder.Machine, name string) (func() string, error) {
	cell := int64(slices.Index(i.names, name))
	if cell < 0 {
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the program has no variable %s", syntax.Quote(name)).WithHint(syntax.Suggestion(name, i.names))
	}
	return func() string {
		if m.Storage(i.unset).Load(cell) != 0 {
			return ""
		}
		return strconv.FormatInt(m.Storage(i.cells).Load(cell), 10)
	}, nil
}

func (i Inspector) set(m builder.Machine, name string, value int64) error {
	cell := int64(slices.Index(i.names, name))
	switch {
	case m.Storage(i.unset).Load(cell) != 0:
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "the variable %s does not exist yet", syntax.Quote(name)).WithHint("its DEF has to run first")
	case value != int64(int32(value)):
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "a variable takes the values from %d to %d", math.MinInt32, math.MaxInt32)
	}
	return m.Storage(i.cells).Store(cell, value)
}
