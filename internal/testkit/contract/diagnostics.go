package contract

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

// Placed holds that each diagnostic lies inside one of the sources, and shows the text that is there. Only a
// note may have no line.
func Placed(diagnostics []sdk.Diagnostic, sources ...sdk.Source) error {
	for _, d := range diagnostics {
		isPlaceless := d.Position.Line == 0 && d.Severity == sdk.SeverityNote
		if !isPlaceless && !slices.ContainsFunc(sources, func(source sdk.Source) bool { return liesIn(d.Position, source) }) {
			return fmt.Errorf("%q has no position inside the source", d)
		}
	}
	return nil
}

func liesIn(at sdk.Position, source sdk.Source) bool {
	lines := strings.Split(source.Text, "\n")
	if at.File != source.Name || at.Line < 1 || at.Line > len(lines) {
		return false
	}
	line := lines[at.Line-1]
	return at.Column >= 1 && at.Column <= utf8.RuneCountInString(line)+1 && strings.Contains(line, at.Excerpt)
}

// located is [Placed] for a language that may draw the line in its own way, as one with invisible characters has to.
func located(d sdk.Diagnostic, source sdk.Source) error {
	d.Position.Excerpt = ""
	return Placed([]sdk.Diagnostic{d}, source)
}

// wellFormed holds diagnostics to the wording of [sdk.Diagnostic], and those that have a column in the
// program's own file to that file. One may also concern a whole line or file, or an included one.
func wellFormed(diagnostics []sdk.Diagnostic, source sdk.Source) error {
	for _, d := range diagnostics {
		if d.Message == "" || strings.HasSuffix(d.Message, ".") && !strings.HasSuffix(d.Message, "..") {
			return fmt.Errorf("%q must have a message, with no full stop", d)
		}
		if d.Position.File == source.Name && d.Position.Column != 0 {
			if err := located(d, source); err != nil {
				return err
			}
		}
	}
	return nil
}

// pointsAtFault holds that an error is of a kind, and tells where in the source it is.
func pointsAtFault(failure *sdk.Error, kind sdk.Kind, source sdk.Source) error {
	if failure == nil || failure.Kind != kind || len(failure.Diagnostics) == 0 {
		return fmt.Errorf("got %s\nwant one of kind %s, with a diagnostic", describe(failure), kindNames[kind])
	}
	if err := located(failure.Diagnostics[0], source); err != nil {
		return err
	}
	return wellFormed(failure.Diagnostics, source)
}

// Accepted holds that a check finds no error in a program.
func Accepted(ctx context.Context, language sdk.Language, program sdk.Program) error {
	warnings, err := language.Check(ctx, program)
	if err != nil {
		return fmt.Errorf("the check refuses the program: %w", err)
	}
	if slices.ContainsFunc(warnings, func(d sdk.Diagnostic) bool { return d.Severity == sdk.SeverityError }) {
		return fmt.Errorf("the check's warnings %v must have SeverityWarning or SeverityNote", warnings)
	}
	return wellFormed(warnings, program.Source)
}

// whenCut tests some beginnings of a program. A parser meets the end of those in every state.
func whenCut(program sdk.Program, test func(sdk.Program) error) error {
	const cuts = 64
	text := program.Source.Text
	for end := 0; end < len(text); end += len(text)/cuts + 1 {
		program.Source.Text = strings.ToValidUTF8(text[:end], "")
		if err := Safely(func() error { return test(program) }); err != nil {
			return fmt.Errorf("of the program's first %d bytes: %w", end, err)
		}
	}
	return nil
}

// CheckedWhenCut holds that a beginning of a program, right or wrong, causes no panic and no misplaced diagnostic.
func CheckedWhenCut(ctx context.Context, language sdk.Language, program sdk.Program) error {
	return whenCut(program, func(program sdk.Program) error {
		diagnostics, err := language.Check(ctx, program)
		if failure := failureOf(err); failure != nil {
			if failure.Kind != sdk.SyntaxError {
				return fmt.Errorf("got %s\nwant none, or one of kind SyntaxError", describe(failure))
			}
			diagnostics = slices.Concat(diagnostics, failure.Diagnostics)
		}
		return wellFormed(diagnostics, program.Source)
	})
}

// Refused holds that a program with a syntax error gets the same error from a check and from each runner, before
// any of it runs. The host does not check a program before it runs it.
func Refused(ctx context.Context, language sdk.Language, run Runner, trial Trial) error {
	_, err := language.Check(ctx, trial.Program)
	want := Outcome{Failure: failureOf(err)}
	if err := pointsAtFault(want.Failure, sdk.SyntaxError, trial.Program.Source); err != nil {
		return fmt.Errorf("the check: %w", err)
	}
	got, err := Observe(ctx, run, trial)
	if err == nil && !got.endsLike(want) {
		return fmt.Errorf("got %v\nwant no output and, as from the check, %s", got, describe(want.Failure))
	}
	return err
}

// Fails holds that a program which prints and then goes wrong loses no output, and that its error has a position.
func Fails(ctx context.Context, run Runner, trial Trial) error {
	got, err := Observe(ctx, run, trial)
	if err != nil {
		return err
	}
	if err := pointsAtFault(got.Failure, sdk.RuntimeError, trial.Program.Source); err != nil {
		return err
	}
	if got.Output == "" {
		return errors.New("what the program printed before its error has not arrived")
	}
	return nil
}
