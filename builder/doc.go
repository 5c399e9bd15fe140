// Package builder gives a language esorun's engine. A front end parses a program and describes it to a [Builder]
// as an integer machine. A [Language] makes all else of that: machine code and a portable VM, the optimiser,
// limits, statistics, `esorun ir`, --trace, the debugger and the REPL. docs/plugins.md is a tutorial.
//
// # The machine
//
// All values are 64-bit integers. The machine keeps them in:
//
//   - variables, which start at zero ([Builder.NewVariable]);
//   - memories, in which every address is an element, zero until it is written ([Memory]);
//   - stacks ([Stack]);
//   - at most one tape, which a pointer moves along ([Tape]).
//
// No two variables have the same name, and nor have any two of the others.
//
// Each call that is no declaration appends code, as in an assembler. Code runs from the first call on, and a
// run ends after the last. [Label] marks a place for jumps and calls, [Fault] is an error of the language, and
// [Function] is Go code that the program can invoke.
//
// # Values
//
// A [Value] is a constant, a variable or a result. A variable stands for what it holds at the moment when it
// is used. A result lasts until the next label, jump, call or [Builder.Instruction]; what has to last longer
// goes into a variable or onto a stack.
//
// # Errors of a run
//
// An error points at the [Builder.Instruction] or [Builder.At] that precedes its code in the build, whichever way
// the run came there. So code that several instructions share, such as the [Builder.Switch] of a computed call,
// should not fail: each of them tests its operands first. To end a run with an exit code, a [Function] returns an
// [sdk.Error] of the kind [sdk.Exited].
//
// # Misuse
//
// No sequence of calls can make code that reaches outside the machine or cannot be stopped. A call that breaks
// a rule of this package ends the build with an error of the kind [sdk.PluginFailed], which names the call and
// its line. One that shows only later, such as a jump to a label that is never placed, has no line. So no method
// of a Builder returns an error. The build is ended by a panic that the Language recovers, and a Builder must
// therefore stay on the goroutine that received it.
package builder
