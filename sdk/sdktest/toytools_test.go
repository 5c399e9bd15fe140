package sdktest

// This file has the toy's optional interfaces.

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/esorun/esorun/sdk"
)

func (t *toy) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	return &toySession{toyMachine: toyMachine{toy: t, program: program, env: env}}, nil
}

type toySession struct {
	toyMachine
	stopped error
}

func (s *toySession) Greeting() sdk.Greeting { return sdk.Greeting{} }

func (s *toySession) Enter(ctx context.Context, entry sdk.Source, input io.Reader, output io.Writer) error {
	if s.has("forgets an earlier entry") {
		s.number = 0
	}
	if err := s.parse(entry); err != nil {
		if s.has("changes state in an invalid entry") {
			s.number++
		}
		return err
	}
	if s.stopped != nil && s.has("stays stopped after an interrupt") {
		return s.stopped
	}
	s.program.Source, s.env.Input, s.env.Output = entry, input, output
	_, err := s.Run(ctx, nil)
	s.stopped = ctx.Err()
	return err
}

// toyProgram is a program that is compiled, or ready for stepping.
type toyProgram struct {
	*toy
	program sdk.Program
	env     sdk.Env
	ctx     context.Context // of Compile

	running  sync.RWMutex
	isClosed atomic.Bool
	uses     atomic.Int64
}

func (t *toy) Compile(ctx context.Context, program sdk.Program, _ sdk.Engine) (sdk.Compiled, error) {
	return &toyProgram{toy: t, program: program, ctx: ctx}, t.parse(program.Source)
}

func (p *toyProgram) Run(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
	p.running.RLock()
	defer p.running.RUnlock()
	if p.isClosed.Load() && !p.has("runs after Close") {
		return sdk.Stats{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "closed")
	}
	m := &toyMachine{toy: p.toy, program: p.program, env: env}
	if p.has("keeps the context of Compile") {
		ctx = p.ctx
	}
	if p.has("keeps state in a compiled program") {
		m.number = p.uses.Add(1) / 5
	}
	return m.Run(ctx, nil)
}

func (p *toyProgram) Close() {
	if !p.has("closes during a run") {
		p.running.Lock()
		defer p.running.Unlock()
	}
	p.isClosed.Store(true)
}

func (t *toy) Prepare(_ context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	return &toyProgram{toy: t, program: program, env: env}, t.parse(program.Source)
}

func (p *toyProgram) Sites() iter.Seq[sdk.Site] {
	var sites []sdk.Site
	for offset := range len(p.program.Source.Text) {
		if offset != 1 || !p.has("leaves out a site") {
			sites = append(sites, sdk.Site(offset))
		}
	}
	return slices.Values(sites)
}

func (p *toyProgram) Instruction(site sdk.Site) sdk.Instruction {
	in := sdk.Instruction{Source: p.program.Source, Offset: int(site), Text: p.program.Source.Text[site : site+1]}
	switch p.flaw {
	case "has an invisible instruction":
		in.Text = "\t"
	case "has an instruction outside the source":
		in.Offset += 100
	}
	return in
}

func (p *toyProgram) Origin(sdk.Site) []sdk.Diagnostic { return nil }

func (p *toyProgram) NewRun(input io.Reader, output io.Writer) (sdk.TracedRun, error) {
	m := &toyMachine{toy: p.toy, program: p.program, env: p.env}
	m.env.Input, m.env.Output = input, output
	if p.has("steps to another result") || p.uses.Add(1) > 1 && p.has("replays differently") {
		m.number = 1
	}
	return &toyRun{toyMachine: m}, nil
}

func (t *toy) Disassemble(_ context.Context, program sdk.Program, optimised bool) (string, error) {
	if optimised && t.has("has an empty listing") {
		return "", nil
	}
	return program.Source.Text, nil
}

func (t *toy) Recognise(sdk.Source) bool { return true }

func (t *toy) ExplainRecognition(sdk.Source) string {
	if t.has("explains nothing") {
		return ""
	}
	return "it is a toy"
}

func (t *toy) Analyse(_ context.Context, program sdk.Program) (sdk.Analysis, error) {
	all := sdk.Token{Span: sdk.Span{End: len(program.Source.Text)}}
	switch t.flaw {
	case "analyses only what is right":
		return sdk.Analysis{}, t.parse(program.Source)
	case "has tokens that overlap":
		return sdk.Analysis{Tokens: []sdk.Token{all, all}}, nil
	case "has a token beyond the text":
		all.End++
	}
	return sdk.Analysis{Tokens: []sdk.Token{all}}, nil
}

func (s *toySession) EnterWith(ctx context.Context, entry sdk.Source, args []string, input io.Reader, output io.Writer) error {
	if !s.has("drops the arguments of an entry") {
		s.env.Args = args
	}
	return s.Enter(ctx, entry, input, output)
}

func (s *toySession) AnalyseEntry(ctx context.Context, entry sdk.Source) (sdk.Analysis, error) {
	if s.has("runs an entry to analyse it") {
		s.number++
	}
	return s.Analyse(ctx, sdk.Program{Source: entry})
}

func (p *toyProgram) Labels() iter.Seq2[string, sdk.Site] {
	return func(yield func(string, sdk.Site) bool) {
		if p.has("has a label at no site") {
			yield("start", -1)
		} else if p.program.Source.Text != "" {
			yield("start", 0)
		}
	}
}

func (p *toyProgram) Routine(sdk.Site) string { return "" }

// toyRun is a stepped run. It skips nothing, as any run may, unless that is its flaw.
type toyRun struct {
	*toyMachine
	site         sdk.Site
	steps, quiet int64 // it calls back from step quiet on
}

func (r *toyRun) Run(ctx context.Context, step sdk.StepFunc) (sdk.Stats, error) {
	earlierSteps := r.steps
	stats, err := r.toyMachine.Run(ctx, func(site sdk.Site, depth int) (err error) {
		if r.site = site; r.steps >= r.quiet {
			err = step(site, depth)
		}
		r.steps++
		return err
	})
	stats.Steps += earlierSteps
	return stats, err
}

func (r *toyRun) Steps() int64 { return r.steps }

func (r *toyRun) Skip(_ context.Context, stretch sdk.Stretch) {
	if r.has("skips too far") {
		r.quiet = stretch.Steps + 1
	}
}

type toyCheckpoint struct {
	site          sdk.Site
	steps, number int64
	read          int
}

func (toyCheckpoint) Bytes() int64 { return 32 }

func (r *toyRun) Checkpoint(int64) sdk.Checkpoint {
	return toyCheckpoint{site: r.site, steps: r.steps, number: r.number, read: r.read}
}

func (r *toyRun) Restore(checkpoint sdk.Checkpoint) {
	saved := checkpoint.(toyCheckpoint)
	r.start, r.steps = int(saved.site), saved.steps
	_, _ = io.CopyN(io.Discard, r.env.Input, int64(saved.read)) // The input may have ended.
	if !r.has("restores too little") {
		r.number = saved.number
	}
}

func (r *toyRun) Examine(_ int, path string) (sdk.State, error) {
	if path != "" && r.has("cannot open what it offers") {
		return nil, errors.New("no such path")
	}
	return r.State(), nil
}

func (r *toyRun) Set(_ int, _, value string) error {
	number, err := strconv.ParseInt(value, 10, 64)
	if err != nil && r.has("sets what it refuses") {
		r.number = -1
	} else if err == nil && !r.has("sets nothing") {
		r.number = number
	}
	return err
}
