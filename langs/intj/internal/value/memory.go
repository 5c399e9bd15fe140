package value

import (
	"runtime"
	"unsafe"

	"github.com/esorun/esorun/sdk"
)

const (
	// slackShare is the part of the budget that may always be allocated between two censuses. Without
	// it, a program that lives just under the limit would be counted at every allocation.
	slackShare = 16

	// collectAbove is the live size from which Go's own pace, a collection whenever its heap has doubled,
	// could take the process beyond twice the budget.
	collectAbove = 16 << 20

	// leastGoHeap is less than Go reserves for the heap of any process.
	leastGoHeap = 1 << 20

	// A run that has made this much garbage gets a ballast of this size, or of a share of its budget if that is less.
	ballastBytes = 16 << 20
	ballastShare = 16

	itemsPerPoll  = 1 << 14
	doublingItems = 1 << 18
)

// memory decides the memory limit from the run's own data, so that runs can share a process. Charges
// only add up; when their sum passes the budget, a census finds out how much is still alive.
type memory struct {
	// Census returns the size of all that the program can reach.
	Census func() int64

	charged     int64 // alive at the last census, or charged since
	unrooted    int64 // charged since the last Safepoint, and perhaps not yet in the census's reach
	retained    int64 // by Retain
	censusAfter int64 // the value of charged that starts the next census
	freed       int64 // all that censuses have taken off charged
	isEager     bool
	peak        int64 // the most that was charged before a census
}

// pace spares a run with little live data and much garbage a collection every few megabytes. Go lets its heap double
// between two, so a block that is never touched puts them off, takes no real memory, and needs no setting of the whole process.
func (m *Meter) pace() {
	if m.ballast == nil && m.allocated() > ballastBytes {
		m.ballast = make([]byte, min(ballastBytes, m.limits.MemoryBudget()/ballastShare))
	}
}

// Charge accounts for memory that is about to be allocated.
func (m *Meter) Charge(bytes int) {
	m.unrooted += int64(bytes)
	m.charged += int64(bytes)
	if m.charged > m.censusAfter {
		m.recount()
	}
}

// ChargeUnchecked accounts for memory where no fault may be raised. The next charge makes the check.
func (m *Meter) ChargeUnchecked(bytes int) { m.charged += int64(bytes) }

// allocated returns the sum of all charges.
func (m *Meter) allocated() int64 { return m.charged + m.freed }

// CheckSize raises the limit for a value that would not fit by itself, if it shared none of its parts.
func (m *Meter) CheckSize(bytes int) {
	if int64(bytes) > m.limits.MemoryBudget() {
		m.raiseLimit()
	}
}

// Refund takes back the charge for a temporary.
func (m *Meter) Refund(bytes int) { m.unrooted = max(m.unrooted-int64(bytes), 0) }

// Retain charges for memory that lasts as long as the run, such as code.
func (m *Meter) Retain(bytes int) {
	m.Charge(bytes)
	m.Refund(bytes)
	m.retained += int64(bytes)
}

// Safepoint declares that all that was charged so far is either in the census's reach or garbage.
func (m *Meter) Safepoint() { m.unrooted = 0 }

// CountAtEveryCharge is for a test that a census may come at any time.
func (m *Meter) CountAtEveryCharge() { m.isEager, m.censusAfter = true, 0 }

// PeakMemory returns an upper bound, since the exact figure would take a census at every charge. The
// charges include all garbage since the last census, and Go's heap includes the rest of the process.
func (m *Meter) PeakMemory() int64 {
	peak := max(m.peak, min(m.charged, m.censusAfter))
	if peak <= leastGoHeap {
		return peak // Reading Go's statistics stops the world, which takes longer than a short run.
	}
	var process runtime.MemStats
	runtime.ReadMemStats(&process)
	return min(peak, int64(process.HeapSys)-int64(len(m.ballast)))
}

// recount takes a census, and raises the memory limit if too much is live.
func (m *Meter) recount() {
	budget := m.limits.MemoryBudget()
	m.peak = max(m.peak, min(m.charged, m.censusAfter))
	live := m.unrooted + m.retained
	if live <= budget && m.Census != nil {
		live += m.Census()
	}
	if live > budget {
		m.raiseLimit()
	}
	m.freed += m.charged - live
	m.charged, m.censusAfter = live, max(budget, live+budget/slackShare)
	if m.isEager {
		m.censusAfter = 0
	}
	if live > max(budget/4*3, collectAbove) {
		go runtime.GC()
	}
}

func (m *Meter) raiseLimit() { (&Fault{Err: m.limits.MemoryError(sdk.Position{})}).Raise() }

// Make returns an empty slice with room for capacity items, and charges for it.
func Make[Item any](m *Meter, capacity int) []Item {
	m.Charge(SizeOf[Item](capacity))
	return make([]Item, 0, capacity)
}

// SizeOf returns the size of so many items.
func SizeOf[Item any](count int) int {
	var item Item
	return count * int(unsafe.Sizeof(item))
}

// Append is the built-in append, with a charge for growth.
func Append[Item any](m *Meter, items []Item, item Item) []Item {
	if len(items) == cap(items) {
		items = Grow(m, items)
	}
	return append(items, item)
}

// Grow returns a copy of items that has room for more.
func Grow[Item any](m *Meter, items []Item) []Item { return Reserve(m, items, cap(items)-len(items)+1) }

// Reserve returns items, or a copy, with room for so many more.
func Reserve[Item any](m *Meter, items []Item, room int) []Item {
	if cap(items)-len(items) >= room {
		return items
	}
	// A large slice grows by only half, since the old and the new must fit the budget together.
	more := max(len(items)/2, min(len(items), doublingItems), 4, room+room/2)
	grown := Extend(m, Make[Item](m, len(items)+more), items)
	m.Refund(SizeOf[Item](cap(items)))
	return grown
}

// Extend appends more to items, which must have the room, and polls while it copies.
func Extend[Item any](m *Meter, items, more []Item) []Item {
	for len(more) > itemsPerPoll {
		items, more = append(items, more[:itemsPerPoll]...), more[itemsPerPoll:]
		m.Poll()
	}
	return append(items, more...)
}
