package library

import (
	"bytes"

	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// maxPanicBytes bounds the message of a panic, which has to travel to the host.
const maxPanicBytes = 4 << 10

func (l *Library) control() []vm.Builtin {
	invoke := caller("invoke fn", "Calls fn.", func(a vm.Args) vm.Next { return vm.Become(a.Function(0)) })
	invoke.Decide = func(a vm.Args) (vm.Next, bool) { return invoke.Step(a), true }
	return []vm.Builtin{
		invoke,
		l.choice("if c a b", "Calls a if c counts as true, and otherwise b. If c is a function, its result decides. A branch that is no function is pushed.", code.TwoWay),
		l.choice("when c a", "Like if, with nothing to do otherwise.", code.OneWay),
		caller("while cond body", "Calls cond, and as long as its result counts as true, body and then cond again.", l.while),
		caller("times n fn", "Calls fn n times.", func(a vm.Args) vm.Next {
			if n, fn := a.Integer(0), a.Function(1); a.Turn() < n {
				return vm.Await(fn)
			}
			return vm.Done()
		}),
		caller("with_break fn", "Calls fn with a function that leaves it at once, from any depth. What is on the stack stays there.", l.m.WithBreak),
		procedure("panic v", "Raises an error. A try gets v; without one, v is the message.", l.panic),
		caller("try fn handler", "Calls fn. On an error, cuts the stack back to the height that it had and calls handler with the message, or with the value of a panic. Limits and exit are not caught.", l.m.Try),
	}
}

func (l *Library) choice(usage, help string, ways code.Choice) vm.Builtin {
	branch := func(a vm.Args, condition value.Value) vm.Next {
		switch {
		case condition.IsTrue():
			return vm.Become(a.Any(1))
		case ways == code.TwoWay:
			return vm.Become(a.Any(2))
		}
		return vm.Done()
	}
	builtin := caller(usage, help, func(a vm.Args) vm.Next {
		if a.Turn() == 0 {
			return vm.Await(a.Function(0))
		}
		return branch(a, l.m.Pop("to test: the condition must push a value"))
	})
	builtin.Choice = ways
	builtin.Decide = func(a vm.Args) (vm.Next, bool) { return branch(a, a.Any(0)), !a.Any(0).Is(value.KindClosure) }
	return builtin
}

func (l *Library) while(a vm.Args) vm.Next {
	condition, body := a.Function(0), a.Function(1)
	switch {
	case a.Turn()%2 == 0:
		return vm.Await(condition)
	case l.m.Pop("to test: the condition must push a value").IsTrue():
		return vm.Await(body)
	}
	return vm.Done()
}

func (l *Library) panic(a vm.Args) {
	// The message is cut short by a fault, which also serves for a value that cannot be printed.
	var message []byte
	failure := fault.Catch(func() {
		l.display(a.Any(0), func(text string) {
			if message = append(message, text[:min(len(text), maxPanicBytes+1)]...); len(message) > maxPanicBytes {
				fault.Runtime("the message is too long").Raise()
			}
		})
	})
	if failure != nil {
		if !failure.Catchable {
			failure.Raise()
		}
		message = append(message[:min(len(message), maxPanicBytes)], "..."...)
	}
	l.m.Throw(fault.Runtime("%s", bytes.ToValidUTF8(message, nil)), a.Any(0))
}
