package judge

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"sync"
	"time"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/sdk"
)

// Contest runs each of many programs on every case of a problem.
type Contest struct {
	Problem  *Problem
	Launcher Launcher
	Assessor Assessor
	Shard    Shard // the part of the programs that runs
	Jobs     int   // how many programs run at a time; at least 1
	FailFast bool  // skip a program's cases after its first failure

	// Progress, if set, hears of each result as soon as it is known, from any goroutine.
	Progress func(Result)
}

// maxWaiting bounds the programs that have finished while an earlier one has not. Each may hold a file open.
const maxWaiting = 200

// Run yields the results by program and then by case, whichever ends first. Those that have to wait for their turn
// are spooled, so memory does not grow with their number. Once ctx ends it yields no more, and no process outlasts
// the iteration.
func (c Contest) Run(ctx context.Context, programs []Test) iter.Seq[Result] {
	return func(yield func(Result) bool) {
		guard := newAnswerGuard(programs)
		guard.problem = c.Problem
		programs := c.Shard.Select(programs)
		finished := make(chan chan *spool, min(c.Jobs, len(programs))+maxWaiting) // one for each program, in order
		defer func() {
			for results := range finished {
				(<-results).close()
			}
		}()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		go c.dispatch(ctx, programs, guard, finished)

		next := 0
		for results := range finished {
			if !replay(ctx, programs[next], <-results, yield) {
				return
			}
			next++
		}
	}
}

// dispatch starts the programs in order, as there is room for them.
func (c Contest) dispatch(ctx context.Context, programs []Test, guard *answerGuard, finished chan<- chan *spool) {
	defer close(finished)
	running := make(chan struct{}, c.Jobs)
	for _, program := range programs {
		running <- struct{}{}
		if ctx.Err() != nil {
			return
		}
		results := make(chan *spool, 1)
		finished <- results
		go func() {
			results <- c.record(c.judgeProgram(ctx, program, guard))
			<-running
		}()
	}
}

func (c Contest) record(results iter.Seq[Result]) *spool {
	recorded := &spool{maxHeld: heldReportBytes}
	encoder := gob.NewEncoder(recorded)
	for result := range results {
		_ = encoder.Encode(result) // The spool keeps its error.
		if c.Progress != nil {
			c.Progress(result)
		}
	}
	return recorded
}

// replay yields what record has stored, and reports whether more is wanted.
func replay(ctx context.Context, program Test, recorded *spool, yield func(Result) bool) bool {
	defer recorded.close()
	text, err := recorded.text()
	for decoder := gob.NewDecoder(text); err == nil; {
		var result Result
		if err = decoder.Decode(&result); err == nil && (ctx.Err() != nil || !yield(result)) {
			return false
		}
	}
	if ctx.Err() != nil || err == io.EOF {
		return ctx.Err() == nil
	}
	lost := Result{Test: program}
	lost.conclude(judgeErrorf("cannot keep the results: %v", err))
	return yield(lost)
}

// judgeProgram compiles a program once, and runs it on each case in turn.
func (c Contest) judgeProgram(ctx context.Context, program Test, guard *answerGuard) iter.Seq[Result] {
	return func(yield func(Result) bool) {
		e := entrant{Test: program}
		compileErr := e.compile(ctx, c.Launcher, guard)
		if errors.Is(compileErr, ErrNoLanguage) {
			yield(Result{Test: program, Status: Skipped})
			return
		}
		if compileErr == nil {
			defer e.compiled.Close()
		}
		hasFailed := false
		for _, problemCase := range c.Problem.cases {
			result := Result{Test: program, Case: problemCase.name}
			switch {
			case hasFailed && c.FailFast:
				result.Status = Skipped
			case compileErr != nil:
				result.fail(verdictOfCompiling(compileErr), compileErr)
			default:
				c.judgeCase(ctx, &e, problemCase, &result)
			}
			hasFailed = hasFailed || result.Status == Failed
			result.Warnings, result.Confinement = e.takeWarnings(), e.confinement
			if ctx.Err() != nil || !yield(result) {
				return
			}
		}
	}
}

// judgeCase makes one run, and fills in its result. The answer is opened only afterwards, and only in this process.
func (c Contest) judgeCase(ctx context.Context, e *entrant, problemCase problemCase, result *Result) {
	proof := evidence{inputFile: c.Problem.inputFile(problemCase), answerFile: c.Problem.answerFile(problemCase)}
	input, err := os.Open(proof.inputFile)
	if err != nil {
		result.fail(JudgeError, unreadable(proof.inputFile, err))
		return
	}
	defer input.Close()
	output := &spool{maxHeld: heldOutputBytes}
	defer output.close()
	var stderr stderrTail
	env := sdk.Env{Input: input, Output: sdk.WithStderr(output, &stderr)}
	if !e.hasOutputLimit {
		env.Limits.MaxOutput = outputAllowance(problemCase.answerBytes)
	}

	began := time.Now()
	result.Stats, err = e.compiled.Run(ctx, env)
	result.Duration, result.Stderr = time.Since(began), stderr.text()
	if err != nil {
		result.fail(verdictOfRunning(err), err)
		return
	}

	if proof.output, err = output.text(); err != nil {
		result.fail(JudgeError, fmt.Errorf("cannot keep the output: %w", err))
		return
	}
	answer, err := os.Open(proof.answerFile)
	if err != nil {
		result.fail(JudgeError, unreadable(proof.answerFile, err))
		return
	}
	defer answer.Close()
	proof.answer = io.NewSectionReader(answer, 0, problemCase.answerBytes)
	result.conclude(c.Assessor.assess(ctx, proof))
}

// entrant is a program in a contest.
type entrant struct {
	Test
	compiled       sdk.Compiled
	hasOutputLimit bool     // a flag, a file or the sandbox has set one, or lifted it
	confinement    []string // of its latest process

	mutex    sync.Mutex
	warnings []sdk.Diagnostic // since the last result
}

func (e *entrant) compile(ctx context.Context, launcher Launcher, guard *answerGuard) error {
	if err := guard.vetOwn(e.Program); err != nil {
		return unreadable(e.Program, err)
	}
	launched, err := launcher.launch(ctx, Trial{Test: e.Test, VetFile: guard.vet, Warn: e.warn, Confined: func(means []string) { e.confinement = means }})
	if err != nil {
		return err
	}
	e.hasOutputLimit = runSetting(launched.host, "max_output").Origin != config.FromDefault
	e.compiled, err = launched.host.Compile(ctx, launched.source)
	return err
}

func (e *entrant) warn(warning sdk.Diagnostic) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.warnings = appendOnce(e.warnings, warning)
}

func (e *entrant) takeWarnings() (warnings []sdk.Diagnostic) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	warnings, e.warnings = e.warnings, nil
	return warnings
}
