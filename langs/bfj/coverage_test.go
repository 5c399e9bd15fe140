package bfj

import (
	"iter"
	"maps"
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// observer runs a simplified classic program, and notes which of its optimisations and fallbacks take effect.
type observer struct {
	*reference // for its cells and its input and output
	simplify.Memory
	patience int
	seen     map[string]bool
}

func (o *observer) note(event string, happens bool) {
	if happens {
		o.seen[event] = true
	}
}

func (o *observer) value(sum simplify.Sum, base int) uint32 {
	total := sum.Constant
	for _, term := range sum.Terms() {
		product := term.Factor * uint32(o.cells[base+int(term.Cell)])
		if term.Times != simplify.NoCell {
			product *= uint32(o.cells[base+int(term.Times)])
		}
		total += product
	}
	return o.Wrap(total)
}

func (o *observer) holds(c simplify.Condition, base int) bool {
	return (o.value(c.Value, base) == 0) == c.IsZero
}

// assemble makes one tree of a program's pieces.
func (o *observer) assemble(program iter.Seq[[]simplify.Node]) *simplify.Sequence {
	open := []*simplify.Sequence{{}}
	for piece := range program {
		for _, node := range cloneNodes(piece) {
			last := len(open) - 1
			switch node.Kind {
			case simplify.Begin:
				open = append(open, &simplify.Sequence{})
				continue
			case simplify.EndLoop, simplify.EndIf:
				o.note("a streamed loop", node.Kind == simplify.EndLoop)
				o.note("a streamed conditional", node.Kind == simplify.EndIf)
				node.Kind, node.Body = simplify.Loop, &simplify.Sequence{Nodes: open[last].Nodes, Shift: node.Body.Shift}
				open, last = open[:last], last-1
			}
			open[last].Nodes = append(open[last].Nodes, node)
		}
	}
	return open[0]
}

func cloneNodes(nodes []simplify.Node) []simplify.Node {
	nodes = slices.Clone(nodes)
	for i := range nodes {
		nodes[i].Effect = slices.Clone(nodes[i].Effect)
		if nodes[i].Body != nil {
			body := *nodes[i].Body
			body.Nodes = cloneNodes(body.Nodes)
			nodes[i].Body = &body
		}
	}
	return nodes
}

// sequence returns where the pointer ends, and where cell 0 lay at the start and after each loop.
func (o *observer) sequence(s *simplify.Sequence, base int) (end int, legs []int) {
	legs = []int{base}
	for _, node := range s.Nodes {
		switch cell := base + int(node.Cell); node.Kind {
		case simplify.Update:
			o.update(node, base)
		case simplify.Loop, simplify.If:
			base += o.loop(node, cell) - cell
			legs = append(legs, base)
		case simplify.Bypass: // The nodes that follow have the same effect.
			guards := node.Body.Summaries[0]
			isClear := !slices.ContainsFunc(guards.Guards, func(guard simplify.Condition) bool { return !o.holds(guard, base) })
			isMiss := !slices.Contains(o.tripCounts(guards.Minimums, base), 0)
			o.note("a bypass is taken", isClear && isMiss)
			o.note("a link of a bypass matches", isClear && !isMiss)
			o.note("a guard of a bypass fails", !isClear)
		case simplify.PrintConstant:
			o.output.WriteByte(byte(node.Constant))
		case simplify.Command:
			o.pointer = cell
			o.execute(node.Symbol)
		}
	}
	return base + int(s.Shift), legs
}

func (o *observer) update(node simplify.Node, base int) {
	values := map[int]uint64{}
	for _, a := range node.Effect {
		cell := base + int(a.Cell)
		values[cell] = uint64(o.value(a.Value, base))
		o.note("a far move", max(a.Cell-node.Cell, node.Cell-a.Cell) > 8192 && values[cell] != o.cells[cell])
	}
	maps.Copy(o.cells, values)
}

func (o *observer) loop(node simplify.Node, cell int) int {
	for turns := 0; o.cells[cell] != uint64(node.Constant) && o.patience > 0; {
		o.patience--
		o.note("a scan for a sentinel", node.Constant != 0)
		for _, summary := range node.Body.Summaries {
			hasRun := o.summary(summary, cell)
			o.note("a summary through an inner loop's", hasRun && slices.ContainsFunc(node.Body.Nodes, hasSummaries))
		}
		if o.cells[cell] == uint64(node.Constant) {
			break
		}
		o.note("a plain turn after the summaries", len(node.Body.Summaries) > 0)
		turns++
		o.note("a walk that ends within its unrolled turns", node.IsWalk() && turns%4 != 0 && o.cells[cell+int(node.Body.Shift)] == 0)
		o.note("a walk that outlasts them", node.IsWalk() && turns > 4)
		o.note("a far walk", node.IsWalk() && max(node.Body.Shift, -node.Body.Shift) > 8192)
		end, legs := o.sequence(node.Body, cell)
		if trip := node.Body.RoundTrip; trip != nil && o.cells[end] != 0 {
			o.roundTrip(trip, legs, end)
		}
		cell = end
	}
	return cell
}

func hasSummaries(node simplify.Node) bool { return node.Body != nil && len(node.Body.Summaries) > 0 }

func (o *observer) tripCounts(bounds []simplify.Bound, base int) []uint32 {
	counts := make([]uint32, len(bounds))
	for i, bound := range bounds {
		if stride := o.value(bound.Stride, base); stride != 0 {
			counts[i] = (max(o.value(bound.Distance, base), bound.Slack) - bound.Slack) / stride
		}
	}
	return counts
}

func (o *observer) summary(s simplify.Summary, base int) (hasRun bool) {
	for _, guard := range s.Guards {
		if !o.holds(guard, base) {
			o.note("a guard for zero fails", guard.IsZero)
			o.note("a guard against zero fails", !guard.IsZero)
			return false
		}
	}
	if slices.Contains(o.tripCounts(s.Minimums, base), 0) {
		o.note("a minimum fails", true)
		return false
	}
	counts := o.tripCounts(s.Bounds, base)
	count := slices.Min(counts)
	if count == 0 {
		o.note("a trip count of zero", true)
		o.note("an overwritten cell is kept", slices.ContainsFunc(s.Recurrences, func(r simplify.Recurrence) bool { return r.Overwrites }))
		return false
	}
	least := s.Bounds[slices.Index(counts, count)]
	o.note("the least of several bounds", slices.Max(counts) > count)
	o.note("a summary with a minimum", len(s.Minimums) > 0)
	o.note("a bound with slack", least.Slack > 0)
	o.note("a division by a constant", least.Stride.IsConstant() && !least.Stride.Is(1))
	o.note("a pair of turns", least.Stride.Is(2) && least.Slack == 1)
	o.note("a division by a cell, with slack", !least.Stride.IsConstant() && least.Slack > 0)
	o.note("a division by a cell", !least.Stride.IsConstant())
	values := map[int]uint64{}
	for _, r := range s.Recurrences {
		pairs := uint32(uint64(count) * uint64(count-1) / 2)
		values[base+int(r.Cell)] = uint64(o.Wrap(o.value(r.Start, base) + count*o.value(r.Step, base) + pairs*o.value(r.Growth, base)))
		o.note("a product", !r.Step.IsConstant() && count > 1)
		o.note("a step that grows", !r.Growth.Is(0) && count > 1)
		o.note("an overwritten cell", r.Overwrites)
	}
	maps.Copy(o.cells, values)
	return true
}

// roundTrip only notes what the compiled code would do. The turns that follow have the same effect.
func (o *observer) roundTrip(trip *simplify.RoundTrip, legs []int, end int) {
	if end != legs[0] {
		o.note("a trip does not come back", true)
		return
	}
	var cells []int
	for _, increment := range trip.Increments {
		cells = append(cells, legs[increment.Leg]+int(increment.Cell))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(cells)))) < len(cells) {
		o.note("a trip's cells alias", true)
		return
	}
	o.note("a round trip", true)
	for i, increment := range trip.Increments {
		isNear := func(sought uint32) bool { return o.Wrap((sought-uint32(o.cells[cells[i]]))*increment.Inverse) == 2 }
		o.note("a far cell nears what a scan seeks", increment.Leg > 0 && slices.ContainsFunc(increment.Avoids, isNear))
	}
}

// The differential test proves something only of what its programs reach. This counts that, on the same seeds.
func TestRandomProgramsReachEachOptimisation(t *testing.T) {
	const fewest = 5
	programs := map[string]int{}
	for seed := range uint64(classicSeeds) {
		want := newClassicReference(langtest.NewRandom(seed))
		o := observer{reference: newClassicReference(langtest.NewRandom(seed)), Memory: simplify.Memory{Bits: want.bits}, patience: patience, seen: map[string]bool{}}
		if ended, _ := want.run(patience); !ended {
			continue
		}
		o.cells = map[int]uint64{}
		o.sequence(o.assemble(simplify.Program(o.text, syntax.Grammar{Dialect: syntax.Classic}, o.Memory)), 0)
		if o.output.String() != want.output.String() {
			t.Fatalf("the tree of %s gives %q, want %q", o.text, &o.output, &want.output)
		}
		for event := range o.seen {
			programs[event]++
		}
	}
	t.Log(programs)
	for _, event := range []string{
		"a streamed loop", "a streamed conditional", "a far move", "a scan for a sentinel",
		"the least of several bounds", "a bound with slack", "a division by a constant", "a division by a cell",
		"a summary with a minimum", "a minimum fails", "a product", "a step that grows", "an overwritten cell",
		"a guard for zero fails", "a guard against zero fails", "a trip count of zero", "an overwritten cell is kept", "a plain turn after the summaries",
		"a summary through an inner loop's", "a pair of turns", "a division by a cell, with slack",
		"a walk that ends within its unrolled turns", "a walk that outlasts them", "a far walk",
		"a bypass is taken", "a link of a bypass matches", "a guard of a bypass fails",
		"a round trip", "a trip does not come back", "a trip's cells alias", "a far cell nears what a scan seeks",
	} {
		if programs[event] < fewest {
			t.Errorf("%s: in %d programs, want at least %d", event, programs[event], fewest)
		}
	}
}
