package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

// These tests are about the host and its plugin, so one language stands for all.
var anyLanguage = specimens["justif"]

func inline(program string, flags ...string) []string {
	return append([]string{"--lang", "justif", "-e", program}, flags...)
}

// startSpinning returns a run whose program has started, and its plugin.
func startSpinning(t *testing.T) (*hostProcess, int) {
	h := start(t, inline(anyLanguage.spin)...)
	h.expect("?")
	return h, h.plugin()
}

// fishConfiguration returns a file that makes a command the plugin for a language called fish.
func fishConfiguration(t *testing.T, command []string) string {
	path := filepath.Join(t.TempDir(), "fish.toml")
	testbed.Write(t, path, "[plugin.fish]\ncommand = ['"+strings.Join(command, "', '")+"']\n")
	return path
}

// startOutside runs a program with an outside plugin called fish.
func startOutside(t *testing.T, command []string, program string, flags ...string) *hostProcess {
	return start(t, append([]string{"--config", fishConfiguration(t, command), "--lang", "fish", "-e", program}, flags...)...)
}

// shell returns the command for a script that may use the system's tools.
func shell(t *testing.T, script string) []string {
	if _, err := os.Stat("/bin/sh"); err != nil {
		t.Skip("this system has no shell")
	}
	return []string{"/bin/sh", "-c", "PATH=/usr/bin:/bin; " + script}
}

var toyPlugin = []string{"toy-plugin"}

func TestKilledPlugin(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM, syscall.SIGABRT} {
		for _, program := range []string{anyLanguage.spin, anyLanguage.prompt} {
			h := start(t, inline(program)...)
			h.expect("?")
			h.signal(h.plugin(), signal)
			h.expectEnd(5, "the plugin for justif failed")
		}
	}
}

func TestCrashedPlugin(t *testing.T) {
	t.Parallel()
	h := startOutside(t, toyPlugin, "print before\npanic out of fish")
	h.expectRest("before\n")
	h.expectEnd(5, "the plugin for fish failed", "toy.go:", "out of fish")

	startOutside(t, toyPlugin, "exit out of water").expectEnd(5, "the plugin for fish failed", "out of water")
}

func TestNoPluginAtAll(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ name, script, complaint string }{
		{"ends at once", "exit 0", "it gave no handshake"},
		{"complains", "echo no such module >&2; exit 3", "no such module"},
		{"chatters and stays", "echo hello; sleep 600", `instead of a handshake it printed "hello"`},
		{"leaves a child", "sleep 600 & exit 0", "it gave no handshake"},
		{"speaks another version", `echo "1|99|unix|nowhere|grpc"; sleep 600`, "99"},
		{"does not listen", `echo "1|1|unix|$PLUGIN_UNIX_SOCKET_DIR/none|grpc"; sleep 600`, "the connection broke"},
	} {
		t.Run(test.name, func(t *testing.T) {
			startOutside(t, shell(t, test.script), "").expectEnd(5, "the plugin for fish failed", test.complaint)
		})
	}
	startOutside(t, []string{"./missing"}, "").expectEnd(5, "the plugin for fish failed", "cannot be started")
}

func TestPluginThatNeverAnswers(t *testing.T) {
	t.Parallel()
	silent := shell(t, "sleep 600; exit")
	startOutside(t, silent, "", "--timeout", "200ms").expectEnd(4, "--timeout")

	h := startOutside(t, silent, "")
	h.await("the plugin has started its own child", func() bool { return len(h.processes()) == 3 })
	h.signal(h.pid(), syscall.SIGINT)
	h.expectEnd(130)
}

func TestFrozenPluginAndSignal(t *testing.T) {
	t.Parallel()
	h, plugin := startSpinning(t)
	h.freeze(plugin)
	h.signal(h.pid(), syscall.SIGTERM)
	h.expectEnd(143)
}

func TestFrozenPluginAndTimeout(t *testing.T) {
	t.Parallel()
	// On a busy machine the time may be up before the plugin is frozen. Then it gets more.
	for timeout := 500 * time.Millisecond; timeout < hangDeadline; timeout *= 2 {
		deadline := time.Now().Add(timeout)
		h := start(t, inline(anyLanguage.spin, "--timeout", timeout.String())...)
		_, _ = h.output.Read(make([]byte, 1))
		frozenInTime := false
		for _, p := range h.processes() {
			if p.parent == h.pid() {
				frozenInTime = syscall.Kill(p.pid, syscall.SIGSTOP) == nil && time.Now().Before(deadline)
			}
		}
		if h.expectEnd(4, "--timeout"); frozenInTime {
			return
		}
	}
	t.Fatal("the plugin could never be frozen in time")
}

func TestKilledHost(t *testing.T) {
	t.Parallel()
	for name, program := range map[string]string{"loop": anyLanguage.spin, "prompt": anyLanguage.prompt, "stuck output": ">63," + anyLanguage.flood} {
		t.Run(name, func(t *testing.T) {
			for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGHUP} {
				h := start(t, inline(program)...)
				h.expect("?")
				h.plugin()
				h.signal(h.pid(), signal)
				h.expectEnd(killedBySignal)
			}
		})
	}
	t.Run("frozen plugin", func(t *testing.T) {
		h, plugin := startSpinning(t)
		h.freeze(plugin)
		h.signal(h.pid(), syscall.SIGKILL)
		h.expectEnd(killedBySignal)
	})
	t.Run("outside plugin", func(t *testing.T) {
		h := startOutside(t, toyPlugin, "print ?\nhang")
		h.expect("?")
		h.plugin()
		h.signal(h.pid(), syscall.SIGKILL)
		h.expectEnd(killedBySignal)
	})
	t.Run("during the start", func(t *testing.T) {
		for range 5 {
			h := start(t, inline(anyLanguage.prompt)...)
			h.await("the plugin exists", func() bool { return len(h.processes()) > 1 && h.hasExecutedPlugin() })
			h.signal(h.pid(), syscall.SIGKILL)
			h.expectEnd(killedBySignal)
		}
	})
}

func (h *hostProcess) hasExecutedPlugin() bool {
	for _, p := range h.processes() {
		if words, _ := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", p.pid)); strings.Contains(string(words), pluginCommand) {
			return true
		}
	}
	return false
}

func TestTimeoutWithAStuckReader(t *testing.T) {
	t.Parallel()
	start(t, inline(anyLanguage.flood, "--timeout", "300ms")...).expectEnd(4, "--timeout")
}

func TestAwkwardTemporaryFolder(t *testing.T) {
	t.Parallel()
	for _, name := range []string{strings.Repeat("t", 150), "a|b", "a b", "[a]"} {
		h := startCommand(t, esorun(t, inline(anyLanguage.prompt)...), name)
		h.expect("?")
		h.plugin()
		_, err := h.input.WriteString("y\n")
		h.check(err)
		h.expectRest("y")
		h.expectEnd(0)
	}
}

func TestLargeSourceArrives(t *testing.T) {
	t.Parallel()
	h := start(t, "--lang", "justif", "-")
	const line = "a comment that fills the source up to a hundred bytes in each of its lines so as to make ten million\n"
	for range 100 {
		_, err := h.input.WriteString(strings.Repeat(line, 1000) + ".0+1,")
		h.check(err)
	}
	_, err := h.input.WriteString("!.0")
	h.check(err)
	h.check(h.input.Close())
	h.expectRest("100\n")
	h.expectEnd(0)
}

func TestWrittenOutputIsNotKept(t *testing.T) {
	t.Parallel()
	h := start(t, inline(`~1?.0="`+strings.Repeat("x", 10_000)+`",=2:>.0,=2`)...)
	_, err := io.CopyN(io.Discard, h.output, flatMemory+16*mebibyte)
	h.check(err)
	h.expectResidentPeak(h.pid(), flatMemory)
	h.expectResidentPeak(h.plugin(), flatMemory)
	h.check(h.output.Close())
	h.expectEnd(141)
}
