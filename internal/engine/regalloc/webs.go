package regalloc

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// web is a set of values that are never live at the same time, and that share their places.
type web struct {
	values   []int
	segments []segment  // in ascending order
	variable ir.Operand // the one among its values, if any: that variable's slot is then the web's

	// isAssigned is false if its values are only copies of each other, and of what the function was entered with.
	isAssigned bool

	related   []int // values whose register would spare a move
	pieces    []*piece
	preferred register
	slot      ir.Operand
}

// affinity is a copy between two values, which disappears if they share a register.
type affinity struct {
	x, y   int
	weight float64
}

// coalesce merges the webs of each copy, the hottest first.
func (a *allocator) coalesce() {
	var copies []affinity
	add := func(x, y ir.Operand, weight float64) {
		if a.valueOf(x) >= 0 && a.valueOf(y) >= 0 {
			copies = append(copies, affinity{a.valueOf(x), a.valueOf(y), weight})
		}
	}
	for _, block := range a.Blocks {
		for _, phi := range block.Phis {
			for i, arg := range phi.Args {
				add(phi.Dst, arg, block.Preds[i].Weight())
			}
		}
		for i := range block.Instrs {
			switch in := &block.Instrs[i]; {
			case in.Op == ir.Move:
				add(in.Dst, in.A, block.Weight())
			case in.Op == ir.Select:
				a.relate(a.valueOf(in.Dst), a.valueOf(in.D))
			case in.Op.IsPure() || in.Op == ir.Seek:
				// Many processors compute in place.
				a.relate(a.valueOf(in.Dst), a.valueOf(in.A))
			}
		}
	}
	slices.SortStableFunc(copies, func(x, y affinity) int { return cmp.Compare(y.weight, x.weight) })
	for _, c := range copies {
		x, y := a.webs[c.x], a.webs[c.y]
		switch {
		case x == y:
		case x.variable != ir.None && y.variable != ir.None, overlap(x.segments, y.segments):
			a.relate(c.x, c.y)
		default:
			a.merge(x, y)
		}
	}
	a.findAssignedWebs()
}

func (a *allocator) findAssignedWebs() {
	assign := func(dst, source ir.Operand) {
		value, copied := a.valueOf(dst), a.valueOf(source)
		if value >= 0 && (copied < 0 || a.webs[copied] != a.webs[value]) {
			a.webs[value].isAssigned = true
		}
	}
	for _, block := range a.Blocks {
		for _, phi := range block.Phis {
			for _, arg := range phi.Args {
				assign(phi.Dst, arg)
			}
		}
		for i := range block.Instrs {
			if in := &block.Instrs[i]; in.Op == ir.Move {
				assign(in.Dst, in.A)
			} else {
				assign(in.Dst, ir.None)
			}
		}
	}
}

func (a *allocator) relate(x, y int) {
	if x >= 0 && y >= 0 {
		a.webs[x].related, a.webs[y].related = append(a.webs[x].related, y), append(a.webs[y].related, x)
	}
}

func overlap(x, y []segment) bool {
	if len(x) < len(y) {
		x, y = y, x
	}
	return slices.ContainsFunc(y, func(s segment) bool {
		i, _ := slices.BinarySearchFunc(x, s.start+1, func(other segment, end int32) int { return cmp.Compare(other.end, end) })
		return i < len(x) && x[i].start < s.end
	})
}

func (a *allocator) merge(into, from *web) {
	if len(into.values) < len(from.values) {
		into, from = from, into
	}
	for _, value := range from.values {
		a.webs[value] = into
	}
	into.values, into.related = append(into.values, from.values...), append(into.related, from.related...)
	into.variable = max(into.variable, from.variable)

	// Both lists are sorted, so they are merged from their ends.
	x, y := len(into.segments)-1, len(from.segments)-1
	into.segments = append(into.segments, from.segments...)
	for y >= 0 {
		if x >= 0 && into.segments[x].start > from.segments[y].start {
			into.segments[x+y+1] = into.segments[x]
			x--
		} else {
			into.segments[x+y+1] = from.segments[y]
			y--
		}
	}
}
