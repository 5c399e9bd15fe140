// Package opp implements OPP, Gerson Kurz's Obfuscated Pre-Processor: conditions, macros and
// includes for any text. It knows nothing of the language it serves, not even its strings.
//
// [Process] works a line at a time. A line that starts with "##" is a directive, which opens or closes
// a conditional block, changes the table of macros or includes a file. Any other line is copied to the
// output with its macros expanded.
//
// Expansion rescans, as in C: the result of a macro is scanned for further macros. It uses a stack of
// frames in place of recursion. Unlike in C, a macro is not hidden within its own result, so limits on
// depth, output and work are what ends a runaway.
//
// The [Result] is the text with a source map, so that a language can report its errors in the text that
// the user wrote. docs/opp.md is the manual.
package opp

import (
	"context"
	"strings"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

// Options give [Process] its predefined macros and its access to the outside. The zero value gives no access to anything.
type Options struct {
	// Defines are macros defined beforehand, each NAME (as 1) or NAME=VALUE.
	Defines []string

	// LookupEnv, such as [os.LookupEnv], lets environment variables count as defined in conditions.
	LookupEnv func(name string) (string, bool)

	// Load, such as [sdk.Program.Load], reads an included file. Its error for a missing file must
	// match [io/fs.ErrNotExist].
	Load func(path string) (sdk.Source, error)

	// List, such as [sdk.Program.List], tells [Analyse] which paths to offer in an include.
	List func(folder string) []string

	// Earlier, if set, is the [Result.Macros] of a text that this one goes on from, as an entry of a REPL does.
	// It takes the place of Defines.
	Earlier *Macros
}

// Text that expands to nothing can still take for ever, so work is bounded apart from output. It is
// counted in bytes scanned, with a flat charge for each expansion and each include.
const (
	maxWork       = 8 * sdk.MaxSourceBytes
	expansionWork = 16
	includeWork   = 512
)

// processor is the state of one call of [Process].
type processor struct {
	ctx     context.Context
	options Options

	macros    macroTable
	undefined map[string]bool // by ##-, which also hides an environment variable of that name
	frames    []frame         // of the line being expanded

	loaded    map[string]sdk.Source // by path, so that each file is read once
	including map[inclusion]bool    // those in progress, to detect a cycle

	output   output
	random   uint32 // the state of the generator behind ##$
	work     int
	nextPoll int // the amount of work at which ctx is next consulted

	analyser *analyser // nil unless this is for [Analyse]
}

// Process preprocesses source. Its error is an [*sdk.Error].
func Process(ctx context.Context, source sdk.Source, options Options) (*Result, error) {
	p, err := newProcessor(ctx, options)
	if err != nil {
		return nil, err
	}
	top := &file{source: source}
	if err := p.processFile(top); err != nil {
		return nil, err
	}
	result := p.output.result(top)
	result.Macros = &Macros{table: p.macros, undefined: p.undefined, random: p.random}
	return result, nil
}

func newProcessor(ctx context.Context, options Options) (*processor, error) {
	p := &processor{
		ctx:       ctx,
		options:   options,
		macros:    newMacroTable(),
		undefined: map[string]bool{},
		loaded:    map[string]sdk.Source{},
		including: map[inclusion]bool{},
		random:    randomSeed,
	}
	if options.Earlier != nil {
		p.carryOver(options.Earlier)
		return p, nil
	}
	for _, define := range options.Defines {
		predefined, err := parseDefine(define)
		if err != nil {
			return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "cannot define %q: %w", define, err)
		}
		p.macros.define(predefined)
	}
	return p, nil
}

// line is a line of a file, or a part of one, without its line end.
type line struct {
	text   string
	start  location
	number int
}

// after returns the line without its first n bytes.
func (l line) after(n int) line {
	l.text = l.text[n:]
	l.start.offset += n
	return l
}

func (p *processor) processFile(f *file) error {
	var blocks blockStack
	current := line{start: location{file: f}}
	for text := range strings.Lines(f.source.Text) {
		var terminated bool
		current.text, terminated = strings.CutSuffix(text, "\n")
		current.number++

		var err error
		if p.analyser != nil {
			err = p.analyser.watchLine(current, terminated, &blocks)
		} else {
			err = p.processLine(current, terminated, &blocks)
		}
		if err != nil {
			return err
		}
		current.start.offset += len(text)
	}
	return blocks.checkClosed()
}

func (p *processor) processLine(l line, terminated bool, blocks *blockStack) error {
	if directive, ok := directiveOf(l); ok {
		return p.runDirective(directive, blocks)
	}
	if !blocks.active() {
		return nil
	}
	// An included file's last line must not run into the includer's next one.
	return p.expandLine(l, terminated || l.start.file.includedAt != nil)
}

// spend accounts for work, and fails when there was too much of it or the context has ended.
func (p *processor) spend(work int, at location, culprit string) error {
	p.work += work
	if p.work < p.nextPoll {
		return nil
	}
	if p.work > maxWork {
		return at.errorf(sdk.LimitReached, "expanding %s passes the preprocessor's limit of %d MiB of scanned text", culprit, maxWork>>20)
	}
	if err := timelimit.Check(p.ctx); err != nil {
		return at.errorf(sdk.Stopped, "stopped: %w", err)
	}
	p.nextPoll = p.work + 1<<16
	return nil
}
