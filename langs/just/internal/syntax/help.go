package syntax

// help says what each instruction does, for editors.
var help = [len(forms)]string{
	Prestack:   "Requires exactly this many arguments. They are pushed from left to right, so the last is on top.",
	Main:       "The run starts here, after the macros.",
	Done:       "Ends the run.",
	Push:       "Pushes the value.",
	Pop:        "Drops the top of the stack.",
	Swap:       "Exchanges the top of the stack and the value under it. SWP is the same.",
	Dup:        "Pushes the top of the stack again.",
	Out:        "Pops a number, and prints it with a newline.",
	OutC:       "Pops a number, and prints its low byte.",
	Print:      "Prints the variable as a number, with a newline.",
	PrintC:     "Prints the low byte of the variable.",
	Add:        "Pops two numbers, and pushes their sum.",
	Sub:        "Pops t and then u, and pushes t - u.",
	Mul:        "Pops two numbers, and pushes their product.",
	Div:        "Pops t and then u, and pushes t / u, truncated toward zero.",
	Mod:        "Pops t and then u, and pushes the remainder of t / u.",
	Inc:        "Adds 1 to the top of the stack.",
	Dec:        "Subtracts 1 from the top of the stack.",
	IsEqual:    "Pops two numbers, and pushes 1 if they are equal, else 0.",
	IsNotEqual: "Pops two numbers, and pushes 1 if they differ, else 0.",
	IsGreater:  "Pops t and then u, and pushes 1 if t > u, else 0.",
	IsLesser:   "Pops t and then u, and pushes 1 if t < u, else 0.",
	Def:        "Creates the variable with the value, or with 0. If it exists, sets it.",
	Set:        "Changes the variable to the value.",
	Get:        "Pushes the value of the variable.",
	IncV:       "Adds 1 to the variable.",
	DecV:       "Subtracts 1 from the variable.",
	VarIndex:   "Pushes the position of the variable. Variables count from 0, in the order in which their DEFs first ran.",
	Label:      "Marks a place to jump to.",
	Jmp:        "Jumps to the label if the variable is not 0.",
	JmpZ:       "Jumps to the label if the variable is 0.",
	JmpIndex:   "Pushes the index of the label. Labels count from 0, in the order of their lines.",
	Macro:      "Starts a subroutine, which CALL runs and END returns from.",
	End:        "Returns from a macro.",
	Call:       "Runs the macro, and goes on after its END.",
}

// helpForPopped says what a '$' stands for as an operand of an instruction.
func helpForPopped(op Op, role Role) string {
	switch {
	case role == Target:
		return "Pops the index of a label."
	case role == Variable && (op == Jmp || op == JmpZ):
		return "Pops the condition."
	case role == Variable:
		return "Pops the position of a variable."
	}
	return "Pops the value."
}
