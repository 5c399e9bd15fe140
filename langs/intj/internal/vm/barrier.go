package vm

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

const (
	// barrierFunction makes a closure a barrier: what a call from register code leaves on the stack in place of the
	// operands below its arguments. There are barriers only while register code runs.
	barrierFunction = -1

	// maxReveals is how often the barrier of one call may be replaced before its code does without. It allows for a callee to get hot.
	maxReveals = 2 * hotAfter
)

// revealed is a frame whose barrier has been replaced, with the Envs that have been made for that. Its call goes on in the bytecode.
type revealed struct {
	frame int
	envs  map[*specialise.Scope]*value.Env
}

func isBarrier(v value.Value) bool {
	function, env := v.AsClosure()
	return env != nil && function == barrierFunction
}

// pushBarrier starts a covered call, with the arguments that the instruction has no room for.
func (m *Machine) pushBarrier(in *specialise.Instr, r *registers) {
	m.barriers++
	m.stack = append(m.stack, value.Closure(barrierFunction, m.root))
	for i := range in.Site.Args {
		m.stack = append(m.stack, r.read(&in.Site.Args[i]))
	}
}

// reveal replaces each barrier with the values that it stands for, and returns what that has allocated.
func (m *Machine) reveal() (bytes int) {
	if m.barriers == 0 {
		return 0
	}
	var frames []int
	for i := len(m.frames) - 1; len(frames) < m.barriers; i-- {
		if caller := m.frames[i].caller; caller != nil && caller.Covers {
			frames = append(frames, i)
		}
	}
	slices.Reverse(frames)

	lowest := len(m.stack)
	for ; m.barriers > 0; m.barriers-- {
		lowest = m.barrierBelow(lowest)
	}
	above, counted := slices.Clone(m.stack[lowest:]), map[*specialise.Site]bool{}
	m.stack, bytes = m.stack[:lowest], -m.stacksBytes()
	for _, v := range above {
		if !isBarrier(v) {
			m.stack = append(m.stack, v)
			continue
		}
		f := m.frames[frames[0]]
		site := f.caller.Site.Waiting
		r := restorer{Machine: m, at: &site.Snapshot, registers: m.locals[f.base:][:site.Top]}
		for _, o := range site.Stack {
			m.stack = append(m.stack, r.value(o))
		}
		m.revealed, frames, bytes = append(m.revealed, revealed{frames[0], r.envs}), frames[1:], bytes+r.bytes
		counted[site] = true
	}
	for site := range counted {
		if site.Reveals++; site.Reveals > maxReveals {
			m.results[site.Covering] = specialise.Uncovered
			m.dropUnit(site.Unit)
		}
	}
	return bytes + m.stacksBytes()
}

func (m *Machine) barrierBelow(height int) int {
	for height--; !isBarrier(m.stack[height]); height-- {
	}
	return height
}

// forgetRevealed drops what is known of the frames from one on.
func (m *Machine) forgetRevealed(frame int) {
	kept := len(m.revealed)
	for kept > 0 && m.revealed[kept-1].frame >= frame {
		kept--
	}
	m.revealed = slices.Delete(m.revealed, kept, len(m.revealed))
}

// uncover leaves the rest of a call to the bytecode, because the covered call that it has made did not end as it expected.
func (m *Machine) uncover(in *specialise.Instr) {
	site := in.Site
	m.site = site
	if m.barriers == 0 {
		envs := m.revealed[len(m.revealed)-1].envs
		m.forgetRevealed(len(m.frames))
		m.Charge(m.restore(nil, envs))
		return
	}
	m.height = m.barrierBelow(len(m.stack))
	m.stack, m.barriers = slices.Delete(m.stack, m.height, m.height+1), m.barriers-1
	_, wasLearnt := m.results[site.Covering]
	switch results := len(m.stack) - m.height; {
	case results == int(in.Count):
		m.surprises[site.Address] |= m.functionsAmong(in)
	case wasLearnt || results > specialise.MaxMoved:
		m.results[site.Covering] = specialise.Uncovered
	default:
		m.results[site.Covering] = results
	}
	m.dropUnit(site.Unit)
	m.exit()
}
