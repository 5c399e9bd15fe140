package debug

import (
	"math"

	"github.com/esorun/esorun/sdk"
)

// goal is where a move forward is complete. It has to see only the step with that count, and each step at that
// depth or less. Seeing others changes nothing.
type goal struct {
	steps int64 // [math.MaxInt64] for none
	depth int   // -1 for none

	// accepts, if set, is asked at each of the steps at that depth, and may change the depth.
	accepts func(r *run) bool
}

func (s *Stepper) newGoal(r *run, move Move) *goal {
	g, count := &goal{steps: math.MaxInt64, depth: -1}, max(move.Count, 1)
	switch move.Kind {
	case Step:
		g.steps = r.steps + min(count, math.MaxInt64-r.steps)
	case Next:
		g.depth, g.accepts = r.depth, func(r *run) bool {
			count, g.depth = count-1, r.depth
			return count == 0
		}
	case Finish:
		g.depth = r.depth - 1
		if count > 1 { // Depth also counts loops, so it cannot tell how many calls have returned.
			wanted := countCalls(r) - count
			g.accepts = func(r *run) bool {
				g.depth = r.depth - 1
				return countCalls(r) <= wanted
			}
		}
	case Until:
		isLater := s.onLaterLineThan(r.site)
		g.depth, g.accepts = r.depth, func(r *run) bool { return r.depth < g.depth || isLater(r.site) }
	}
	return g
}

// isReached is asked at most once for each step.
func (g *goal) isReached(r *run) bool {
	return r.steps == g.steps || r.depth <= g.depth && (g.accepts == nil || g.accepts(r))
}

func countCalls(r *run) (count int64) {
	for range r.Calls() {
		count++
	}
	return count
}

// onLaterLineThan returns a test for the sites that lie further down in the file of one.
func (s *Stepper) onLaterLineThan(first sdk.Site) func(sdk.Site) bool {
	places, known := Places{}, map[sdk.Site]bool{}
	start := places.Of(s.program.Instruction(first))
	return func(site sdk.Site) bool {
		isLater, isKnown := known[site]
		if !isKnown {
			at := places.Of(s.program.Instruction(site))
			isLater = at.File == start.File && at.Line > start.Line
			known[site] = isLater
		}
		return isLater
	}
}
