package langtest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/sdk"
)

// Converse gives entries to a new REPL on each engine, and fails the test unless they print want. An error is
// printed as its place and its message, in brackets. It returns the last session.
func Converse(t *testing.T, language sdk.Interactive, program sdk.Program, entries []sdk.Source, want string) (session sdk.Session) {
	t.Helper()
	for _, engine := range Engines() {
		var err error
		if session, err = language.OpenSession(program, sdk.Env{Engine: engine, Limits: sdk.Limits{MaxSteps: 10_000}}); err != nil {
			t.Fatal(err)
		}
		var printed strings.Builder
		for _, entry := range entries {
			failure, hasFailed := errors.AsType[*sdk.Error](session.Enter(t.Context(), entry, nil, &printed))
			switch {
			case hasFailed && failure.Unfinished:
				printed.WriteString("[unfinished]")
			case hasFailed:
				fmt.Fprintf(&printed, "[%v %s]", failure.Diagnostics[0].Position, failure.Diagnostics[0].Message)
			}
		}
		if got := strings.ReplaceAll(printed.String(), "\n", " "); got != want {
			t.Errorf("engine %d printed %q, want %q", engine, got, want)
		}
	}
	return session
}

// Typed returns entries named "<1>", "<2>" and so on.
func Typed(texts ...string) (entries []sdk.Source) {
	for i, text := range texts {
		entries = append(entries, sdk.Source{Name: fmt.Sprintf("<%d>", i+1), Text: text})
	}
	return entries
}

// WantCompletions fails the test unless a session offers just these names, in this order, at the end of a text.
func WantCompletions(t *testing.T, session sdk.Session, text string, want ...string) {
	t.Helper()
	entry := sdk.Source{Name: "<entry>", Text: text}
	analysis, err := session.(sdk.EntryAnalyser).AnalyseEntry(t.Context(), entry)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	_, symbols := query.New(entry, analysis).Complete(len(text))
	for _, symbol := range symbols {
		names = append(names, symbol.Name)
	}
	if fmt.Sprint(names) != fmt.Sprint(want) {
		t.Errorf("%q completes to %q, want %q", text, names, want)
	}
}
