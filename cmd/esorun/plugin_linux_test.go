package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestInheritedPluginVariables(t *testing.T) {
	t.Parallel()
	for _, variable := range []string{
		"PLUGIN_CLIENT_CERT=x", "PLUGIN_MULTIPLEX_GRPC=true", "PLUGIN_UNIX_SOCKET_GROUP=no-such-group",
		"PLUGIN_UNIX_SOCKET_DIR=/nowhere", "PLUGIN_PROTOCOL_VERSIONS=9", "PLUGIN_MIN_PORT=x", "ESORUN_PLUGIN=x",
	} {
		t.Run(variable, func(t *testing.T) {
			command := esorun(t, "--lang", "justif", "-e", "!1")
			command.Env = append(command.Env, variable)
			h := startCommand(t, command, "t")
			h.expectRest("1\n")
			h.expectEnd(0)
		})
	}
}

func TestOtherVariablesReachThePlugin(t *testing.T) {
	t.Parallel()
	command := esorun(t, "--config", fishConfiguration(t, shell(t, "echo $PLUGIN_COLOUR")), "--lang", "fish", "-e", "")
	command.Env = append(command.Env, "PLUGIN_COLOUR=blue")
	startCommand(t, command, "t").expectEnd(5, `it printed "blue"`)
}

func TestCauseOfACrashIsShown(t *testing.T) {
	t.Parallel()
	h, plugin := startSpinning(t)
	h.signal(plugin, syscall.SIGABRT) // Go then prints the stack of every goroutine.
	h.expectEnd(5, "SIGABRT: abort", "lines left out")

	startOutside(t, toyPlugin, "crash out of fish").expectEnd(5, "panic: out of fish")
}

func TestLongLineOnAPluginsStandardOutput(t *testing.T) {
	t.Parallel()
	h := startOutside(t, toyPlugin, "long-line\nprint after")
	h.expectRest("after\n")
	h.expectEnd(0)

	endless := shell(t, `tr "\0" x < /dev/zero`)
	startOutside(t, endless, "").expectEnd(5, `instead of a handshake it printed "`+strings.Repeat("x", 80)+`"`)
}

func TestBrokenPluginOnPath(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	if err := os.Symlink("/bin/false", filepath.Join(folder, "esorun-lang-broken")); err != nil {
		t.Fatal(err)
	}
	run := func(file string) *hostProcess {
		command := esorun(t, file)
		command.Env = append(command.Env, "PATH="+folder)
		testbed.Write(t, filepath.Join(command.Dir, file), "")
		return startCommand(t, command, "t")
	}
	run("p.unheard").expectEnd(2, "error: no language is known for the extension of p.unheard", "note: the plugin for broken failed")
	run("p.broken").expectEnd(5, "error: the plugin for broken failed")
}
