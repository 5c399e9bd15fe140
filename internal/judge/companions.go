package judge

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// maxFileBytes bounds each companion, since it is held in memory.
const maxFileBytes = 64 << 20

var errIrregular = errors.New("it is not a regular file")

// companions is what the files beside a program hold.
type companions struct {
	words          []string
	input, output  []byte
	inputFile      string // empty if there is none
	hasExpectation bool
	warnings       []sdk.Diagnostic
}

func (t Test) readCompanions(guard *answerGuard) (read companions, err error) {
	for _, path := range []string{t.companion(inputExtension), t.argsFile(), t.Program} {
		if err := guard.vetOwn(path); err != nil {
			return read, unreadable(path, err)
		}
	}
	if read.output, read.hasExpectation, err = readOptional(t.outputFile()); err != nil {
		return read, err
	}
	input, hasInput, err := readOptional(t.companion(inputExtension))
	if err != nil {
		return read, err
	}
	if hasInput {
		read.input, read.inputFile = input, t.companion(inputExtension)
	}
	args, _, err := readOptional(t.argsFile())
	if err != nil {
		return read, err
	}
	source, err := sdk.ReadSource(t.argsFile(), bytes.NewReader(args))
	if err != nil {
		return read, unreadable(t.argsFile(), textfile.ErrTooLarge) // Bytes in memory can fail in no other way.
	}
	read.warnings = source.Warnings()
	if read.words, err = shellquote.Split(source.Shebang + source.Text); err != nil {
		return read, sdk.Errorf(sdk.UsageError, sdk.Position{File: t.argsFile()}, "%s", strings.ToLower(err.Error()))
	}
	return read, nil
}

func readOptional(path string) (content []byte, exists bool, err error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, false, nil
	}
	if content, err = readConfined(path); err != nil {
		return nil, true, unreadable(path, err)
	}
	return content, true, nil
}

// readConfined follows no link out of the file's folder. A stranger's test could otherwise show any file of
// the user's in its diff.
func readConfined(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errIrregular // Opening a named pipe would block.
	}
	file, err := os.OpenInRoot(filepath.Dir(path), filepath.Base(path))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if len(content) > maxFileBytes {
		return nil, errors.New("it is larger than 64 MiB")
	}
	return content, err
}

// writeExpectation replaces the file in one step, so that an interruption leaves the old one whole.
func (t Test) writeExpectation(output []byte) error {
	draft := filepath.Join(filepath.Dir(t.Program), ".esorun-"+rand.Text())
	err := os.WriteFile(draft, output, 0o666)
	if err == nil {
		err = os.Rename(draft, t.outputFile())
	}
	if err != nil {
		_ = os.Remove(draft) // It may not exist.
		return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot write %s: %w", t.outputFile(), textfile.Reason(err))
	}
	return nil
}
