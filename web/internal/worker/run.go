package worker

import (
	"context"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/esorun/esorun/sdk"
)

// Expander is a language with a preprocessor, whose result the page can show.
type Expander interface {
	Expand(ctx context.Context, program sdk.Program) (string, error)
}

// maxExpansionBytes is as much of an expansion as the page gets. A few macros can make 64 MiB.
const maxExpansionBytes = 64 << 10

type expansion struct {
	Text    string `json:"text"`
	Omitted int    `json:"omitted"` // bytes after Text
}

func (w *Worker) expand(c call) (*expansion, error) {
	language, program, err := w.load(c.Program)
	if err != nil {
		return nil, err
	}
	expander, ok := language.(Expander)
	if !ok {
		return nil, usageErrorf("%s has no preprocessor", c.Program.Language)
	}
	text, err := expander.Expand(c.ctx, program)
	if err != nil {
		return nil, err
	}
	shown := min(len(text), maxExpansionBytes)
	return &expansion{Text: text[:shown], Omitted: len(text) - shown}, nil
}

type ran struct {
	Steps     int64        `json:"steps"`
	CompileMs float64      `json:"compileMs"`
	RunMs     float64      `json:"runMs"`
	Memory    int64        `json:"memory"`
	Notes     []diagnostic `json:"notes"`
}

// run returns the statistics of a run that fails, too.
func (w *Worker) run(c call) (*ran, error) {
	language, program, err := w.load(c.Program)
	if err != nil {
		return nil, err
	}
	env, err := c.env()
	if err != nil {
		return nil, err
	}
	var notes notebook
	program.Warn, env.Output = notes.add, w.output()
	stats, err := language.Run(c.ctx, program, env)
	return &ran{
		Steps: stats.Steps, CompileMs: milliseconds(stats.CompileTime), RunMs: milliseconds(stats.RunTime),
		Memory: stats.PeakMemory, Notes: diagnosticsOf(notes),
	}, err
}

func (r request) env() (sdk.Env, error) {
	args, err := shellquote.Split(r.Arguments)
	if err != nil {
		return sdk.Env{}, usageErrorf("bad arguments: %s", strings.ToLower(err.Error()))
	}
	return sdk.Env{Args: args, Input: strings.NewReader(r.Input), Limits: r.Limits.ofRun()}, nil
}

func milliseconds(duration time.Duration) float64 { return duration.Seconds() * 1000 }

// notebook keeps the first notes of a run, such as Brainfuck's pictures of its tape.
type notebook []sdk.Diagnostic

func (n *notebook) add(note sdk.Diagnostic) {
	if len(*n) < sdk.MaxDiagnostics {
		*n = append(*n, note)
	}
}
