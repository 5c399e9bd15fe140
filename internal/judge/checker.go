package judge

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/esorun/esorun/sdk"
)

const (
	// checkerTimeout ends a checker that hangs.
	checkerTimeout = time.Minute

	// maxCommentBytes is how much is kept of what a checker prints.
	maxCommentBytes = 2 << 10
)

// Checker is a program of the user's that decides, in the manner of Mike Mirzayanov's testlib. It is given the paths
// of the input, the output and the answer, and answers with its exit code.
type Checker struct {
	words   []string
	timeout time.Duration
}

// NewChecker splits a command into words as a POSIX shell would, without expanding anything.
func NewChecker(command string) (Checker, error) {
	words, err := shellquote.Split(command)
	switch {
	case err != nil:
		return Checker{}, usageErrorf("--checker: %s", strings.ToLower(err.Error()))
	case len(words) == 0:
		return Checker{}, usageErrorf("--checker needs a command")
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return Checker{}, usageErrorf("cannot run the checker: %w", err).WithHint("a program in the working directory is ./NAME")
	}
	return Checker{words: words, timeout: checkerTimeout}, nil
}

func (c Checker) assess(ctx context.Context, e evidence) finding {
	output, err := os.CreateTemp("", "esorun-output-")
	if err == nil {
		defer os.Remove(output.Name())
		_, err = io.Copy(output, fromStart(e.output))
		err = errors.Join(err, output.Close())
	}
	if err != nil {
		return judgeErrorf("cannot store the output for the checker: %v", err)
	}

	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	state, comment, err := c.run(ctx, asOperand(cmp.Or(e.inputFile, os.DevNull)), asOperand(output.Name()), asOperand(e.answerFile))
	var f finding
	switch code := state.ExitCode(); {
	case code == 0:
		return finding{verdict: Accepted}
	case ctx.Err() != nil:
		f = judgeErrorf("the checker did not end within %v", c.timeout)
	case state == nil:
		f = judgeErrorf("cannot run the checker: %v", err)
	case code == 1 || code == 2: // testlib's wrong answer and presentation error
		f = finding{verdict: WrongAnswer, diagnostics: []sdk.Diagnostic{{Position: sdk.Position{File: e.answerFile}, Message: "the checker rejects the output"}}}
	default:
		f = judgeErrorf("the checker failed (%v)", state)
	}
	if comment != "" {
		f.diagnostics = append(f.diagnostics, sdk.Diagnostic{Severity: sdk.SeverityNote, Message: "the checker says: " + comment})
	}
	return f
}

// run runs the checker, and ends whatever that has started. The state is nil if it could not start.
func (c Checker) run(ctx context.Context, files ...string) (state *os.ProcessState, comment string, err error) {
	printed := &firstBytes{room: maxCommentBytes}
	command := exec.CommandContext(ctx, c.words[0], slices.Concat(c.words[1:], files)...)
	command.Stdout, command.Stderr = printed, printed
	command.WaitDelay = time.Second // A process that it has left behind may hold the pipe open.
	err = runInGroup(command)
	return command.ProcessState, strings.TrimSpace(string(printed.kept)), err
}

// asOperand keeps a path from being taken for a flag.
func asOperand(path string) string {
	if strings.HasPrefix(path, "-") {
		return "." + string(filepath.Separator) + path
	}
	return path
}

// firstBytes keeps the start of what is written to it.
type firstBytes struct {
	kept []byte
	room int
}

func (f *firstBytes) Write(text []byte) (int, error) {
	f.kept = append(f.kept, text[:min(len(text), f.room-len(f.kept))]...)
	return len(text), nil
}
