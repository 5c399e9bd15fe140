package main

import (
	"context"
	"os"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// reportFile is a file that a flag asks for beside the output.
type reportFile struct{ flag, path string }

// create opens the file before the work, which may be long.
func (r reportFile) create(ctx context.Context) (*os.File, error) {
	if r.path == stdinWord {
		return nil, usageErrorf("%s cannot write to standard output, which is in use", r.flag).WithHint("name a file instead of -")
	}
	file, err := timelimit.Await(ctx, func() (*os.File, error) { return os.Create(r.path) })
	if err != nil {
		return nil, r.unwritable(sdk.UsageError, err)
	}
	return file, nil
}

func (r reportFile) unwritable(kind sdk.Kind, err error) *sdk.Error {
	return sdk.Errorf(kind, sdk.Position{}, "cannot write %s: %w", r.path, textfile.Reason(err))
}
