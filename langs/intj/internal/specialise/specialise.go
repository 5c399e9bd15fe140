// Package specialise translates the bytecode that a run uses most into code for a register machine.
//
// Bytecode cannot say what a name does to the stack, since any name may turn out to be a function. [Translate]
// has the run to look at, and makes a guess where that does not help: a value is no function, until
// [Facts.Surprises] says that it was one. It then runs the bytecode on symbols instead of values, which is partial
// evaluation:
//
//   - The top of the stack and the locals are [Operand]s: registers, constants, and closures whose function is
//     known (state.go). Pushing, binding and shuffling them takes no instruction (words.go).
//   - A call of a known function is inlined, and one that comes round again in tail position is a loop (calls.go).
//   - So are the library's conditionals and loops (builtins.go, loops.go, breaks.go). A function literal that is given to one
//     needs no closure, frame or Env.
//   - Most other builtins become one instruction (operations.go). Globals are constants, and the captured names that a
//     loop uses are loaded once (captured.go).
//   - Where paths meet, their operands are moved into the same registers (join.go).
//
// What is left is a graph of [Instr] (instr.go), which path.go builds. A call that is not inlined takes and leaves its
// values on the real stack, so nothing has to be known of what it does there (but see cover.go).
//
// The code handles only the common cases. Each instruction that can meet another has a [Snapshot], from which the
// machine rebuilds the frames, locals and stack that the bytecode would have there, and goes on in the bytecode. That is
// deoptimisation. Errors take the same way, so their messages and backtraces are the bytecode's. So is the count of steps.
package specialise

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// These bounds keep the time for one translation constant.
const (
	maxWords    = 2000 // of bytecode; beyond them the code exits
	maxAttempts = 24
)

// Facts are what a run knows that its bytecode does not.
type Facts struct {
	Program *compile.Program
	Heap    *value.Heap
	Root    *value.Env    // that of modules
	Globals []value.Value // code takes those that are bound for constants

	IsLoaded func(module int32) bool

	// Surprises are the functions that have turned up where code took a value for data, by address.
	Surprises map[int32]Surprise

	// Results are how many values the covered calls leave, where that is not one, by address.
	Results map[int32]int
}

// Surprise is a set of the values of one word of bytecode.
type Surprise uint8

// The values. Each of the three that an [OpPop] can take has a bit before these.
const (
	SurpriseResult  Surprise = 1 << (MaxMoved + iota) // what the word gives
	SurpriseItem                                      // at the start of a function: the item that a loop gives it
	SurpriseHoisted                                   // at the start of a unit: one of the captured names that it loads there, which may also be unbound
	SurpriseUse                                       // what it calls or pushes, or tests
)

// Entry is the place where a unit starts: a word of a function, or the resuming of a loop of the library.
type Entry struct {
	Address   int32
	Functions [2]int32 // of a loop: those that it calls
}

// Unit is the code from an entry until its call returns. At its start the first registers are the locals of that
// call, and the next holds its Env.
type Unit struct {
	Entry
	First *Instr // nil if no code could be made
	Size  int    // in instructions
}

// Translate makes the unit for an entry, given the registers that it would start with now. Work is how many words it has read.
func Translate(facts Facts, entry Entry, registers []value.Value) (unit *Unit, work int) {
	learnt := lessons{
		escapes: map[*compile.Function]bool{}, loops: map[loopKey]loopForm{}, hoists: map[capture]bool{},
		realBreaks: map[loopKey]bool{},
	}
	for range maxAttempts {
		t := translator{Facts: facts, lessons: learnt, unit: &Unit{Entry: entry}, registers: registers}
		t.start()
		if work += t.words; !t.mustRetry {
			return t.unit, work
		}
	}
	return &Unit{Entry: entry}, work
}

// lessons are what an attempt finds out only after it has written the code that depends on it.
type lessons struct {
	escapes    map[*compile.Function]bool // those whose calls need a real Env, because one of their closures gets out
	loops      map[loopKey]loopForm
	hoists     map[capture]bool
	realBreaks map[loopKey]bool // each `with_break` whose function gets out
}

// translator is one attempt at a unit.
type translator struct {
	Facts
	lessons
	unit      *Unit
	registers []value.Value // at the start, in the present call
	words     int           // that have been read
	clock     int           // counts the bindings
	mustRetry bool          // it has learnt a lesson, so its code is of no use
}

func (t *translator) start() {
	locals := len(t.registers) - 1
	if locals > maxLive {
		return
	}
	p := &path{links: []**Instr{&t.unit.First}}
	p.Address = t.unit.Address
	if builtin, isLoop := t.Program.ResumedAt(p.Address); isLoop {
		t.resumeLoop(p, builtin)
		return
	}
	function := t.Program.FunctionAt(p.Address)
	around := &Scope{Env: Operand{Kind: Data, Register: Register(locals)}, Beyond: function.Level}
	if function.Level == 1 {
		around = scopeOf(t.Root)
	}
	p.Call = &Call{Scope: newScope(function, around), history: &history{function: function}, loops: &tailLoops{}}
	for i := range locals {
		t.bind(p.Call.Scope, Operand{Kind: Unknown, Register: Register(i)})
	}
	if p.Address != function.Address && len(function.Shared) > 0 {
		// Only the run can tell whether this call has its Env yet.
		p.Call.Scope.Env, p.Call.HasEnv = Operand{Kind: Data, Register: Register(locals)}, true
		t.emit(p, Instr{Op: OpOwnEnv, Dst: Register(locals), Index: function.Number})
	} else {
		t.reserveEnv(p)
	}
	t.hoist(p, around)
	t.body(p)
	first := t.unit.First
	first.NeedsEnv = function.Level > 1 && (first.Op != OpPop || first.Site.Live.Has(0))
}

func (t *translator) hasSurprised(address int32, which Surprise) bool {
	return t.Surprises[address]&which != 0
}
