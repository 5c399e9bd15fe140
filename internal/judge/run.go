package judge

import (
	"context"
	"iter"
	"slices"
	"sync"
)

// Runner runs tests that have companions.
type Runner struct {
	Execute  Executor
	Assessor Assessor
	Shard    Shard // the part of the tests that runs
	Jobs     int   // how many run at a time; at least 1
	Update   bool  // write each output as the expectation, instead of comparing

	Progress func(Result) // if set, it hears of each result once that has been yielded
}

// Run yields the results in the order of the tests, whichever ends first. Once ctx ends it yields no more,
// and no run outlasts the iteration.
func (r Runner) Run(ctx context.Context, tests []Test) iter.Seq[Result] {
	return func(yield func(Result) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		groups, guard := groupByExpectation(r.Shard.Select(tests)), newAnswerGuard(tests)
		pending := make(chan *group, len(groups))
		for _, g := range groups {
			pending <- g
		}
		close(pending)
		for range min(r.Jobs, len(groups)) {
			workers.Go(func() {
				for g := range pending {
					g.results <- r.runGroup(ctx, g.tests, guard)
				}
			})
		}
		for _, g := range groups {
			for _, result := range <-g.results {
				if ctx.Err() != nil || !yield(result) {
					return
				}
				if r.Progress != nil {
					r.Progress(result)
				}
			}
		}
	}
}

// group is the programs that share an expectation, such as one task in several languages.
type group struct {
	tests   []Test
	results chan []Result
}

func groupByExpectation(tests []Test) []*group {
	var groups []*group
	byFile := map[string]*group{}
	for _, t := range tests {
		g := byFile[t.outputFile()]
		if g == nil {
			g = &group{results: make(chan []Result, 1)}
			byFile[t.outputFile()], groups = g, append(groups, g)
		}
		g.tests = append(g.tests, t)
	}
	return groups
}

// runGroup lets only the first program that succeeds update the expectation, so that the others have to
// agree with it.
func (r Runner) runGroup(ctx context.Context, tests []Test, guard *answerGuard) []Result {
	var results []Result
	update := r.Update
	for i := 0; i < len(tests) && ctx.Err() == nil; i++ {
		result := r.judgeTest(ctx, tests[i], guard, update)
		update = update && result.Status != Passed && result.Status != Updated
		results = append(results, result)
	}
	// A file that is no program is worth a mention only if that leaves the expectation untested.
	isSkipped := func(result Result) bool { return result.Status == Skipped }
	if tested := slices.DeleteFunc(slices.Clone(results), isSkipped); len(tested) > 0 {
		return tested
	}
	return results
}
