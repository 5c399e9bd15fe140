package sdktest

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/sdk"
)

func folderWith(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func toySuite(t *testing.T) Suite {
	return Suite{
		Examples: folderWith(t, map[string]string{"p.t": "io()riio", "p.in": "\x10", "p.out": "1;19;", "q.t": "a", "q.args": "x", "q.out": "x"}),
		Invalid:  "io?", Failing: "of", Endless: "il", Greedy: "gl",
		Entries: []string{"ii", "io"}, EntriesOutput: "3;",
	}
}

// results makes the checks whose names contain a text, and returns a line for each that has not passed.
func results(t *testing.T, language sdk.Language, suite Suite, name string) (lines []string) {
	checks, err := plan(language, suite)
	if err != nil {
		return []string{err.Error()}
	}
	for _, c := range checks {
		if !strings.Contains(c.name, name) {
			continue
		}
		err := c.run(t.Context())
		if _, isSkipped := errors.AsType[skipped](err); isSkipped {
			lines = append(lines, c.name+" is skipped: "+err.Error())
		} else if err != nil {
			lines = append(lines, c.name+" fails: "+err.Error())
		}
	}
	return lines
}

func TestASoundLanguagePasses(t *testing.T) {
	Check(t, &toy{}, toySuite(t))
	if lines := results(t, &toy{}, toySuite(t), "examples/"); lines != nil {
		t.Errorf("got %q, want that no check is skipped", lines)
	}
}

func TestEachFlawIsFound(t *testing.T) {
	for _, c := range []struct{ flaw, check, report string }{
		{"panics at the end of the text", "p.t/check", "first 3 bytes: panic"},
		{"refuses all in a check", "p.t/check", "the check refuses"},
		{"warns with the severity of an error", "p.t/check", "SeverityWarning"},
		{"has a bare syntax error", "syntax error/run", "want one of kind SyntaxError"},
		{"has a syntax error with no position", "syntax error/run", "no position"},
		{"counts columns from 0", "syntax error/run", "no position"},
		{"ends a message with a full stop", "syntax error/run", "full stop"},
		{"runs without a check", "syntax error/run", "want no output"},
		{"panics at a runtime error", "runtime error/run", "panic: f"},
		{"has a runtime error with no position", "runtime error/Tracer", "no position"},
		{"loses output at an error", "runtime error/run", "the suite's Failing, with EnginePortable: what the program printed"},

		{"keeps state between runs", "p.t/run", "one run after another"},
		{"cannot run twice at once", "p.t/run", "at the same time"},
		{"differs between engines", "p.t/run", "with EngineAuto"},
		{"ignores a failed write", "p.t/run", "its output had failed"},
		{"ignores a failed read", "p.t/run", "its input had failed"},
		{"ignores the step limit", "p.t/limits", "step limit of 7"},
		{"allows a step too few", "p.t/limits", "a limit of the 8 steps"},
		{"drops output that would fit", "p.t/limits", "the part that fits"},
		{"ignores the memory limit", "memory limit/run", "want one of kind LimitReached: memory limit"},
		{"hides that it was stopped", "cancellation/Compiler", "want the context's error"},

		{"keeps the context of Compile", "p.t/Compiler", "Stopped"},
		{"keeps state in a compiled program", "p.t/Compiler", "one run after another"},
		{"runs after Close", "p.t/Compiler", "a run after Close"},

		{"leaves out a site", "p.t/Tracer", "site 1, which Sites does not yield"},
		{"has an invisible instruction", "p.t/Tracer", "no text"},
		{"has an instruction outside the source", "p.t/Tracer", "outside its source"},
		{"steps to another result", "p.t/Tracer", "stepping gave"},
		{"replays differently", "p.t/Tracer", "a second run"},
		{"buffers output while stepping", "p.t/Tracer", "not written before the next step"},
		{"ignores the step function's error", "p.t/Tracer", "goes on after"},
		{"has a watch that is nil", "p.t/Tracer", "neither a function nor an error"},
		{"shows a stack from the bottom", "p.t/Tracer", "order of its Shape"},
		{"has a label at no site", "p.t/Tracer", "a site that Sites yields"},
		{"skips too far", "p.t/Tracer", "back at step"},
		{"restores too little", "p.t/Tracer", "from a checkpoint"},
		{"cannot open what it offers", "p.t/Tracer", `examining "rest"`},
		{"sets what it refuses", "p.t/Tracer", "is refused, but has changed"},
		{"sets nothing", "p.t/Tracer", "is accepted, but"},
		{"shows two views with one title", "Interactive/entries", "two views"},

		{"forgets an earlier entry", "Interactive/entries", "changed the state"},
		{"changes state in an invalid entry", "Interactive/entries", "changed the state"},
		{"drops the arguments of an entry", "q.t/Interactive", "an entry with arguments gave"},
		{"runs an entry to analyse it", "Interactive/entries", "the analysis of an entry has changed"},
		{"stays stopped after an interrupt", "Interactive/cancellation", "after an interrupted one"},

		{"has an empty listing", "p.t/Disassembler", "empty"},
		{"explains nothing", "p.t/RecognitionExplainer", "does not say why"},
		{"analyses only what is right", "p.t/Analyser", "first 3 bytes: the analysis fails"},
		{"has tokens that overlap", "p.t/Analyser", "overlaps"},
		{"has a token beyond the text", "p.t/Analyser", "outside its file"},
	} {
		t.Run(c.flaw, func(t *testing.T) { wantFailure(t, &toy{flaw: c.flaw}, toySuite(t), c.check, c.report) })
	}
}

func wantFailure(t *testing.T, language sdk.Language, suite Suite, check, report string) {
	t.Helper()
	lines := results(t, language, suite, check)
	if len(lines) != 1 || !strings.Contains(lines[0], check+" fails: ") || !strings.Contains(lines[0], report) {
		t.Errorf("got %q, want that %s fails with %q", lines, check, report)
	}
}

// The kit finds these flaws by waiting. They last for ever, so a short wait is as sure as a long one.
func TestFlawsThatNeverEndAreFound(t *testing.T) {
	defer func(patience time.Duration) { contract.Patience = patience }(contract.Patience)
	contract.Patience = 200 * time.Millisecond
	deaf := &toy{flaw: "ignores its context", released: make(chan struct{})}
	defer close(deaf.released)
	wantFailure(t, deaf, toySuite(t), "cancellation/run", "goes on although its context has ended")
	wantFailure(t, &toy{flaw: "ignores the step limit"}, toySuite(t), "step limit/run", "")
}

// The kit gives Close only a moment to return too early, which a busy machine may not grant it each time.
func TestAnEarlyCloseIsFound(t *testing.T) {
	for range 100 {
		if lines := results(t, &toy{flaw: "closes during a run"}, toySuite(t), "p.t/Compiler"); lines != nil {
			if !strings.Contains(lines[0], "did not wait") {
				t.Errorf("got %q", lines)
			}
			return
		}
	}
	t.Error("the flaw was not found")
}

func TestEachFlawOfADescriptorIsFound(t *testing.T) {
	for report, spoil := range map[string]func(*sdk.Descriptor){
		"lower-case":        func(d *sdk.Descriptor) { d.Name = "Toy" },
		"one line":          func(d *sdk.Descriptor) { d.Summary = "" },
		"leading dot":       func(d *sdk.Descriptor) { d.Extensions = []string{".t"} },
		"listed twice":      func(d *sdk.Descriptor) { d.Extensions = []string{"t", "t"} },
		"cannot set":        func(d *sdk.Descriptor) { d.Options[0].Name = "a=b" },
		"two options":       func(d *sdk.Descriptor) { d.Options[0].Aliases = []string{"by"} },
		"no Help":           func(d *sdk.Descriptor) { d.Options[0].Help = "" },
		"no integer":        func(d *sdk.Descriptor) { d.Options[0].Default = sdk.Text("1") },
		"neither a string":  func(d *sdk.Descriptor) { d.Options[0] = sdk.Option{Name: "n", Help: "h", Choices: []string{"x"}} },
		"its own default":   func(d *sdk.Descriptor) { d.Options[0].Default = sdk.Int(0) },
		`own choice "many"`: func(d *sdk.Descriptor) { d.Options[0].Choices = []string{"1", "many"} },
	} {
		lines := results(t, &toy{describe: spoil}, toySuite(t), "")
		if len(lines) != 1 || !strings.HasPrefix(lines[0], "the descriptor: ") || !strings.Contains(lines[0], report) {
			t.Errorf("got %q, want a fault of the descriptor with %q", lines, report)
		}
	}
}

// plainToy has none of the optional interfaces.
type plainToy struct{ sdk.Language }

func TestExamplesAreReadAsByEsorunTest(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"flags.t": "ioa", "flags.args": "-o by=2 x\r\n-5 --option=step=3 -- -o 'y z'", "flags.out": "3;x,-5,-o,y z",
		"attached.t": "io", "attached.args": "-oby=4", "attached.out": "4;",
		"deep/named.toy": "#!/usr/bin/env esorun\nio", "deep/named.out": "7;",
		"limit.t": "io", "limit.args": "--max-steps 5", "limit.out": "",
		"unknown.t": "io", "unknown.args": "-o bye=1", "unknown.out": "",
		"wrong.t": "io", "wrong.out": "8;",
		"library.t": "f", "other.b": "f", "other.out": "", ".hidden/p.t": "f", ".hidden/p.out": "",
	})
	got := results(t, plainToy{&toy{}}, Suite{Examples: folder, Options: map[string]sdk.Value{"by": sdk.Int(7)}}, "")
	for i := range got {
		got[i] = strings.ReplaceAll(got[i], folder+string(filepath.Separator), "")
	}
	want := []string{
		"examples/limit.t/run is skipped: limit.args: only esorun test understands --max-steps",
		`examples/unknown.t/run fails: unknown.args: error: toy has no option "bye"`,
		"examples/wrong.t/run fails: with EnginePortable: got the output \"7;\" after 2 steps\nwant the output \"8;\"",
		"examples/wrong.t/limits is skipped: with EnginePortable: a plain run fails",
		"syntax error is skipped: the suite has no Invalid",
		"runtime error is skipped: the suite has no Failing",
		"step limit is skipped: the suite has no Endless",
		"cancellation is skipped: the suite has no Endless",
		"memory limit is skipped: the suite has no Greedy",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestASuiteThatChecksNothingFails(t *testing.T) {
	for report, suite := range map[string]Suite{
		"must name a folder": {},
		"has no program":     {Examples: t.TempDir()},
		"missing":            {Examples: filepath.Join(t.TempDir(), "missing")},
		"has no option":      {Examples: toySuite(t).Examples, Options: map[string]sdk.Value{"x": sdk.Int(1)}},
	} {
		if _, err := plan(&toy{}, suite); err == nil || !strings.Contains(err.Error(), report) {
			t.Errorf("got the error %v, want one with %q", err, report)
		}
	}
	wantFailure(t, plainToy{&toy{}}, toySuite(t), "Interactive", "has no REPL")

	suite := toySuite(t)
	suite.EntriesOutput = "4;"
	wantFailure(t, &toy{}, suite, "Interactive/entries", `printed "3;", want "4;"`)
}
