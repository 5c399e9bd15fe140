package contract

import (
	"context"
	"errors"
	"fmt"

	"github.com/esorun/esorun/sdk"
)

func openSession(language sdk.Interactive, trial Trial) (sdk.Session, error) {
	session, err := language.OpenSession(sdk.Program{Options: trial.Program.Options}, sdk.Env{Args: trial.Args, Engine: trial.Engine, Limits: trial.Limits})
	if err != nil {
		return nil, fmt.Errorf("no session opens: %w", err)
	}
	session.Greeting()
	return session, wellShaped(session.State())
}

func entering(session sdk.Session, entry sdk.Source) Runner {
	return func(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
		return sdk.Stats{}, session.Enter(ctx, entry, env.Input, env.Output)
	}
}

// SameWhenEntered holds that a trial gives as the one entry of a REPL what it gave when it was run. Not every
// language promises that, since an entry may have a grammar of its own or print its value.
func SameWhenEntered(ctx context.Context, language sdk.Interactive, trial Trial, want Outcome) error {
	session, err := openSession(language, trial)
	if err != nil {
		return err
	}
	got, err := Observe(ctx, entering(session, trial.Program.Source), trial)
	if err == nil && !got.Is(sdk.LimitReached) && !got.endsLike(want) {
		return fmt.Errorf("the REPL gave %v\nand a plain run %v", got, want)
	}
	return err
}

// Converses holds that entries print what they should, each on the state that the last has left, and that a second
// session starts afresh. Before each entry comes the invalid one, unless that is empty, and must change nothing.
func Converses(ctx context.Context, language sdk.Interactive, trial Trial, entries []string, invalid, want string) error {
	for range 2 {
		session, err := openSession(language, trial)
		if err != nil {
			return err
		}
		output := ""
		for _, entry := range entries {
			if err := refusesEntry(ctx, session, trial, invalid); err != nil {
				return err
			}
			source := sdk.Source{Name: "entry", Text: entry}
			if err := analysesEntry(ctx, session, source); err != nil {
				return err
			}
			got, err := Observe(ctx, entering(session, source), trial)
			if err := errors.Join(err, wellShaped(session.State())); err != nil {
				return err
			}
			if got.Failure != nil {
				return fmt.Errorf("the entry %q gave %v", entry, got)
			}
			output += got.Output
		}
		if output != want {
			return fmt.Errorf("the entries printed %q, want %q", output, want)
		}
	}
	return nil
}

func refusesEntry(ctx context.Context, session sdk.Session, trial Trial, invalid string) error {
	if invalid == "" {
		return nil
	}
	before, entry := fmt.Sprint(session.State()), sdk.Source{Name: "entry", Text: invalid}
	got, err := Observe(ctx, entering(session, entry), trial)
	if err != nil {
		return err
	}
	if err := pointsAtFault(got.Failure, sdk.SyntaxError, entry); err != nil {
		return fmt.Errorf("an invalid entry: %w", err)
	}
	if got.Output != "" || fmt.Sprint(session.State()) != before {
		return errors.New("an invalid entry has printed something, or changed the state")
	}
	return nil
}

// analysesEntry holds that an [sdk.EntryAnalyser] can follow the typing of an entry, and changes nothing by that.
func analysesEntry(ctx context.Context, session sdk.Session, entry sdk.Source) error {
	analyser, ok := session.(sdk.EntryAnalyser)
	if !ok {
		return nil
	}
	before := fmt.Sprint(session.State())
	if err := Analysed(ctx, entryAnalyser{analyser}, sdk.Program{Source: entry}); err != nil {
		return fmt.Errorf("the entry %q: %w", entry.Text, err)
	}
	if fmt.Sprint(session.State()) != before {
		return errors.New("the analysis of an entry has changed the state")
	}
	return nil
}

type entryAnalyser struct{ sdk.EntryAnalyser }

func (a entryAnalyser) Analyse(ctx context.Context, program sdk.Program) (sdk.Analysis, error) {
	return a.AnalyseEntry(ctx, program.Source)
}

// TakesArguments holds that an [sdk.ArgumentTaker] gives an entry the trial's arguments as a session that was opened
// with them does, unless it refuses them.
func TakesArguments(ctx context.Context, language sdk.Interactive, trial Trial) error {
	bare := trial
	bare.Args = nil
	session, err := openSession(language, bare)
	taker, ok := session.(sdk.ArgumentTaker)
	if err != nil || !ok {
		return err
	}
	got, err := Observe(ctx, func(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
		return sdk.Stats{}, taker.EnterWith(ctx, trial.Program.Source, env.Args, env.Input, env.Output)
	}, trial)
	if err != nil || got.Is(sdk.UsageError) {
		return err
	}
	if session, err = openSession(language, trial); err != nil {
		return err
	}
	want, err := Observe(ctx, entering(session, trial.Program.Source), trial)
	if err == nil && !got.endsLike(want) {
		return fmt.Errorf("an entry with arguments gave %v\nand in a session with them %v", got, want)
	}
	return err
}

// SurvivesInterrupt holds that an entry which never ends, the trial's, can be stopped, and that the session then takes
// the next one.
func SurvivesInterrupt(ctx context.Context, language sdk.Interactive, trial Trial, next string) error {
	session, err := openSession(language, trial)
	if err != nil {
		return err
	}
	if err := ContextEndsIt(ctx, entering(session, trial.Program.Source), trial); err != nil {
		return err
	}
	if err := wellShaped(session.State()); err != nil {
		return err
	}
	got, err := Observe(ctx, entering(session, sdk.Source{Name: "entry", Text: next}), trial)
	if err == nil && got.Is(sdk.Stopped) {
		return fmt.Errorf("the entry after an interrupted one gave %v", got)
	}
	return err
}
