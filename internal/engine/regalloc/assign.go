package regalloc

import (
	"cmp"
	"math"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/ssa"
)

// Assignment is by priority, after Chow and Hennessy. The blocks fall into zones: one for each loop without its
// inner ones, and three for the rest. A web has a piece in each zone where it is live, and the pieces choose
// in the order of how much they gain. A web's first piece reserves its register for the others, so without
// pressure no value ever moves; but a hotter piece may take a reserved register, so no loop pays for the
// values of another.

// register is the number of one, or inMemory.
type register int

const inMemory register = -1

// zone is a set of blocks, throughout which a web has one place.
type zone int

const (
	boundaryZone zone = iota // where the convention holds
	topZone                  // outside all loops
	rareZone                 // the same, but not expected to run
	firstLoopZone
)

func zoneOf(block *ssa.Block) zone {
	switch {
	case block.IsBoundary():
		return boundaryZone
	case block.Loop != nil:
		return firstLoopZone + zone(block.Loop.ID)
	case block.IsRare:
		return rareZone
	}
	return topZone
}

func (a *allocator) enclosing(z zone) zone {
	switch {
	case z == topZone:
		return boundaryZone
	case z == rareZone || a.Loops[z-firstLoopZone].Parent == nil:
		return topZone
	}
	return firstLoopZone + zone(a.Loops[z-firstLoopZone].Parent.ID)
}

// piece is the part of a web that lies in one zone.
type piece struct {
	web      *web
	zone     zone
	segments []segment
	gain     float64 // from having a register
	priority float64
	register register
}

// pieceIn returns the web's piece in a zone, or nil.
func (w *web) pieceIn(z zone) *piece {
	if i, found := slices.BinarySearchFunc(w.pieces, z, func(p *piece, z zone) int { return cmp.Compare(p.zone, z) }); found {
		return w.pieces[i]
	}
	return nil
}

// positions is a set of them, as bits.
type positions []uint64

// forEachWord visits the words that hold the segments, with the bits that belong to them, until visit returns false.
func (p positions) forEachWord(segments []segment, visit func(word *uint64, mask uint64) bool) bool {
	for _, s := range segments {
		for start := s.start; start < s.end; start = start&^63 + 64 {
			mask := uint64(math.MaxUint64) << (start & 63)
			if s.end < start&^63+64 {
				mask &= 1<<(s.end&63) - 1
			}
			if !visit(&p[start/64], mask) {
				return false
			}
		}
	}
	return true
}

func (p positions) isFree(segments []segment) bool {
	return p.forEachWord(segments, func(word *uint64, mask uint64) bool { return *word&mask == 0 })
}

func (p positions) add(segments []segment) {
	p.forEachWord(segments, func(word *uint64, mask uint64) bool { *word |= mask; return true })
}

type assigner struct {
	*allocator
	taken, reserved []positions // by register
}

func (a *allocator) assign() {
	s := assigner{allocator: a}
	for range a.registers {
		words := a.starts[len(a.Blocks)]/64 + 1
		s.taken, s.reserved = append(s.taken, make(positions, words)), append(s.reserved, make(positions, words))
	}
	var used, unused []*piece
	for value, w := range a.webs {
		if w == nil || w.values[0] != value {
			continue
		}
		if w.variable != ir.None {
			s.prefer(w, register(slices.Index(a.Program.Pinned, w.variable)))
		}
		a.split(w)
		for _, p := range w.pieces {
			if p.zone != boundaryZone && p.gain > 0 {
				used = append(used, p)
			} else if p.zone != boundaryZone {
				unused = append(unused, p)
			}
		}
	}
	slices.SortStableFunc(used, func(x, y *piece) int { return cmp.Compare(y.priority, x.priority) })
	for _, p := range used {
		s.take(p, s.choose(p))
	}
	// A piece that only passes through its zone stays where it was, or else gets out of the way.
	slices.SortStableFunc(unused, func(x, y *piece) int { return cmp.Compare(x.zone, y.zone) })
	for _, p := range unused {
		place := p.web.preferred
		if outer := p.web.pieceIn(a.enclosing(p.zone)); outer != nil {
			place = outer.register
		}
		if place != inMemory && s.taken[place].isFree(p.segments) {
			s.take(p, place)
		}
	}
}

// assignmentCost is how much worse a result in memory is than an operand there, which costs little.
const assignmentCost = 3

// split makes the pieces of a web, and weighs them.
func (a *allocator) split(w *web) {
	byZone := slices.Clone(w.segments)
	slices.SortStableFunc(byZone, func(x, y segment) int { return cmp.Compare(zoneOf(x.block), zoneOf(y.block)) })
	for len(byZone) > 0 {
		p, count := &piece{web: w, zone: zoneOf(byZone[0].block), register: inMemory}, 1
		for count < len(byZone) && zoneOf(byZone[count].block) == p.zone {
			count++
		}
		if p.zone == boundaryZone {
			p.register = w.preferred
		}
		p.segments, byZone, w.pieces = byZone[:count], byZone[count:], append(w.pieces, p)
	}
	for _, value := range w.values {
		for _, at := range a.occurrences[value] {
			a.weigh(w, at)
		}
	}
	for _, p := range w.pieces {
		var length int32
		for _, s := range p.segments {
			length += s.end - s.start
		}
		p.priority = p.gain / math.Sqrt(float64(length))
	}
}

func (a *allocator) weigh(w *web, at occurrence) {
	z, weight := zoneOf(at.block), at.block.Weight()
	switch {
	case z == boundaryZone:
		// Next to the boundary, a pinned variable gains by staying in its register, and any other loses by leaving its slot.
		if w.preferred == inMemory {
			weight = -weight / 2
		}
		if top := w.pieceIn(topZone); top != nil {
			top.gain += weight
		}
	case at.isFree:
	case at.isAssignment:
		w.pieceIn(z).gain += assignmentCost * weight
	default:
		w.pieceIn(z).gain += weight
	}
}

func (s *assigner) prefer(w *web, r register) {
	w.preferred = r
	if r != inMemory {
		s.reserved[r].add(w.segments)
	}
}

func (s *assigner) take(p *piece, r register) {
	p.register = r
	if r == inMemory {
		s.Program.Remark("spill")
		return
	}
	s.taken[r].add(p.segments)
	s.reserved[r].add(p.segments)
	if p.web.preferred == inMemory {
		s.prefer(p.web, r)
	}
}

// choose returns the register for a piece that troubles the others least.
func (s *assigner) choose(p *piece) register {
	w := p.web
	if w.preferred != inMemory && s.taken[w.preferred].isFree(p.segments) {
		return w.preferred
	}
	const maxRelated = 8
	for _, value := range w.related[:min(len(w.related), maxRelated)] {
		if r := s.webs[value].preferred; r != inMemory && s.reserved[r].isFree(w.segments) {
			return r
		}
	}
	// The last registers come first, since the pinned variables want the first ones.
	for _, wish := range [...]struct {
		occupied []positions
		segments []segment
	}{{s.reserved, w.segments}, {s.reserved, p.segments}, {s.taken, p.segments}} {
		for r := s.registers - 1; r >= 0; r-- {
			if wish.occupied[r].isFree(wish.segments) {
				return register(r)
			}
		}
	}
	return inMemory
}
