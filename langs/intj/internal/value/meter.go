package value

import (
	"cmp"
	"iter"
	"math"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

const (
	pollInterval = 10 * time.Millisecond

	// looksPerYield is how often the meter looks at the alarm between two chances for it to ring.
	looksPerYield = 1 << 10

	// BytesPerStep is how much text the library handles for one step.
	BytesPerStep = 64

	// ChunkBytes is how much text is handled between two looks at the alarm.
	ChunkBytes = 32 << 10
)

// Meter counts the steps and the memory of one run.
type Meter struct {
	// Steps is how many have been spent.
	Steps int64

	// checkAfter is the step limit, or -1 once the alarm has rung, so that one comparison tests both.
	// Time decides when to poll, since no count of steps bounds how long they take.
	checkAfter atomic.Int64
	maxSteps   int64
	alarm      *time.Timer
	poll       func()
	looks      int // at the alarm, since the last yield

	limits sdk.Limits
	memory
	ballast []byte // see [Meter.pace]
}

func newMeter(limits sdk.Limits) *Meter {
	m := &Meter{limits: limits, maxSteps: cmp.Or(limits.MaxSteps, math.MaxInt64)}
	m.checkAfter.Store(m.maxSteps)
	m.censusAfter = limits.MemoryBudget()
	return m
}

// Limits returns the limits that m enforces.
func (m *Meter) Limits() sdk.Limits { return m.limits }

// StartPolling has poll called at once and then every few milliseconds of work, until stop is called. Poll ends
// the work by raising a fault.
func (m *Meter) StartPolling(poll func()) (stop func()) {
	m.poll, m.alarm = poll, time.AfterFunc(pollInterval, func() { m.checkAfter.Store(-1) })
	m.checkAfter.Store(-1)
	return func() {
		m.alarm.Stop()
		m.poll = nil
	}
}

// Spend counts steps.
func (m *Meter) Spend(steps int) {
	m.Steps += int64(steps)
	m.Poll()
}

// TrySpend counts steps, unless that needs a check. It is small enough for the machine's inner loop.
func (m *Meter) TrySpend(steps int) bool {
	if timelimit.NeedsYield {
		m.letAlarmRing()
	}
	total := m.Steps + int64(steps)
	if total > m.checkAfter.Load() {
		return false
	}
	m.Steps = total
	return true
}

// IsDue reports whether [Meter.Poll] has something to do.
func (m *Meter) IsDue() bool {
	if timelimit.NeedsYield {
		m.letAlarmRing()
	}
	return m.Steps > m.checkAfter.Load()
}

func (m *Meter) letAlarmRing() {
	if m.looks++; m.looks%looksPerYield == 0 {
		timelimit.Yield()
	}
}

// Poll makes the checks that are due. It is cheap when none is.
func (m *Meter) Poll() {
	if m.IsDue() {
		m.PollNow()
	}
}

// PollNow makes all the checks, due or not.
func (m *Meter) PollNow() {
	if m.Steps > m.maxSteps {
		m.Steps = m.maxSteps
		(&Fault{Err: m.limits.StepsError(sdk.Position{})}).Raise()
	}
	m.checkAfter.Store(m.maxSteps)
	m.pace()
	if m.poll != nil {
		m.alarm.Reset(pollInterval)
		m.poll()
	}
}

// Uncounted does work that spends none of the program's steps, such as compiling it.
func (m *Meter) Uncounted(work func()) {
	steps, maxSteps := m.Steps, m.maxSteps
	defer func() {
		m.Steps, m.maxSteps = steps, maxSteps
		m.checkAfter.Store(-1)
	}()
	m.maxSteps = math.MaxInt64
	work()
}

// Chunks yields text in pieces that end between characters, and spends the steps for each.
func (m *Meter) Chunks(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := text; rest != ""; {
			chunk := FirstChunk(rest)
			m.Spend(len(chunk) / BytesPerStep)
			if !yield(chunk) {
				return
			}
			rest = rest[len(chunk):]
		}
	}
}

// FirstChunk returns the start of text, up to the first character that begins at or after [ChunkBytes].
func FirstChunk(text string) string {
	end := min(len(text), ChunkBytes)
	for end < len(text) && end < ChunkBytes+utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end++
	}
	return text[:end]
}
