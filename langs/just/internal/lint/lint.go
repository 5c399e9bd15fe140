// Package lint finds what is legal JUST but probably not what its author meant.
package lint

import "github.com/esorun/esorun/langs/just/internal/syntax"

// Check returns the warnings. With setCreates, a SET creates its variable.
func Check(program *syntax.Program, setCreates bool) *syntax.Problems {
	warnings := &syntax.Problems{}
	checkVariables(program, setCreates, warnings)
	checkReachable(program, warnings)
	return warnings
}

func checkVariables(program *syntax.Program, setCreates bool, warnings *syntax.Problems) {
	defined, isSettled := program.Defined(setCreates)
	for _, in := range program.Instrs {
		if operand := in.Operands[0]; operand.Role == syntax.Variable && !operand.IsPopped && !isSettled[operand.Number] {
			isSettled[operand.Number] = true
			name := program.Variables.List[operand.Number]
			warnings.AddUnknown(operand.At, "variable "+syntax.Quote(name)+" has no DEF", name, defined)
		}
	}
}

// checkReachable warns of the first instruction of each stretch that nothing leads to.
func checkReachable(program *syntax.Program, warnings *syntax.Problems) {
	reason := "it stands before MAIN and in no macro"
	for i, in := range program.Instrs {
		switch {
		case in.Op == syntax.Label, in.Op == syntax.Macro, i == program.Start:
			reason = ""
		case in.Op == syntax.Prestack, in.Op == syntax.End && reason != "":
		case reason != "":
			warnings.Add(syntax.Problem{At: in.At, Message: "this never runs: " + reason})
			reason = ""
		case in.Op == syntax.End, in.Op == syntax.Done:
			reason = "it follows " + in.Op.String() + " and has no label"
		}
	}
}
