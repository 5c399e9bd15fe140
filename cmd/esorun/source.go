package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

const (
	inlineFlag = "eval"
	stdinWord  = "-"
)

// programFlags are the flags of a command that takes a program.
type programFlags struct {
	*settingFlags
	command *cobra.Command
	inline  string
}

func addProgramFlags(command *cobra.Command) *programFlags {
	p := &programFlags{command: command}
	command.Flags().StringVarP(&p.inline, inlineFlag, "e", "", "the program's `CODE`, instead of a file")
	p.settingFlags = addSettingFlags(command)
	return p
}

// program is a source, with the host that is set up for it.
type program struct {
	*host.Host
	source sdk.Source
}

// readProgram reads the program that -e or else the first argument gives, and returns the arguments after it.
func (p *programFlags) readProgram(ctx context.Context, args []string) (loaded program, rest []string, err error) {
	var file string
	var read func() (sdk.Source, error)
	switch {
	case p.command.Flags().Changed(inlineFlag):
		read = func() (sdk.Source, error) { return sdk.ReadSource("<inline>", strings.NewReader(p.inline)) }
	case len(args) == 0:
		return loaded, nil, usageErrorf("no program given").WithHint("name a file, or - for standard input, or give the code with -e")
	case args[0] == stdinWord:
		read = func() (sdk.Source, error) { return sdk.ReadSource("<stdin>", os.Stdin) }
		args = args[1:]
	default:
		args = recognisePathArgument(&p.request, args)
		file, args = args[0], args[1:]
		read = func() (sdk.Source, error) { return p.readFile(file) }
	}
	p.request.Since = time.Now()
	if loaded.Host, err = p.hostFor(ctx, file); err != nil {
		return loaded, nil, err
	}
	*timeLimit(ctx) = timelimit.Limit{Since: p.request.Since, Timeout: loaded.Timeout()}
	loaded.source, err = readInTime(ctx, read)
	return loaded, args, err
}

// readInTime reads a program, which may come through a pipe, under the time limit.
func readInTime(ctx context.Context, read func() (sdk.Source, error)) (sdk.Source, error) {
	timed, cancel := timeLimit(ctx).Bound(ctx)
	defer cancel()
	source, err := timelimit.Await(timed, read)
	if errors.Is(err, timelimit.ErrReached) {
		return source, timeLimit(ctx).Failure(sdk.Position{}).WithHint("the program itself had not yet arrived in full")
	}
	return source, err
}

// readSoleProgram is readProgram for a command that has no use for further arguments.
func (p *programFlags) readSoleProgram(ctx context.Context, args []string) (program, error) {
	loaded, rest, err := p.readProgram(ctx, args)
	if err == nil && len(rest) > 0 {
		err = usageErrorf("%s takes one program, so %q is one argument too many", p.command.Name(), rest[0])
	}
	return loaded, err
}

func (p *programFlags) readFile(path string) (sdk.Source, error) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		return sdk.ReadSource(path, file)
	}
	if path == "" {
		return sdk.Source{}, usageErrorf("the name of the program's file is empty")
	}
	failure := usageErrorf("cannot read %s: %w", path, textfile.Reason(err))
	if strings.Contains(path, "=") && errors.Is(err, fs.ErrNotExist) {
		failure.WithHint("an option follows -o; only a run of BrainFuckJ takes KEY=VALUE, with its program as path=FILE")
	}
	var commands []string
	for _, command := range p.command.Commands() {
		commands = append(commands, command.Name())
	}
	if nearest, found := suggest.Nearest(path, commands); found && errors.Is(err, fs.ErrNotExist) && !strings.Contains(path, ".") {
		failure.WithHint(`did you mean the command "` + nearest + `"?`)
	}
	return sdk.Source{}, failure
}
