package host

import (
	"context"

	"github.com/esorun/esorun/sdk"
)

// InProcess does work on a program in this process, with the options of a language and under the
// timeout. It returns when ctx ends, the time is up or the process has grown far beyond the memory limit,
// even if work does not. If the request's language or file is a dialect of that language, its options apply too.
func (h *Host) InProcess(ctx context.Context, language sdk.Descriptor, source sdk.Source, work func(context.Context, sdk.Program) error) error {
	if h.request.RequireConfinement {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "this work is done in esorun's own process, which is not confined (--require-confinement)")
	}
	chosen, builtin := h.choice()
	if chosen.language == "" && builtin == "" {
		chosen, _ = h.dialectNamedLike(extensionsOf(h.request.File))
	}
	if chosen.language != language.Name {
		chosen = lineage{language: language.Name}
	}
	program, err := h.program(chosen, language, source)
	if err != nil {
		return err
	}
	program.Warn = h.request.Notify
	return h.withRemainingTimeout(ctx, func(ctx context.Context) error {
		h.notify(warningsOf(source, language))
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		result, outgrown := make(chan error, 1), h.ceiling().WatchGrowth(ctx)
		go func() { result <- work(ctx, program) }()
		select {
		case err := <-result:
			return asFailure(ctx, err)
		case <-outgrown:
			return h.ceiling().Failure()
		case <-ctx.Done():
			return stopped(ctx)
		}
	})
}
