package worker

import (
	"maps"
	"unicode/utf16"

	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/sdk"
)

// document is one version of the editor's text, analysed.
type document struct {
	*query.Document
	of       program
	language sdk.Language
	program  sdk.Program
	shebang  int // how many UTF-16 code units the editor has before the source's text
}

// span is a piece of the editor's text, in UTF-16 code units.
type span struct {
	From int `json:"from"`
	To   int `json:"to"`
}

func (d *document) spanOf(s sdk.Span) span {
	return span{From: d.shebang + d.Lines(0).Units(s.Start), To: d.shebang + d.Lines(0).Units(s.End)}
}

func (d *document) offsetOf(units int) int { return d.Lines(0).OffsetOfUnits(max(units-d.shebang, 0)) }

// analyse keeps its last answer, since several questions follow each change.
func (w *Worker) analyse(c call) (*document, error) {
	if d, p := w.document, c.Program; d != nil && d.of.Language == p.Language && d.of.Text == p.Text && maps.Equal(d.of.Options, p.Options) {
		return d, nil
	}
	language, program, err := w.load(c.Program)
	if err != nil {
		return nil, err
	}
	w.document = &document{
		Document: query.Analyse(c.ctx, language, program), of: c.Program, language: language, program: program,
		shebang: len(utf16.Encode([]rune(program.Source.Shebang))),
	}
	return w.document, nil
}

type token struct {
	span
	Class string `json:"class"`
}

func (w *Worker) tokens(c call) (*[]token, error) {
	d, err := w.analyse(c)
	if err != nil {
		return nil, err
	}
	tokens := []token{}
	for _, t := range d.Tokens() {
		tokens = append(tokens, token{span: d.spanOf(t.Span), Class: t.Class.String()})
	}
	return &tokens, nil
}

type problem struct {
	span
	Severity string   `json:"severity"`
	Message  string   `json:"message"`
	Hint     string   `json:"hint,omitempty"`
	Notes    []string `json:"notes,omitempty"`
}

func (w *Worker) check(c call) (*[]problem, error) {
	d, err := w.analyse(c)
	if err != nil {
		return nil, err
	}
	warnings, err := d.language.Check(c.ctx, d.program)
	if err != nil && c.ctx.Err() != nil {
		return nil, err
	}
	problems := []problem{}
	for _, p := range d.Problems(warnings, err) {
		converted := problem{span: d.spanOf(p.Span), Severity: p.Severity.String(), Message: p.Message, Hint: p.Hint}
		for _, note := range p.Notes {
			converted.Notes = append(converted.Notes, note.Message)
		}
		problems = append(problems, converted)
	}
	return &problems, nil
}

type hover struct {
	span
	Signature string `json:"signature"`
	Help      string `json:"help"`
	Expansion string `json:"expansion"`
}

// hover has no result where there is nothing to say.
func (w *Worker) hover(c call) (*hover, error) {
	d, err := w.analyse(c)
	if err != nil {
		return nil, err
	}
	h, ok := d.Hover(d.offsetOf(c.Offset))
	if !ok {
		return nil, nil
	}
	return &hover{span: d.spanOf(h.Span), Signature: h.Signature, Help: h.Help, Expansion: h.Expansion}, nil
}

type completion struct {
	span             // what a symbol would replace
	Symbols []symbol `json:"symbols"`
}

type symbol struct {
	Name      string `json:"name"`
	Class     string `json:"class"`
	Signature string `json:"signature"`
	Help      string `json:"help"`
}

func (w *Worker) complete(c call) (*completion, error) {
	d, err := w.analyse(c)
	if err != nil {
		return nil, err
	}
	typed, symbols := d.Complete(d.offsetOf(c.Offset))
	offered := &completion{span: d.spanOf(typed), Symbols: []symbol{}}
	for _, s := range symbols {
		offered.Symbols = append(offered.Symbols, symbol{Name: s.Name, Class: s.Class.String(), Signature: s.Signature, Help: s.Help})
	}
	return offered, nil
}
