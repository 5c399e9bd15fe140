package sdktest

import (
	"context"
	"errors"
	"fmt"

	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/sdk"
)

// planner collects the checks of one language.
type planner struct {
	language sdk.Language
	suite    Suite
	options  map[string]sdk.Value // the suite's, with the defaults of the rest
	checks   []check
}

// plan lists the checks that apply to a language. Its error is a fault that leaves nothing to check.
func plan(language sdk.Language, suite Suite) ([]check, error) {
	descriptor := language.Describe()
	if err := contract.Descriptor(descriptor); err != nil {
		return nil, fmt.Errorf("the descriptor: %w", err)
	}
	complete, err := descriptor.Complete(sdk.Program{Options: suite.Options})
	if err != nil {
		return nil, fmt.Errorf("the suite's Options: %w", err)
	}
	examples, err := readExamples(suite.Examples, descriptor, complete.Options)
	if err != nil {
		return nil, fmt.Errorf("the suite's Examples: %w", err)
	}
	p := &planner{language: language, suite: suite, options: complete.Options}
	for _, e := range examples {
		p.addExample(e)
	}
	p.addFaults()
	p.addSession()
	return p.checks, nil
}

func (p *planner) add(name string, test func(context.Context) error) {
	p.checks = append(p.checks, check{name, test})
}

// onEachEngine makes a test with the portable engine, and then with the best that the platform has.
func onEachEngine(trial contract.Trial, test func(contract.Trial) error) error {
	trial.Engine = sdk.EnginePortable
	if err := test(trial); err != nil {
		return fmt.Errorf("with EnginePortable: %w", err)
	}
	trial.Engine = sdk.EngineAuto
	if err := test(trial); err != nil {
		return fmt.Errorf("with EngineAuto: %w", err)
	}
	return nil
}

func (p *planner) addExample(e example) {
	prefix := "examples/" + e.name + "/"
	if e.unusable != nil {
		p.add(prefix+"run", func(context.Context) error { return e.unusable })
		return
	}
	plainly := contract.Plainly(p.language, e.Program)
	// Each of these starts from a plain run that has printed the right output.
	addRerun := func(name string, test func(context.Context, contract.Rerun) error) {
		p.add(prefix+name, func(ctx context.Context) error {
			return onEachEngine(e.Trial, func(trial contract.Trial) error {
				got, err := contract.Observe(ctx, plainly, trial)
				if err == nil && (got.Output != e.output || !got.Finished()) {
					err = fmt.Errorf("got %v\nwant the output %q", got, e.output)
				}
				switch {
				case err != nil && name != "run":
					return skipped("a plain run fails")
				case err != nil:
					return err
				}
				return test(ctx, contract.Rerun{Trial: trial, Want: got})
			})
		})
	}

	p.add(prefix+"check", func(ctx context.Context) error {
		return errors.Join(contract.Accepted(ctx, p.language, e.Program), contract.CheckedWhenCut(ctx, p.language, e.Program))
	})
	addRerun("run", func(ctx context.Context, r contract.Rerun) error { return contract.StartsAfresh(ctx, plainly, r) })
	addRerun("limits", func(ctx context.Context, r contract.Rerun) error {
		return errors.Join(contract.StepsAreExact(ctx, plainly, r.Trial, r.Want), contract.OutputIsCut(ctx, plainly, r.Trial, r.Want))
	})
	if compiler, ok := p.language.(sdk.Compiler); ok {
		addRerun("Compiler", func(ctx context.Context, r contract.Rerun) error { return contract.Compiled(ctx, compiler, r) })
	}
	if tracer, ok := p.language.(sdk.Tracer); ok {
		addRerun("Tracer", func(ctx context.Context, r contract.Rerun) error {
			if r.Engine != sdk.EnginePortable {
				return nil // Stepping has no choice of engine.
			}
			if err := contract.Replayable(ctx, tracer, r.Trial); err != nil {
				return err
			}
			return contract.SameWhenStepped(ctx, tracer, r.Trial, r.Want)
		})
	}
	if interactive, ok := p.language.(sdk.Interactive); ok && len(e.Args) > 0 {
		p.add(prefix+"Interactive", func(ctx context.Context) error { return contract.TakesArguments(ctx, interactive, e.Trial) })
	}
	if disassembler, ok := p.language.(sdk.Disassembler); ok {
		p.add(prefix+"Disassembler", func(ctx context.Context) error { return contract.Listed(ctx, disassembler, e.Program) })
	}
	if analyser, ok := p.language.(sdk.Analyser); ok {
		p.add(prefix+"Analyser", func(ctx context.Context) error { return contract.Analysed(ctx, analyser, e.Program) })
	}
	if explainer, ok := p.language.(sdk.RecognitionExplainer); ok {
		p.add(prefix+"RecognitionExplainer", func(context.Context) error { return contract.Explained(explainer, e.Program.Source) })
	}
}

// trial returns the trial of one of the suite's own programs.
func (p *planner) trial(name, text string) contract.Trial {
	return contract.Trial{Program: sdk.Program{Source: sdk.Source{Name: name, Text: text}, Options: p.options}}
}

// addFaults tries the programs that go wrong, in each way that the language can run them.
func (p *planner) addFaults() {
	type test = func(context.Context, contract.Runner, contract.Trial) error
	refused := func(ctx context.Context, run contract.Runner, trial contract.Trial) error {
		return contract.Refused(ctx, p.language, run, trial)
	}
	for _, fault := range []struct {
		name, field, text string
		test              test
	}{
		{"syntax error", "Invalid", p.suite.Invalid, refused},
		{"runtime error", "Failing", p.suite.Failing, contract.Fails},
		{"step limit", "Endless", p.suite.Endless, contract.StepsEndIt},
		{"cancellation", "Endless", p.suite.Endless, contract.ContextEndsIt},
		{"memory limit", "Greedy", p.suite.Greedy, contract.MemoryEndsIt},
	} {
		if fault.text == "" {
			p.add(fault.name, func(context.Context) error { return skipped("the suite has no " + fault.field) })
			continue
		}
		trial := p.trial(fault.field, fault.text)
		addRunner := func(way string, run contract.Runner) {
			p.add(fault.name+"/"+way, func(ctx context.Context) error {
				if err := onEachEngine(trial, func(trial contract.Trial) error { return fault.test(ctx, run, trial) }); err != nil {
					return fmt.Errorf("the suite's %s, %w", fault.field, err)
				}
				return nil
			})
		}
		addRunner("run", contract.Plainly(p.language, trial.Program))
		if compiler, ok := p.language.(sdk.Compiler); ok {
			addRunner("Compiler", contract.Compiling(compiler, trial.Program))
		}
		if tracer, ok := p.language.(sdk.Tracer); ok {
			addRunner("Tracer", contract.Stepping(tracer, trial.Program))
		}
	}
}

func (p *planner) addSession() {
	interactive, ok := p.language.(sdk.Interactive)
	entries := p.suite.Entries
	if !ok {
		if len(entries) > 0 {
			p.add("Interactive", func(context.Context) error { return errors.New("the suite has Entries, but the language has no REPL") })
		}
		return
	}
	trial := p.trial("Endless", p.suite.Endless)
	p.add("Interactive/entries", func(ctx context.Context) error {
		if len(entries) == 0 {
			return skipped("the suite has no Entries")
		}
		return onEachEngine(trial, func(trial contract.Trial) error {
			return contract.Converses(ctx, interactive, trial, entries, p.suite.Invalid, p.suite.EntriesOutput)
		})
	})
	p.add("Interactive/cancellation", func(ctx context.Context) error {
		if len(entries) == 0 || p.suite.Endless == "" {
			return skipped("the suite has no Entries, or no Endless")
		}
		return onEachEngine(trial, func(trial contract.Trial) error {
			return contract.SurvivesInterrupt(ctx, interactive, trial, entries[0])
		})
	})
}
