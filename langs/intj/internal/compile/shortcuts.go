package compile

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/meter"
)

var singleShortcuts = [code.Halt + 1]code.Shortcut{
	code.Const: code.PushConst, code.Local: code.PushLocal, code.Captured: code.UseCaptured,
	code.Global: code.UseGlobal, code.Imported: code.UseImported, code.Bind: code.BindLocal,
	code.BindShared: code.BindSharedLocal, code.Closure: code.PushClosure, code.Return: code.Leave,
	code.Jump: code.Go, code.JumpIfFalse: code.Branch, code.Guard: code.GuardLocal,
}

var fusions = [...]struct {
	fused code.Shortcut
	parts []code.Shortcut
}{
	{code.CalculateConst, []code.Shortcut{code.PushConst, code.PushLocal, code.Calculate}},
	{code.CalculateLocals, []code.Shortcut{code.PushLocal, code.PushLocal, code.Calculate}},
	{code.BranchOnConst, []code.Shortcut{code.GuardLocal, code.PushConst, code.PushLocal, code.Test, code.Branch}},
	{code.BranchOnLocals, []code.Shortcut{code.GuardLocal, code.GuardLocal, code.PushLocal, code.PushLocal, code.Test, code.Branch}},
}

// addShortcuts marks the code from an address on. Fused instructions stay where they are, so no jump or
// position has to be mended.
func addShortcuts(m *meter.Meter, program *code.Program, start int32) {
	instrs := program.Code[start:]
	for i := range instrs {
		m.Poll()
		instrs[i].Shortcut = shortcutOf(program, instrs[i])
	}
	for i := range instrs {
		m.Poll()
		for _, fusion := range fusions {
			next := instrs[i:min(i+len(fusion.parts), len(instrs))]
			if slices.EqualFunc(next, fusion.parts, func(in code.Instr, part code.Shortcut) bool { return in.Shortcut == part }) {
				instrs[i].Shortcut = fusion.fused
			}
		}
	}
}

func shortcutOf(program *code.Program, in code.Instr) code.Shortcut {
	switch {
	case in.Op == code.Guard && program.Code[in.B].Op != code.Local:
		return code.NoShortcut
	case in.Op != code.Call:
		return singleShortcuts[in.Op]
	case code.Operator(in.B).IsComparison():
		return code.Test
	case in.B != 0:
		return code.Calculate
	}
	return program.Builtins[in.A].Shortcut
}
