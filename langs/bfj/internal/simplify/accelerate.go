package simplify

// This file is loop acceleration, for the loops that have no closed form. It searches the paths through a turn
// (paths.go), proves that some of them repeat (induction.go) or alternate (period.go), and gives the loop their
// summaries. A path that repeats is called a run. The loop itself stays, for each turn that no summary makes:
//
//	while c0 { turn }    becomes    while c0 { summaries; if c0 { turn } }

import "slices"

// Bounds on the search in one loop.
const (
	maxFruitlessRoutes = 16 // before any path is proved to repeat
	maxRoutes          = 64
	maxVisits          = 6000
	maxRuns            = 4
	maxPeriods         = 2
	maxPairedPaths     = 3
)

// A program has two budgets, which grow slowly with its text. One is for the nodes that the search visits, at
// about a quarter of a microsecond each. The other is for the parts of summaries, which all become code.
const (
	baseVisits, bytesPerVisit = 60_000, 512
	baseParts, bytesPerPart   = 4000, 2048

	// reservedParts are only for the first copy of each loop, so that the many copies of one leave some.
	reservedParts = 1000
)

// maxLoopBytes bounds the text of a loop whose proof is remembered, which keeps nesting linear.
const maxLoopBytes = 1 << 10

type accelerator struct {
	executor
	visitsLeft, partsLeft int
	proofs                map[string]proof // by the loop's text, which compilers repeat thousands of times
}

// proof is what is known of a loop's turns. It may be empty.
type proof struct {
	summaries []Summary
	roundTrip *RoundTrip
}

// partsPerIncrement stands for its guard, its bound and its recurrence.
const partsPerIncrement = 3

func (p proof) parts() (count int) {
	for _, s := range p.summaries {
		count += len(s.Guards) + len(s.Minimums) + len(s.Bounds) + len(s.Recurrences)
	}
	if p.roundTrip != nil {
		count += partsPerIncrement * len(p.roundTrip.Increments)
	}
	return count
}

func newAccelerator(memory Memory, textBytes int) *accelerator {
	return &accelerator{
		executor:   executor{Memory: memory},
		visitsLeft: baseVisits + textBytes/bytesPerVisit,
		partsLeft:  baseParts + textBytes/bytesPerPart,
		proofs:     map[string]proof{},
	}
}

// accelerate returns what the budgets allow to be proved of a loop with that body and text.
func (a *accelerator) accelerate(body *builder, text string) proof {
	mayComeBack := body.here == 0 || body.hasMovingLoop
	if a.partsLeft <= 0 || !mayComeBack || body.hasMarks || slices.ContainsFunc(body.nodes, isOpaque) {
		return proof{}
	}
	if len(text) > maxLoopBytes {
		return a.spend(a.prove(body))
	}
	known, isCopy := a.proofs[text]
	if isCopy && a.partsLeft <= reservedParts {
		return proof{}
	}
	if !isCopy {
		known = a.prove(body)
		a.proofs[text] = known
	}
	return a.spend(known)
}

func (a *accelerator) spend(p proof) proof {
	a.partsLeft -= p.parts()
	return p
}

// isOpaque reports whether a node does what no path can tell.
func isOpaque(node Node) bool { return node.Kind == Command || node.Kind == PrintConstant }

func (a *accelerator) prove(body *builder) proof {
	trip := body.roundTrip()
	if trip != nil || a.visitsLeft <= 0 {
		return proof{roundTrip: trip}
	}
	a.start(body)
	s := search{executor: &a.executor, body: Sequence{Nodes: body.nodes, Shift: body.here}}
	s.explore()
	summaries := s.summaries()
	a.visitsLeft -= a.visits
	return proof{summaries: summaries}
}

// search is what has been found in one loop.
type search struct {
	*executor
	body   Sequence
	paths  []path       // that come back to the loop's cell
	runs   []*induction // the proofs of those that repeat
	shifts []int32      // where the paths end that do not come back
}

// explore follows the likeliest route first, then those that leave it once, then twice, and so on.
func (s *search) explore() {
	worklist := []route{0}
	for tried := 0; len(worklist) > 0 && s.isWorthwhile(tried); tried++ {
		next := worklist[0]
		end, isFollowed := s.follow(&s.body, next)
		detours := next.detours(s.forks)
		worklist = worklist[1:]
		if !isFollowed {
			slices.Reverse(detours) // The last forks are the likeliest to have led astray.
			worklist = append(detours, worklist...)
			continue
		}
		if len(s.paths) == 0 && slices.Contains(s.shifts, end) {
			return // The loop moves on by that much, whichever way it goes.
		}
		repeats := s.keep(end)
		if repeats || len(s.runs) == 0 {
			worklist = append(worklist, detours...)
		}
	}
}

func (s *search) isWorthwhile(tried int) bool {
	return s.visits < maxVisits && len(s.runs) < maxRuns && tried < maxRoutes && (tried < maxFruitlessRoutes || len(s.runs) > 0)
}

// keep notes the path that has just been followed, and reports whether it repeats.
func (s *search) keep(end int32) bool {
	if end != 0 {
		s.shifts = append(s.shifts, end)
		return false
	}
	s.paths = append(s.paths, s.clone())
	s.visits += len(s.conditions) + len(s.effect)
	run := &induction{Memory: s.Memory, path: s.clone()}
	repeats := run.prove()
	if !repeats || len(run.summary.Bounds) == 0 {
		return false // With no bound it would never end, and the plain loop can be interrupted.
	}
	s.runs = append(s.runs, run)
	return true
}

// summaries puts the periods first, since a run finishes what they leave.
func (s *search) summaries() []Summary {
	if len(s.runs) == 0 {
		return s.pair()
	}
	summaries := s.periods()
	for _, run := range s.runs {
		run.summary.Bounds = s.merged(run.summary.Bounds)
		if len(run.summary.Bounds) <= maxBounds {
			summaries = append(summaries, run.summary)
		}
	}
	return summaries
}

// pair tries the likeliest paths two by two, until some alternate.
func (s *search) pair() []Summary {
	paths := s.paths[:min(len(s.paths), maxPairedPaths)]
	for i := range paths {
		for j := i; j < len(paths); j++ {
			s.visits += len(paths[i].effect)
			if summary, isProved := provePair(s.Memory, &paths[i], &paths[j]); isProved {
				return []Summary{summary}
			}
		}
	}
	return nil
}

// periods tries each path as the reset of each bound of each run.
func (s *search) periods() (summaries []Summary) {
	for _, run := range s.runs {
		if !run.mayBePeriodic() {
			continue
		}
		for limit := range run.summary.Bounds {
			for i := 0; i < len(s.paths) && len(summaries) < maxPeriods; i++ {
				s.visits += len(run.summary.Recurrences)
				if summary, isProved := provePeriod(run, limit, &s.paths[i]); isProved {
					summaries = append(summaries, summary)
				}
			}
		}
	}
	return summaries
}
