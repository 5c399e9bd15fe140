package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestSandboxBindsAPluginThatHeedsNoLimit(t *testing.T) {
	t.Parallel()
	h := startOutside(t, toyPlugin, "flood", "--sandbox", "--timeout", "off")
	for range 256 {
		h.expect(strings.Repeat("x", mebibyte/16))
	}
	h.expectRest("")
	h.expectEnd(4, "output limit of 16MiB reached")

	startOutside(t, toyPlugin, "hang", "--sandbox", "--timeout", "300ms").expectEnd(4, "time limit of 300ms reached")
}

func TestTimeoutCoversPreprocessingAndCompiling(t *testing.T) {
	t.Parallel()
	// No two expansions are alike, so left alone this ends after seconds, at another limit.
	program := "##:M0(x)\n"
	for level := range 60 {
		program += fmt.Sprintf("##:M%d(x) M%d(x.) M%[2]d(x;)\n", level+1, level)
	}
	program += "M60()"
	for _, command := range []string{"run", "check", "ir", "opp"} {
		start(t, inline(program, command, "--opp", "--sandbox", "--timeout", "100ms")...).expectEnd(4, "time limit of 100ms reached")
	}
}

func TestSandboxReachesNoServer(t *testing.T) {
	t.Parallel()
	requests := make(chan struct{}, 2)
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests <- struct{}{} }))
	defer server.Close()
	configuration := filepath.Join(t.TempDir(), "net.toml")
	testbed.Write(t, configuration, fmt.Sprintf("[lang.intj]\nallow_net = [%q]\n", server.Listener.Addr()))
	args := []string{"--config", configuration, "--lang", "intj", "-e", fmt.Sprintf("fetch %q", server.URL)}

	start(t, args...).expectEnd(0)
	start(t, append(args, "--sandbox")...).expectEnd(1, "--sandbox grants no permission")
	if len(requests) != 1 {
		t.Errorf("the server got %d requests, want only the one from outside the sandbox", len(requests))
	}
}

func TestSandboxWaitsForNoPipe(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{"p.opp.justif": `##<pipe\.intj.`, "p.intj": `#("pipe")`} {
		path := writeSource(t, name, stretch{text, 1})
		for _, pipe := range []string{"pipe.intj", "esorun.toml"} {
			if err := syscall.Mkfifo(filepath.Join(filepath.Dir(path), pipe), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		start(t, "--sandbox", path).expectEnd(3, "only regular files")
	}
}
