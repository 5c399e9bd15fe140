package config

import (
	"testing"
	"time"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

func TestRun(t *testing.T) {
	type outcome struct {
		engine  sdk.Engine
		timeout time.Duration
		limits  sdk.Limits
		sandbox bool
	}
	sandboxLimits := sdk.Limits{MaxOutput: 16 << 20, MaxMemory: 256 << 20}
	for _, test := range []struct {
		name, own, found string
		flags            []Entry
		want             outcome
	}{
		{name: "defaults", want: outcome{limits: sdk.Limits{MaxMemory: 1 << 30}}},
		{
			name: "each layer beats the last", own: "engine = 'Portable'\nmax_steps = 1\nmax_output = 1", found: "max_steps = 2\nmax_output = 2",
			flags: []Entry{flag("max_output", "3"), flag("max_memory", "1"), flag("max_memory", "4KiB")},
			want:  outcome{engine: sdk.EnginePortable, limits: sdk.Limits{MaxSteps: 2, MaxOutput: 3, MaxMemory: 4096}},
		},
		{
			name: "limits are lifted", own: "timeout = '1s'\nmax_steps = 1", found: "timeout = 0\nmax_steps = 'OFF'",
			want: outcome{limits: sdk.Limits{MaxMemory: 1 << 30}},
		},
		{
			name: "the sandbox's timeout stays behind the processor time", own: "sandbox = true\nmax_cpu = '3s'",
			want: outcome{timeout: 30 * time.Second, limits: sandboxLimits, sandbox: true},
		},
		{
			name: "a found file cannot raise it that way", own: "sandbox = true", found: "max_cpu = '1h'",
			want: outcome{timeout: 10 * time.Second, limits: sandboxLimits, sandbox: true},
		},
		{name: "a found file asks for the sandbox", found: "sandbox = true", want: outcome{timeout: 10 * time.Second, limits: sandboxLimits, sandbox: true}},
		{
			name: "the user loosens the sandbox, and a found file stays within that", own: "timeout = '1m'", found: "timeout = '30s'",
			flags: []Entry{flag("sandbox", "true")}, want: outcome{timeout: 30 * time.Second, limits: sandboxLimits, sandbox: true},
		},
		{
			name: "a flag beats a found file's excess", own: "sandbox = true", found: "timeout = '1h'",
			flags: []Entry{flag("timeout", "1s")}, want: outcome{timeout: time.Second, limits: sandboxLimits, sandbox: true},
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			run, err := mustLayer(t, "[run]\n"+test.own, "[run]\n"+test.found, test.flags...).Run()
			if got := (outcome{run.Engine, run.Timeout, run.Limits, run.Sandbox}); got != test.want || err != nil {
				t.Errorf("got %+v, %v; want %+v", got, err, test.want)
			}
		})
	}
}

func TestFoundFileCannotLoosenTheSandbox(t *testing.T) {
	for _, found := range []string{"sandbox = false", "timeout = 'off'", "timeout = '11s'", "max_steps = 6", "max_output = 0", "max_memory = '257MiB'"} {
		t.Run(found, func(t *testing.T) {
			_, err := mustLayer(t, "[run]\nsandbox = true\nmax_steps = 5", "[run]\n"+found).Run()
			testbed.WantFailure(t, err, sdk.UsageError, "esorun.toml:2:1: error: an untrusted configuration may not loosen")
		})
	}
}

func TestBadRunFlags(t *testing.T) {
	for want, entry := range map[string]Entry{
		`--timeout: bad value "-1s"`: flag("timeout", "-1s"),
		"a whole number":             flag("max_steps", "1.5"),
		"expected a size":            flag("max_output", "lots"),
		"expected true or false":     flag("sandbox", "maybe"),
		`did you mean "timeout"?`:    flag("timeot", "1s"),
	} {
		_, err := mustLayer(t, "", "", entry).Run()
		testbed.WantFailure(t, err, sdk.UsageError, want)
	}
}
