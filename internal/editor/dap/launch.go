package dap

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/go-dap"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// launchArguments are the attributes of a launch configuration. They count as a command line does.
type launchArguments struct {
	Program     string                     `json:"program"`
	Args        []string                   `json:"args"`
	Input       string                     `json:"input"`
	Cwd         string                     `json:"cwd"`
	Language    string                     `json:"language"`
	Options     map[string]json.RawMessage `json:"options"`
	StopOnEntry bool                       `json:"stopOnEntry"`
	NoDebug     bool                       `json:"noDebug"`
}

// launched is a program that has been read.
type launched struct {
	launchArguments
	host       *host.Host
	source     sdk.Source
	input      *os.File // nil if it is typed in the console
	hasStarted bool
	hasEnded   bool
}

func (s *server) launch(arguments launchArguments) (none, error) {
	if s.launched != nil {
		return none{}, errors.New("a program has been launched already")
	}
	l, err := timelimit.Await(s.ctx, func() (*launched, error) { return s.read(arguments) })
	if err == nil && !l.NoDebug {
		s.session, err = l.host.StartDebugger(s.ctx, debug.Launch{Source: l.source, Args: l.Args, Input: l.inputOr(nil)})
		l.closeInput()
	}
	if err != nil {
		s.console.showFailure(err)
		return none{}, err
	}
	if s.session != nil && l.input == nil && s.session.CheckLiveInput() != nil {
		s.console.remark(`This plugin takes no typed input, so the program reads only the file that "input" names.`)
	}
	s.launched, s.afterReply = l, func() { emit(s.out, "initialized", none{}) }
	return none{}, nil
}

func (s *server) read(arguments launchArguments) (l *launched, err error) {
	if arguments.Program == "" {
		return nil, errors.New(`the launch needs "program", the path of a file`)
	}
	if arguments.Cwd != "" {
		if err := os.Chdir(arguments.Cwd); err != nil {
			return nil, fmt.Errorf("cannot enter %s: %w", arguments.Cwd, textfile.Reason(err))
		}
	}
	request := s.defaults
	if request.File, err = filepath.Abs(arguments.Program); err != nil { // So all positions have the paths that the editor uses.
		return nil, err
	}
	if arguments.Language != "" {
		request.Language = arguments.Language
	}
	request.Options = slices.Concat(request.Options, overridesOf(arguments.Options))
	request.Notify = func(note sdk.Diagnostic) { s.console.show([]sdk.Diagnostic{note}) }

	l = &launched{launchArguments: arguments}
	if l.host, err = host.New(s.builtins, request); err != nil {
		return nil, err
	}
	file, err := open(request.File)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if l.source, err = sdk.ReadSource(request.File, file); err == nil && l.Input != "" {
		l.input, err = open(l.Input)
	}
	return l, err
}

func open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, textfile.Reason(err))
	}
	return file, nil
}

// overridesOf spells each option as -o would. The host checks them.
func overridesOf(options map[string]json.RawMessage) (overrides []host.Override) {
	for _, name := range slices.Sorted(maps.Keys(options)) {
		override, value := host.Override{Key: name, Flag: "options." + name}, options[name]
		var items []string
		if json.Unmarshal(value, &items) != nil && json.Unmarshal(value, &override.Value) != nil {
			override.Value = string(value) // a number or a flag
		}
		overrides = append(overrides, override) // For a list, this empties it.
		for _, item := range items {
			overrides = append(overrides, host.Override{Key: name, Value: item, Add: true, Flag: override.Flag})
		}
	}
	return overrides
}

func (l *launched) inputOr(typed io.Reader) io.Reader {
	if l.input == nil {
		return typed
	}
	return l.input
}

func (l *launched) closeInput() {
	if l.input != nil {
		l.input.Close()
	}
}

// configurationDone starts the program, now that its breakpoints are set.
func (s *server) configurationDone(none) (none, error) {
	l := s.launched
	switch {
	case l == nil || l.hasEnded:
		return none{}, errNoProgram
	case l.hasStarted:
		return none{}, errors.New("the program has been started already")
	case l.NoDebug:
		l.hasStarted, s.afterReply = true, s.runWithoutDebugging
		return none{}, nil
	}
	first := s.session.Current()
	breakpoint, err := s.session.BreakpointHere(s.ctx)
	if err != nil {
		return none{}, err
	}
	if breakpoint != 0 {
		first.Reason, first.Breakpoint = debug.AtBreakpoint, breakpoint
	}
	l.hasStarted, s.afterReply = true, func() {
		emit(s.out, "thread", dap.ThreadEventBody{Reason: "started", ThreadId: threadID}) // Without it, Helix has no thread to move.
		if l.StopOnEntry || first.Reason != debug.AtEntry {
			s.report(result{event: first})
		} else {
			s.move(debug.Continue, false)
		}
	}
	return none{}, nil
}

// runWithoutDebugging makes a plain run, at full speed.
func (s *server) runWithoutDebugging() {
	l := s.launched
	s.start(debug.Continue, func(ctx context.Context) result {
		defer l.closeInput()
		_, err := l.host.Run(ctx, l.source, l.Args, l.inputOr(s.console.input(ctx)), s.console.output())
		return result{event: debug.Event{Reason: debug.Ended, Pause: debug.Pause{Ended: true, Failure: err}}}
	})
}

// endProgram stops any move, and ends the plugin.
func (s *server) endProgram() {
	if s.running != nil {
		s.interrupt()
	}
	if s.session != nil {
		s.session.Close()
		s.session = nil
	}
}

// exit tells the editor that the program has come to its end.
func (s *server) exit(failure error) {
	s.console.flush()
	code := 0
	if failure != nil {
		code = host.ExitCode(failure)
	}
	emit(s.out, "exited", dap.ExitedEventBody{ExitCode: code})
	s.terminate(nil)
}

// terminate ends the program wherever it is. The cause may be nil.
func (s *server) terminate(cause error) {
	s.endProgram()
	s.console.showFailure(cause)
	if s.launched != nil && !s.launched.hasEnded {
		s.launched.hasEnded = true
		emit(s.out, "terminated", none{})
	}
}

func (s *server) terminateRequest(none) (none, error) {
	s.afterReply = func() { s.terminate(nil) }
	return none{}, nil
}

func (s *server) disconnect(none) (none, error) {
	s.endProgram()
	s.hasLeft = true
	return none{}, nil
}
