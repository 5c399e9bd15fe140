package session

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/lint"
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

const maxWarnings = 100

// Check compiles an entry without running it, and warns of what is likely to fail or to give a wrong result.
func (s *Session) Check(ctx context.Context, entry sdk.Source) (warnings []sdk.Diagnostic, err error) {
	warn := func(at sdk.Position, failure *fault.Fault) {
		warning := failure.At(at).Diagnostics[0]
		warning.Severity = sdk.SeverityWarning
		warnings = append(warnings, warning)
		s.machine.Poll()
	}
	err = s.inspect(ctx, entry, func(modules []*scope.Module) {
		program := s.compiler.Program
		for address, in := range program.Code {
			if word := program.Words[address]; in.Op == code.Unknown && len(warnings) < maxWarnings {
				warn(word.Position(), word.Scope.Unknown(word.Text))
			}
		}
		for _, module := range modules {
			for _, offset := range module.IdleEscapes[:min(len(module.IdleEscapes), maxWarnings-len(warnings))] {
				warn(module.Source.Position(offset), fault.Runtime("this backslash has no effect").
					WithHint(`to keep it, as a pattern such as \d needs, write \\`))
			}
			lint.Check(s.machine.Meter, module, program.Builtins, func(word *scope.Word, slip *fault.Fault) {
				if len(warnings) < maxWarnings {
					warn(word.Position(), slip)
				}
			})
		}
	})
	slices.SortStableFunc(warnings, func(a, b sdk.Diagnostic) int {
		p, q := a.Position, b.Position
		return cmp.Or(strings.Compare(p.File, q.File), p.Line-q.Line, p.Column-q.Column)
	})
	return warnings, err
}

// Listing compiles an entry without running it, and returns the session's code as text.
func (s *Session) Listing(ctx context.Context, entry sdk.Source) (listing string, err error) {
	err = s.inspect(ctx, entry, func([]*scope.Module) { listing = s.compiler.Program.Listing(s.machine.Meter, s.describe) })
	return listing, err
}

func (s *Session) inspect(ctx context.Context, entry sdk.Source, look func([]*scope.Module)) error {
	s.library.World = world.NewSystem(ctx, sdk.Env{}, world.Permissions{})
	return asError(s.watched(ctx, func() *sdk.Error {
		modules, err := s.compile(entry)
		if err == nil {
			look(modules)
		}
		return err
	}))
}

func (s *Session) describe(constant value.Value) string {
	switch constant.Kind() {
	case value.KindArray:
		return fmt.Sprint("an array of length ", constant.AsArray().Len())
	case value.KindObject:
		return fmt.Sprint("an object of length ", constant.AsObject().Len())
	case value.KindSymbol:
		return fmt.Sprintf("%q:", fault.Shorten(constant.AsString().Text()))
	case value.KindString:
		return fmt.Sprintf("%q", fault.Shorten(constant.AsString().Text()))
	}
	var text string
	json5.Encode(s.machine.Heap, constant, json5.Display, func(part string) { text += part })
	return text
}
