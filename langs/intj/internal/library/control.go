package library

import (
	"bytes"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// maxPanicBytes bounds the message of a panic, which has to travel to the host.
const maxPanicBytes = 4 << 10

func controlFunctions() []vm.Builtin {
	invoke := higherOrder("invoke fn", "Calls fn.", func(_ *vm.Machine, a vm.Args) vm.Next { return vm.TailCall(a.Function(0)) })
	invoke.TryDirect = func(m *vm.Machine, a vm.Args) (vm.Next, bool) { return invoke.Resume(m, a), true }
	return []vm.Builtin{
		invoke,
		conditional("if c a b", "Calls a if c counts as true, and otherwise b. If c is a function, its result decides. A branch that is no function is pushed.", 2),
		conditional("when c a", "Like if, with nothing to do otherwise.", 1),
		higherOrder("while cond body", "Calls cond, and as long as its result counts as true, body and then cond again.", whileLoop),
		higherOrder("times n fn", "Calls fn n times.", func(_ *vm.Machine, a vm.Args) vm.Next {
			if n, fn := a.Integer(0), a.Function(1); a.Turn() < n {
				return vm.Await(fn)
			}
			return vm.Done()
		}),
		higherOrder("with_break fn", "Calls fn with a function that leaves it at once, from any depth. What is on the stack stays there.", (*vm.Machine).WithBreak),
		procedure("panic v", "Raises an error. A try gets v; without one, v is the message.", raise),
		higherOrder("try fn handler", "Calls fn. On an error, cuts the stack back to the height that it had and calls handler with the message, or with the value of a panic. Limits and exit are not caught.", (*vm.Machine).Try),
	}
}

// conditional returns `when`, which has one branch, or `if`, which has two.
func conditional(usage, help string, branches int) vm.Builtin {
	branch := func(a vm.Args, condition value.Value) vm.Next {
		switch {
		case condition.IsTrue():
			return vm.TailCall(a.Any(1))
		case branches == 2:
			return vm.TailCall(a.Any(2))
		}
		return vm.Done()
	}
	builtin := higherOrder(usage, help, func(m *vm.Machine, a vm.Args) vm.Next {
		if a.Turn() == 0 {
			return vm.Await(a.Function(0))
		}
		return branch(a, m.Pop("to test: the condition must push a value"))
	})
	builtin.Branches = branches
	builtin.TryDirect = func(_ *vm.Machine, a vm.Args) (vm.Next, bool) {
		return branch(a, a.Any(0)), !a.Any(0).Is(value.KindClosure)
	}
	return builtin
}

func whileLoop(m *vm.Machine, a vm.Args) vm.Next {
	condition, body := a.Function(0), a.Function(1)
	switch {
	case a.Turn()%2 == 0:
		return vm.Await(condition)
	case m.Pop("to test: the condition must push a value").IsTrue():
		return vm.Await(body)
	}
	return vm.Done()
}

func raise(m *vm.Machine, a vm.Args) {
	// The message is cut short by a fault, which also serves for a value that cannot be printed.
	var message []byte
	failure := value.Catch(func() {
		display(m, a.Any(0), func(text string) {
			message = append(message, text[:min(len(text), maxPanicBytes+1)]...)
			if len(message) > maxPanicBytes {
				value.Errorf("the message is too long").Raise()
			}
		})
	})
	if failure != nil {
		if !failure.Catchable {
			failure.Raise()
		}
		message = append(message[:min(len(message), maxPanicBytes)], "..."...)
	}
	m.Throw(value.Errorf("%s", bytes.ToValidUTF8(message, nil)), a.Any(0))
}
