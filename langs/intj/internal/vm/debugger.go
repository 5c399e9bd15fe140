package vm

import (
	"context"
	"maps"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// Stretch tells which words need no call of [Machine.Debugger]. Those pass on the fast path.
type Stretch struct {
	Context    context.Context // the stretch ends with it
	Words      int64           // how many will have been started at its end
	LeastDepth int

	EndsAtChange bool // of a global or an array; see [value.Heap.Changes]
}

// stepping is the count of the words of code that was compiled for stepping.
type stepping struct {
	stretch      Stretch
	wordsGranted int64 // those that have been started, and those that are left
	wordsLeft    int64
	changesSeen  uint64

	stops    []int32         // the words that have lost their fast path
	original []compile.Instr // the code that all runs share, once this one has its own
	isClone  bool
}

// Words returns how many words have been started.
func (m *Machine) Words() int64 { return m.wordsGranted - m.wordsLeft }

// Skip is called by [Machine.Debugger], and holds until its next call.
func (m *Machine) Skip(stretch Stretch) { m.stretch = stretch }

// StopAt ends every stretch at the words with these addresses, and at no others.
func (m *Machine) StopAt(addresses []int32) {
	if m.original == nil && len(addresses) > 0 {
		m.original, m.program.Code = m.program.Code, slices.Clone(m.program.Code)
	}
	for _, address := range m.stops {
		m.program.Code[address] = m.original[address]
	}
	for _, address := range addresses {
		m.program.Code[address].FastPath = compile.NoFastPath
	}
	m.stops = addresses
}

// PollStretch ends the stretch if its context has ended.
func (m *Machine) PollStretch() {
	if m.stretch.Context != nil && m.stretch.Context.Err() != nil {
		m.wordsGranted, m.wordsLeft = m.Words(), 0
	}
}

// mayPass reports whether the next word lies in the stretch. It calls nothing, for the machine's inner loop.
func (m *Machine) mayPass() bool {
	return m.wordsLeft > 0 && len(m.frames) > m.stretch.LeastDepth && !m.mayShrink && (!m.stretch.EndsAtChange || m.Changes == m.changesSeen)
}

// showWord calls the debugger, and then counts the word.
func (m *Machine) showWord() {
	m.wordsGranted, m.wordsLeft, m.stretch = m.Words(), 0, Stretch{}
	m.Debugger(m.current, len(m.frames)-1)
	m.wordsGranted++
	m.wordsLeft, m.changesSeen = max(m.stretch.Words-m.wordsGranted, 0), m.Changes
	m.wordsGranted += m.wordsLeft
}

// Clone returns a machine that shares no state with m, and whose [Machine.Run] starts at the word that the debugger
// of m is being shown. It has no World and no Debugger. It is nil if it would take more than maxBytes.
func (m *Machine) Clone(maxBytes int64) (copied *Machine, bytes int64) {
	c := m.NewCopier(maxBytes)
	program := *m.program
	program.Constants = c.Values(program.Constants)
	if m.original != nil {
		program.Code = m.original
	}
	n := New(c.Heap, &program, m.builtins)
	n.stepping = stepping{wordsGranted: m.Words(), isClone: true}
	n.pc, n.current, n.base, n.markers, n.mayShrink = m.current, m.current, m.base, m.markers, m.mayShrink
	n.random = m.random
	n.env, n.root = c.Env(m.env), c.Env(m.root)
	n.stack, n.locals, n.globals, n.brackets = c.Values(m.stack), c.Values(m.locals), c.Values(m.globals), c.Values(m.brackets)
	n.modules, n.frames, n.imports, n.handlers = value.CopySlice(c, m.modules), value.CopySlice(c, m.frames), value.CopySlice(c, m.imports), value.CopySlice(c, m.handlers)
	for i := range n.frames {
		n.frames[i].env = c.Env(n.frames[i].env)
	}
	for i := range n.imports {
		n.imports[i].stack = c.Values(n.imports[i].stack)
	}
	for i := range n.handlers {
		n.handlers[i].exit = c.Env(n.handlers[i].exit)
	}
	n.symbols, n.symbolNumbers = c.Values(m.symbols), maps.Clone(m.symbolNumbers)
	bytes, ok := c.Finish()
	if !ok {
		return nil, 0
	}
	return n, bytes
}
