// Package lint finds what is legal JUSTIF but probably not what its author meant.
package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

type linter struct {
	warnings []syntax.Problem

	called, tested               map[int64]bool // the literal indexes
	computedCalls, computedTests bool
}

// Check returns at most [sdk.MaxDiagnostics] warnings, in source order.
func Check(program *syntax.Program) []syntax.Problem {
	l := linter{warnings: slices.Clone(program.Slips), called: map[int64]bool{1: true}, tested: map[int64]bool{}}
	program.Body.Walk(l.collectIndexes)
	program.Body.Walk(l.checkNode)
	l.checkList(program.Body)
	if ignoresOtherIndexes(program.Body) && !l.computedTests {
		program.Body.Walk(l.checkCallIsAnswered)
	}
	slices.SortStableFunc(l.warnings, func(a, b syntax.Problem) int { return cmp.Compare(a.At, b.At) })
	return l.warnings[:min(len(l.warnings), sdk.MaxDiagnostics)]
}

func (l *linter) warn(node syntax.Node, message, hint string) {
	if len(l.warnings) < 2*sdk.MaxDiagnostics {
		l.warnings = append(l.warnings, syntax.Problem{At: node.Pos(), Message: message, Hint: hint})
	}
}

func (l *linter) collectIndexes(node syntax.Node) {
	note := func(index syntax.Node, literals map[int64]bool, computed *bool) {
		if value, isLiteral := syntax.Literal(index); isLiteral {
			literals[value] = true
		} else {
			*computed = true
		}
	}
	switch n := node.(type) {
	case *syntax.Call:
		note(n.Index, l.called, &l.computedCalls)
	case *syntax.IndexTest:
		note(n.Index, l.tested, &l.computedTests)
	}
}

func (l *linter) checkNode(node syntax.Node) {
	switch n := node.(type) {
	case *syntax.IndexTest:
		if index, isLiteral := syntax.Literal(n.Index); isLiteral && !l.called[index] && !l.computedCalls {
			l.warn(n, fmt.Sprintf("index %d is tested but never called", index), "")
		}
	case *syntax.Store:
		if divisor, isLiteral := syntax.Literal(n.Value); isLiteral && divisor == 0 && n.Operator == '/' {
			l.warn(n, "this divides by zero", "")
		}
		if _, isString := n.Value.(*syntax.String); isString && (n.Operator != '=' || n.Target.Character != nil) {
			l.warn(n.Value, "this string stands where a number is needed", "")
		}
	}
}

func (l *linter) checkList(list *syntax.List) {
	for i, instr := range list.Instrs {
		if choice, isIf := instr.(*syntax.If); isIf {
			l.checkIf(choice)
		} else if i < len(list.Instrs)-1 {
			l.checkHasEffect(instr)
		}
	}
}

func (l *linter) checkIf(choice *syntax.If) {
	arms, otherwise := choice.Chain()
	if len(arms) == 0 {
		l.checkList(choice.Then)
		l.checkList(choice.Else)
		return
	}
	seen := map[int64]bool{}
	for _, arm := range arms {
		if seen[arm.Index] {
			l.warn(arm.Condition, fmt.Sprintf("index %d was already tested, so this branch never runs", arm.Index), "")
		}
		seen[arm.Index] = true
		l.checkList(arm.Then)
	}
	l.checkList(otherwise)
}

func (l *linter) checkHasEffect(instr syntax.Node) {
	switch n := instr.(type) {
	case *syntax.Comparison:
		if _, calls := n.Right.(*syntax.Call); !calls {
			l.warn(n, "the result of this comparison is not used",
				fmt.Sprintf("to change a cell, put the operator after it, as in .0%c1", n.Operator))
		}
	case *syntax.Number, *syntax.Cell, *syntax.IndexTest:
		l.warn(n, "this value is not used", "only the last instruction of a list gives it a value")
	}
}

// ignoresOtherIndexes reports whether the program is a chain of index tests that ends in nothing or 0.
func ignoresOtherIndexes(body *syntax.List) bool {
	if len(body.Instrs) != 1 {
		return false
	}
	choice, isIf := body.Instrs[0].(*syntax.If)
	if !isIf {
		return false
	}
	arms, otherwise := choice.Chain()
	return len(arms) > 0 && !slices.ContainsFunc(otherwise.Instrs, func(instr syntax.Node) bool {
		value, isLiteral := syntax.Literal(instr)
		return !isLiteral || value != 0
	})
}

func (l *linter) checkCallIsAnswered(node syntax.Node) {
	if call, isCall := node.(*syntax.Call); isCall {
		if index, isLiteral := syntax.Literal(call.Index); isLiteral && !l.tested[index] {
			l.warn(call, fmt.Sprintf("index %d is called but never tested, so the call does nothing", index), "")
		}
	}
}
