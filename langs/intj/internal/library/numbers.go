package library

import (
	"math"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func numberFunctions() []vm.Builtin {
	plus := function("+ a b", "The sum of two numbers, or two strings or arrays joined.", add)
	plus.Operator = compile.Add
	return []vm.Builtin{
		plus,
		arithmetic("- a b", "a minus b.", compile.Subtract),
		arithmetic("* a b", "a times b.", compile.Multiply),
		arithmetic("/ a b", "a divided by b. Dividing by zero gives Infinity or NaN.", compile.Divide),
		arithmetic("% a b", "The remainder of a divided by b, with the sign of a.", compile.Remainder),
		unary("neg n", "n with the other sign.", func(n float64) float64 { return -n }),
		unary("abs n", "n without its sign.", math.Abs),
		unary("floor n", "n rounded down.", math.Floor),
		unary("ceil n", "n rounded up.", math.Ceil),
		unary("round n", "The whole number nearest to n. A half goes away from zero.", math.Round),
		unary("sqrt n", "The square root of n.", math.Sqrt),
		binary("pow a b", "a to the power of b.", math.Pow),
		binary("min a b", "The smaller of two numbers.", math.Min),
		binary("max a b", "The larger of two numbers.", math.Max),
		weak(unary("exp n", "e to the power of n.", math.Exp)),
		weak(unary("log n", "The natural logarithm of n.", math.Log)),
		weak(unary("sin n", "The sine of n radians.", math.Sin)),
		weak(unary("cos n", "The cosine of n radians.", math.Cos)),
		weak(unary("tan n", "The tangent of n radians.", math.Tan)),
		weak(binary("atan2 y x", "The angle of the point (x, y) in radians, from -π to π.", math.Atan2)),
		weak(function("random", "A number from 0 up to, but without, 1. The option seed fixes the sequence. It is not fit for secrets.",
			func(m *vm.Machine, _ vm.Args) value.Value { return value.Number(m.Random()) })),
	}
}

func unary(usage, help string, f func(float64) float64) vm.Builtin {
	return function(usage, help, func(_ *vm.Machine, a vm.Args) value.Value { return value.Number(f(a.Number(0))) })
}

func binary(usage, help string, f func(a, b float64) float64) vm.Builtin {
	return function(usage, help, func(_ *vm.Machine, a vm.Args) value.Value { return value.Number(f(a.Number(0), a.Number(1))) })
}

func arithmetic(usage, help string, operator compile.Operator) vm.Builtin {
	builtin := binary(usage, help, func(a, b float64) float64 {
		if result, ok := operator.Apply(a, b); ok {
			return result
		}
		return math.Mod(a, b)
	})
	builtin.Operator = operator
	return builtin
}

func add(m *vm.Machine, a vm.Args) value.Value {
	switch a.Any(0).Kind() {
	case value.KindString:
		return m.JoinStrings(a.String(0), a.String(1)).Value()
	case value.KindArray:
		return m.JoinArrays(a.Array(0), a.Array(1)).Value()
	case value.KindNumber:
	default:
		a.Reject(0, "a number, a string or an array")
	}
	return value.Number(a.Number(0) + a.Number(1))
}

func testFunctions() []vm.Builtin {
	return []vm.Builtin{
		equality("== a b", "Whether a and b have the same type and content. The order of keys does not matter.", compile.Equal),
		equality("!= a b", "Whether a and b differ.", compile.Less|compile.Greater|compile.Unordered),
		ordering("< a b", "Whether a comes before b. Numbers go by size, strings by code point and arrays by their items.", compile.Less),
		ordering("<= a b", "Whether a comes before b or ties with it.", compile.Less|compile.Equal),
		ordering("> a b", "Whether a comes after b.", compile.Greater),
		ordering(">= a b", "Whether a comes after b or ties with it.", compile.Greater|compile.Equal),
		function("not v", "Whether v is false or null.", func(_ *vm.Machine, a vm.Args) value.Value { return value.Bool(!a.Any(0).IsTrue()) }),
		function("and a b", "Whether both count as true.",
			func(_ *vm.Machine, a vm.Args) value.Value { return value.Bool(a.Any(0).IsTrue() && a.Any(1).IsTrue()) }),
		function("or a b", "Whether at least one counts as true.",
			func(_ *vm.Machine, a vm.Args) value.Value { return value.Bool(a.Any(0).IsTrue() || a.Any(1).IsTrue()) }),
		shortCircuit("and_then a fn", "Calls fn if a counts as true, and otherwise pushes a.", true),
		shortCircuit("or_else a fn", "Pushes a if it counts as true, and otherwise calls fn.", false),
	}
}

// shortCircuit returns a builtin that calls fn only if its first argument has that truth.
func shortCircuit(usage, help string, truth bool) vm.Builtin {
	return weak(higherOrder(usage, help, func(m *vm.Machine, a vm.Args) vm.Next {
		if fn := a.Function(1); a.Any(0).IsTrue() == truth {
			return vm.TailCall(fn)
		}
		m.Push(a.Any(0))
		return vm.Done()
	}))
}

func equality(usage, help string, operator compile.Operator) vm.Builtin {
	builtin := function(usage, help, func(m *vm.Machine, a vm.Args) value.Value {
		return value.Bool(m.Equal(a.Any(0), a.Any(1)) == (operator == compile.Equal))
	})
	builtin.Operator = operator
	return builtin
}

func ordering(usage, help string, operator compile.Operator) vm.Builtin {
	builtin := function(usage, help, func(m *vm.Machine, a vm.Args) value.Value {
		left, right := a.Any(0), a.Any(1)
		if left.Kind() == value.KindNumber && right.Kind() == value.KindNumber && (left.IsFloat() || right.IsFloat()) {
			return value.Bool(operator.Holds(left.Number(), right.Number()))
		}
		return value.Bool(operator.Holds(float64(m.Compare(left, right)), 0))
	})
	builtin.Operator = operator
	return builtin
}
