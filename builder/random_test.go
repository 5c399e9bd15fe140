package builder_test

import (
	"io"
	"strings"
	"testing"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

const randomPrograms = 200

func (g *generator) build(b *builder.Builder, main statement) {
	p := g.declare(b)
	main.build(p)
	b.Halt()
	for i, routine := range g.routines {
		b.Place(p.routines[i])
		routine.build(p)
		b.Return()
	}
}

// outcome is the output of a run, and the column of its error or else 0.
type outcome struct {
	output string
	column int
}

func (g *generator) newModel() *model {
	return &model{shape: g.shape, memory: map[int64]int64{}, cells: map[int64]int64{}}
}

func (m *model) outcomeOf(s statement) (result outcome) {
	defer func() {
		result.output = m.output.String()
		if cause := recover(); cause == (failure{}) {
			result.column = m.current + 1
		} else if cause != nil {
			panic(cause)
		}
	}()
	m.output.Reset()
	s.run(m)
	return result
}

func observe(t *testing.T, run func(output io.Writer) error) outcome {
	t.Helper()
	var output strings.Builder
	err := run(&output)
	if err == nil {
		return outcome{output: output.String()}
	}
	if errorOf(t, err).Kind != sdk.RuntimeError {
		t.Fatal(err)
	}
	return outcome{output: output.String(), column: errorOf(t, err).Diagnostics[0].Position.Column}
}

func FuzzAgreesWithModel(f *testing.F) {
	langtest.Property(f, randomPrograms, func(t *testing.T, r langtest.Random) {
		g, statements := generate(r)
		main, m, source := sequence(statements...), g.newModel(), blank(g.statements)
		language, want := languageOf(func(b *builder.Builder) { g.build(b, main) }), m.outcomeOf(main)
		for _, engine := range langtest.Engines() {
			got := observe(t, func(output io.Writer) error {
				_, err := language.Run(t.Context(), source, sdk.Env{Engine: engine, Output: output})
				return err
			})
			if got != want {
				t.Fatalf("engine %d: got %+v, want %+v", engine, got, want)
			}
			checkEntries(t, g, statements, engine)
		}

		traceable, err := language.Prepare(t.Context(), source, sdk.Env{})
		if err != nil {
			t.Fatal(err)
		}
		steps := 0
		got := observe(t, func(output io.Writer) error {
			run, err := traceable.NewRun(nil, output)
			if err == nil {
				_, err = run.Run(t.Context(), func(sdk.Site, int) error { steps++; return nil })
			}
			return err
		})
		if got != want || steps != m.steps {
			t.Fatalf("stepped: got %+v in %d steps, want %+v in %d", got, steps, want, m.steps)
		}
	})
}

// checkEntries runs each statement as an entry of a REPL, up to the first that fails.
func checkEntries(t *testing.T, g *generator, statements []statement, engine sdk.Engine) {
	entry, m := sequence(), g.newModel()
	session, err := languageOf(func(b *builder.Builder) { g.build(b, entry) }).OpenSession(blank(g.statements), sdk.Env{Engine: engine})
	if err != nil {
		t.Fatal(err)
	}
	for i := range statements {
		entry, m.mark = statements[i], 0
		want := m.outcomeOf(entry)
		got := observe(t, func(output io.Writer) error {
			return session.Enter(t.Context(), blank(g.statements).Source, nil, output)
		})
		if got != want {
			t.Fatalf("engine %d, entry %d: got %+v, want %+v", engine, i, got, want)
		}
		if want.column != 0 {
			return
		}
	}
}

func TestRandomProgramsBothEndAndFail(t *testing.T) {
	failed := 0
	for seed := range uint64(randomPrograms) {
		if g, statements := generate(langtest.NewRandom(seed)); g.newModel().outcomeOf(sequence(statements...)).column != 0 {
			failed++
		}
	}
	if failed < randomPrograms/10 || failed > randomPrograms*3/4 {
		t.Errorf("%d of %d programs fail", failed, randomPrograms)
	}
}
