package judge

import (
	"context"
	"iter"
	"slices"
	"sync"
)

// Runner runs cases.
type Runner struct {
	Execute Executor
	Jobs    int  // how many run at a time; at least 1
	Update  bool // write each output as the expectation, instead of comparing
}

// Run yields the results in the order of the cases, whichever ends first. Once ctx ends it yields no more,
// and no run outlasts the iteration.
func (r Runner) Run(ctx context.Context, cases []Case) iter.Seq[Result] {
	return func(yield func(Result) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		groups, guard := groupByExpectation(cases), newAnswerGuard(cases)
		pending := make(chan *group, len(groups))
		for _, g := range groups {
			pending <- g
		}
		close(pending)
		for range min(r.Jobs, len(groups)) {
			workers.Go(func() {
				for g := range pending {
					g.results <- r.runGroup(ctx, g.cases, guard)
				}
			})
		}
		for _, g := range groups {
			for _, result := range <-g.results {
				if ctx.Err() != nil || !yield(result) {
					return
				}
			}
		}
	}
}

// group is the programs that share an expectation, such as one task in several languages.
type group struct {
	cases   []Case
	results chan []Result
}

func groupByExpectation(cases []Case) []*group {
	var groups []*group
	byFile := map[string]*group{}
	for _, c := range cases {
		g := byFile[c.outputFile()]
		if g == nil {
			g = &group{results: make(chan []Result, 1)}
			byFile[c.outputFile()], groups = g, append(groups, g)
		}
		g.cases = append(g.cases, c)
	}
	return groups
}

// runGroup lets only the first program that succeeds update the expectation, so that the others have to
// agree with it.
func (r Runner) runGroup(ctx context.Context, cases []Case, guard *answerGuard) []Result {
	var results []Result
	update := r.Update
	for i := 0; i < len(cases) && ctx.Err() == nil; i++ {
		result := judgeCase(ctx, cases[i], r.Execute, guard, update)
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
