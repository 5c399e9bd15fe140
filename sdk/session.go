package sdk

import (
	"context"
	"io"
)

// Interactive is a [Language] with a REPL.
type Interactive interface {
	// OpenSession returns a session that has run nothing. The program has no source, and env has no
	// input or output.
	OpenSession(program Program, env Env) (Session, error)
}

// Session runs one entry after another, each on the state that the last has left. Its methods are
// never called at the same time.
type Session interface {
	// Greeting returns what a person at a terminal is shown.
	Greeting() Greeting

	// Enter runs an entry as [Language.Run] runs a program. For an entry that needs more lines it does
	// nothing, and sets [Error.Unfinished]. The session goes on after any error but [Exited], whose code may be 0.
	Enter(ctx context.Context, entry Source, input io.Reader, output io.Writer) error

	// State returns what the entries have stored.
	State() State
}

// ArgumentTaker is a [Session] that can give arguments to an entry, for the REPL's ":load FILE ARG...".
type ArgumentTaker interface {
	// EnterWith is [Session.Enter] for a file with at least one argument. They mean what [Env.Args] do in a run.
	EnterWith(ctx context.Context, entry Source, args []string, input io.Reader, output io.Writer) error
}

// EntryAnalyser is a [Session] whose names the REPL can complete. Without it, the REPL completes what an [Analyser]
// finds in the entry alone.
type EntryAnalyser interface {
	// AnalyseEntry is [Analyser.Analyse] for an entry that is being typed. Its scopes also offer what earlier
	// entries have defined. It changes nothing.
	AnalyseEntry(ctx context.Context, entry Source) (Analysis, error)
}

// Greeting is the wording of a REPL. The host has its own for each part that is empty.
type Greeting struct {
	Banner   string // one or more lines, without the last line end
	Prompt   string
	Farewell string
}
