package config

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/sdk"
)

// Run is the effective [run] table.
type Run struct {
	Engine   sdk.Engine
	Timeout  time.Duration // zero is none
	MaxCPU   time.Duration // zero is none
	Limits   sdk.Limits
	Sandbox  bool
	Settings []Setting
}

// Setting is an effective value, and where it came from.
type Setting struct {
	Key    string
	Value  sdk.Value
	Origin string

	entry Entry // the strongest, if the setting is an option
}

// Position returns where a file sets an option, if one does. It is slow, and meant for errors.
func (s Setting) Position() (at sdk.Position, isInFile bool) {
	if !s.entry.isInFile() {
		return at, false
	}
	return s.entry.node.position(), true
}

// runKey describes one key of [run]. Each is kept as a number, so that limits can be compared.
type runKey struct {
	name, help                   string
	parse                        func(text string) (int64, error)
	format                       func(int64) sdk.Value
	defaultValue, sandboxDefault int64
	isLimit                      bool // lower is stricter, and zero is none
}

const (
	engineKey  = "engine"
	timeoutKey = "timeout"
)

var engineNames = []string{sdk.EngineAuto: "auto", sdk.EngineNative: "native", sdk.EnginePortable: "portable"}

var sandboxKey = runKey{
	name: "sandbox", help: "For a stranger's program: no files outside its folder, no permissions, and tighter limits.",
	parse:  func(text string) (int64, error) { flag, err := parseBool(text); return boolToInt(flag), err },
	format: func(n int64) sdk.Value { return sdk.Bool(n != 0) },
}

var maxCPUKey = runKey{
	name: "max_cpu", help: "How much processor time a run may take. Unlike the timeout, it leaves out all waiting.",
	parse: parseOrOff(parseDuration), format: formatOrOff(formatDuration), isLimit: true,
}

// Backstop returns the timeout of a run that needs one and is given none: 10 s, or so many times its limit of
// processor time that only a run that waits for ever meets it, even on a busy machine.
func Backstop(maxCPU time.Duration) time.Duration {
	const patience = 10
	return max(10*time.Second, patience*min(maxCPU, math.MaxInt64/patience))
}

// runTable lists the keys of [run]. Parsing, "esorun config" and the template all work from it.
var runTable = []runKey{
	{
		name: engineKey, help: `"native", "portable", or "auto" for native where it exists.`,
		parse: parseEngine, format: func(n int64) sdk.Value { return sdk.Text(engineNames[n]) },
	},
	{
		name: timeoutKey, help: `How long a run may take, such as "2s" or "1m30s".`,
		parse: parseOrOff(parseDuration), format: formatOrOff(formatDuration), isLimit: true, // In the sandbox, it is the [Backstop].
	},
	maxCPUKey,
	{
		name: "max_steps", help: "How many loop turns and calls a run may make.",
		parse: parseOrOff(parseCount), format: formatOrOff(sdk.Int), isLimit: true,
	},
	{
		name: "max_output", help: `How much a run may write, such as "1MiB".`,
		parse: parseOrOff(bytesize.Parse), format: formatOrOff(formatSize), sandboxDefault: 16 << 20, isLimit: true,
	},
	{
		name: "max_memory", help: "How much a program's cells, stacks and values may take.",
		parse: parseMemory, format: formatSize, defaultValue: sdk.DefaultMaxMemory, sandboxDefault: 256 << 20, isLimit: true,
	},
	sandboxKey,
}

func runKeys() []string {
	var names []string
	for _, key := range runTable {
		names = append(names, key.name)
	}
	return names
}

// Run resolves the [run] table.
func (c *Config) Run() (Run, error) {
	for _, entry := range c.run {
		if !slices.Contains(runKeys(), entry.Key) {
			return Run{}, entry.Errorf("unknown setting").WithHint(suggest.Hint(entry.Key, runKeys()))
		}
	}
	sandbox, err := c.resolve(sandboxKey, 0)
	if err != nil {
		return Run{}, err
	}
	maxCPU, err := c.resolve(maxCPUKey, 0)
	if err != nil {
		return Run{}, err
	}
	run := Run{Sandbox: sandbox.value != 0, MaxCPU: time.Duration(maxCPU.value)}
	values := map[string]int64{}
	for _, key := range runTable {
		if key.name == timeoutKey {
			key.sandboxDefault = int64(Backstop(time.Duration(maxCPU.trustedValue)))
		}
		base, origin := key.defaultValue, FromDefault
		if run.Sandbox && key.sandboxDefault != 0 {
			base, origin = key.sandboxDefault, FromSandbox
		}
		resolved, err := c.resolve(key, base)
		if err != nil {
			return Run{}, err
		}
		if sandbox.trustedValue != 0 && key.loosens(resolved.value, resolved.trustedValue) {
			return Run{}, resolved.entry.untrustedError(fmt.Sprintf("loosen the sandbox, whose %s is %v", key.name, key.format(resolved.trustedValue)))
		}
		if resolved.entry != nil {
			origin = resolved.entry.Origin()
		}
		values[key.name] = resolved.value
		run.Settings = append(run.Settings, Setting{Key: key.name, Value: key.format(resolved.value), Origin: origin})
	}
	run.Engine, run.Timeout = sdk.Engine(values["engine"]), time.Duration(values["timeout"])
	run.Limits = sdk.Limits{MaxSteps: values["max_steps"], MaxOutput: values["max_output"], MaxMemory: values["max_memory"]}
	return run, nil
}

// resolvedKey is the value that the layers give a key of [run].
type resolvedKey struct {
	value        int64
	trustedValue int64  // what it would be without the untrusted entries
	entry        *Entry // the strongest, if there is one
}

func (c *Config) resolve(key runKey, base int64) (resolvedKey, error) {
	resolved := resolvedKey{value: base, trustedValue: base}
	for _, entry := range c.run {
		if entry.Key != key.name {
			continue
		}
		text := entry.Value.Text()
		if entry.Value.Type() != sdk.TextType {
			text = entry.Value.String()
		}
		value, err := key.parse(text)
		if err != nil {
			return resolved, badValue(entry, err)
		}
		resolved.value, resolved.entry = value, &entry
		if entry.trusted {
			resolved.trustedValue = value
		}
	}
	return resolved, nil
}

// loosens reports whether a value allows a program more than the bound does.
func (k runKey) loosens(value, bound int64) bool {
	if k.name == sandboxKey.name {
		return value < bound
	}
	if k.name == engineKey { // The portable engine may have been chosen so that no machine code is made.
		return sdk.Engine(bound) == sdk.EnginePortable && value != bound
	}
	return k.isLimit && bound != 0 && (value == 0 || value > bound)
}

func parseEngine(text string) (int64, error) {
	engine, err := sdk.Option{Default: sdk.Text(""), Choices: engineNames}.Accept(sdk.Text(text))
	return int64(slices.Index(engineNames, engine.Text())), err
}

func parseDuration(text string) (int64, error) {
	duration, err := time.ParseDuration(strings.Join(strings.Fields(text), ""))
	if err != nil || duration < 0 {
		return 0, errors.New("expected a duration with its unit, such as 500ms, 2s or 1m30s")
	}
	return int64(duration), nil
}

func parseCount(text string) (int64, error) {
	count, err := strconv.ParseInt(strings.ReplaceAll(text, "_", ""), 10, 64)
	if err != nil || count < 0 {
		return 0, errors.New("expected a whole number that is not negative")
	}
	return count, nil
}

func parseMemory(text string) (int64, error) {
	bytes, err := parseOrOff(bytesize.Parse)(text)
	if err == nil && bytes == 0 {
		err = errors.New("memory is always limited, so the size must be above zero")
	}
	return bytes, err
}

func formatDuration(nanoseconds int64) sdk.Value {
	return sdk.Text(time.Duration(nanoseconds).String())
}

func formatSize(bytes int64) sdk.Value { return sdk.Text(bytesize.Format(bytes)) }

// parseOrOff and formatOrOff spell zero, which is no limit, as "off".
func parseOrOff(parse func(string) (int64, error)) func(string) (int64, error) {
	return func(text string) (int64, error) {
		if strings.EqualFold(text, "off") {
			return 0, nil
		}
		return parse(text)
	}
}

func formatOrOff(format func(int64) sdk.Value) func(int64) sdk.Value {
	return func(n int64) sdk.Value {
		if n == 0 {
			return sdk.Text("off")
		}
		return format(n)
	}
}

func boolToInt(flag bool) int64 {
	if flag {
		return 1
	}
	return 0
}
