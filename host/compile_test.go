package host_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

// eitherWay tests with a toy that compiles, and with one for which the host falls back to plain runs.
func eitherWay(t *testing.T, test func(t *testing.T, compiles bool)) {
	t.Run("compiled", func(t *testing.T) {
		t.Setenv(testbed.CompilerVariable, "1")
		test(t, true)
	})
	t.Run("plain", func(t *testing.T) { test(t, false) })
}

func mustCompile(t *testing.T, h *host.Host, text string) sdk.Compiled {
	t.Helper()
	compiled, err := h.Compile(t.Context(), source(text))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(compiled.Close)
	return compiled
}

// outputOf returns what a run prints that has to finish.
func outputOf(t *testing.T, compiled sdk.Compiled, env sdk.Env) string {
	t.Helper()
	var output strings.Builder
	env.Output = &output
	if _, err := compiled.Run(t.Context(), env); err != nil {
		t.Errorf("%q: %v", env.Args, err)
	}
	return output.String()
}

// obeying is the world in which the program "obey-args" carries out these commands.
func obeying(commands ...string) sdk.Env { return sdk.Env{Args: commands} }

func TestCompiledRunsHaveTheirOwnWorld(t *testing.T) {
	eitherWay(t, func(t *testing.T, _ bool) {
		compiled := mustCompile(t, toyHost(t), "args\ncopy")
		var runs sync.WaitGroup
		for _, word := range []string{"one", "two", "three"} {
			runs.Go(func() {
				for range 2 {
					var output strings.Builder
					stats, err := compiled.Run(t.Context(), sdk.Env{Args: []string{word}, Input: strings.NewReader(word), Output: &output})
					if want := `["` + word + "\"]\n" + word; output.String() != want || stats.Steps != 2 || err != nil {
						t.Errorf("got %q, %+v, %v; want %q in 2 steps", &output, stats, err, want)
					}
				}
			})
		}
		runs.Wait()
	})
}

func TestOnlyACompilerKeepsItsProcess(t *testing.T) {
	eitherWay(t, func(t *testing.T, compiles bool) {
		compiled := mustCompile(t, toyHost(t), "pid")
		if first, second := outputOf(t, compiled, sdk.Env{}), outputOf(t, compiled, sdk.Env{}); (first == second) != compiles {
			t.Errorf("the runs were in the processes %q and %q", first, second)
		}
	})
}

func TestCompileRefusesWhatCannotRun(t *testing.T) {
	eitherWay(t, func(t *testing.T, compiles bool) {
		h, suffix := toyHost(t, host.Override{Key: "timeout", Value: "1s"}), ""
		if compiles {
			suffix = "\nthen\n"
		}
		_, err := h.Compile(t.Context(), source("nonsense"+suffix))
		testbed.WantFailure(t, err, sdk.SyntaxError, "unknown command")
		_, err = h.Compile(t.Context(), source("hang"+suffix))
		testbed.WantFailure(t, err, sdk.LimitReached, "time limit of 1s")
	})
}

func TestFailureCostsOnlyItsRun(t *testing.T) {
	t.Setenv(testbed.CompilerVariable, "1")
	compiled := mustCompile(t, toyHost(t, host.Override{Key: "timeout", Value: "1s"}), "obey-args")
	for _, test := range []struct {
		command, want string
		kind          sdk.Kind
		keepsProcess  bool
	}{
		{"fail", "p.toy:1:1: error: it failed", sdk.RuntimeError, true},
		{"await-stop", "time limit of 1s", sdk.LimitReached, true},
		{"flood", "output limit of 1MiB", sdk.LimitReached, true},
		{"hang", "time limit of 1s", sdk.LimitReached, false},
		{"panic oh dear", "oh dear", sdk.PluginFailed, false},
		{"exit farewell", "farewell", sdk.PluginFailed, false},
	} {
		before := outputOf(t, compiled, obeying("pid"))
		_, err := compiled.Run(t.Context(), sdk.Env{Args: []string{test.command}, Limits: sdk.Limits{MaxOutput: 1 << 20}})
		testbed.WantFailure(t, err, test.kind, test.want)
		if after := outputOf(t, compiled, obeying("pid")); (after == before) != test.keepsProcess {
			t.Errorf("%s: the process was %q, and then %q", test.command, before, after)
		}
	}
}

func TestCrashSparesARunInProgress(t *testing.T) {
	t.Setenv(testbed.CompilerVariable, "1")
	compiled := mustCompile(t, toyHost(t), "obey-args")
	env := obeying("copy", "print spared")
	env.Input = readerFunc(func([]byte) (int, error) {
		if _, err := compiled.Run(t.Context(), obeying("exit")); host.ExitCode(err) != 5 {
			t.Errorf("the crash gave %v", err)
		}
		return 0, io.EOF
	})
	if got := outputOf(t, compiled, env); got != "spared\n" {
		t.Errorf("got %q", got)
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(buffer []byte) (int, error) { return f(buffer) }

func TestRunCanOnlyTightenTheLimits(t *testing.T) {
	eitherWay(t, func(t *testing.T, _ bool) {
		h := toyHost(t, host.Override{Key: "max_output", Value: "100"}, host.Override{Key: "max_memory", Value: "5000"})
		compiled := mustCompile(t, h, "limits")
		for limits, want := range map[sdk.Limits]string{
			{}: "{0 100 5000}\n",
			{MaxSteps: 7, MaxOutput: 50, MaxMemory: 4096}: "{7 50 4096}\n",
			{MaxOutput: 200, MaxMemory: 9000}:             "{0 100 5000}\n",
		} {
			if got := outputOf(t, compiled, sdk.Env{Limits: limits}); got != want {
				t.Errorf("%+v gave %q, want %q", limits, got, want)
			}
		}
	})
}

func TestFilesOfACompiledProgram(t *testing.T) {
	t.Setenv(testbed.CompilerVariable, "1")
	var warnings []sdk.Diagnostic
	h := mustOpen(t, "", host.Request{
		Language: "toy",
		Notify:   func(warning sdk.Diagnostic) { warnings = append(warnings, warning) },
		VetFile:  func(path string) error { return map[string]error{"answer": errors.New("it is secret")}[path] },
	})
	testbed.Write(t, "answer", "42")
	testbed.Write(t, "mixed", "é\xe9")

	_, err := h.Compile(t.Context(), source("load answer\nthen\n"))
	testbed.WantFailure(t, err, sdk.UsageError, "it is secret")

	compiled := mustCompile(t, h, "load mixed\nthen\nobey-args")
	_, err = compiled.Run(t.Context(), obeying("exit"))
	testbed.WantFailure(t, err, sdk.PluginFailed, "exit status 7")
	_, err = compiled.Run(t.Context(), obeying("load answer"))
	testbed.WantFailure(t, err, sdk.UsageError, "it is secret")
	if len(warnings) != 1 {
		t.Errorf("two processes compiled it, with the warnings %v; want one", warnings)
	}
}

func TestFurtherProcessesKeepTheRecognisedLanguage(t *testing.T) {
	t.Setenv(testbed.RivalVariable, "1")
	compiled := mustCompile(t, mustOpen(t, "", host.Request{File: "p.toy"}), "print rival\noption size")
	if got := outputOf(t, compiled, sdk.Env{}); got != "rival\n3\n" {
		t.Errorf("got %q, want the rival's size", got)
	}
}

func TestCloseReachesThePlugin(t *testing.T) {
	eitherWay(t, func(t *testing.T, compiles bool) {
		compiled := mustCompile(t, toyHost(t), "print a")
		compiled.Close()
		if _, err := os.Stat(testbed.ClosedMark); (err == nil) != compiles {
			t.Errorf("looking for the mark of Close gave %v", err)
		}
		_, err := compiled.Run(t.Context(), sdk.Env{})
		testbed.WantFailure(t, err, sdk.UsageError, "closed")
	})
}

// BenchmarkFurtherRun measures what the host and the protocol add to a run, in a language that costs nothing.
func BenchmarkFurtherRun(b *testing.B) {
	self, err := os.Executable()
	if err != nil {
		b.Fatal(err)
	}
	folder := b.TempDir()
	if err := testbed.Fence(folder); err != nil {
		b.Fatal(err)
	}
	builtins := host.Builtins{Languages: []sdk.Descriptor{testbed.Toy{}.Describe()}, Command: []string{self}}
	h, err := host.New(builtins, host.Request{Language: "toy", ConfigFile: filepath.Join(folder, "esorun.toml")})
	if err != nil {
		b.Fatal(err)
	}
	for _, way := range []struct{ name, compiles string }{{"compiled", "1"}, {"plain", ""}} {
		b.Run(way.name, func(b *testing.B) {
			b.Setenv(testbed.CompilerVariable, way.compiles)
			b.Chdir(folder)
			compiled, err := h.Compile(b.Context(), source("print hello"))
			if err != nil {
				b.Fatal(err)
			}
			defer compiled.Close()
			for b.Loop() {
				if _, err := compiled.Run(b.Context(), sdk.Env{Output: io.Discard}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
