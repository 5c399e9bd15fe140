package main

import (
	"io"
	"syscall"
	"testing"
)

func (h *hostProcess) enter(lines string) {
	h.t.Helper()
	_, err := io.WriteString(h.input, lines)
	h.check(err)
}

func TestREPLOnPipesEndsLikeARun(t *testing.T) {
	for name, end := range map[string]func(*hostProcess){
		"interrupt in an entry": func(h *hostProcess) {
			h.enter("~1?!2,=2:=2\n!.0\n")
			h.expect("2\n")
			h.signal(h.pid(), syscall.SIGINT)
			h.expect("1\n")
			h.check(h.input.Close())
			h.expectEnd(0, "interrupted")
		},
		"termination in an entry": func(h *hostProcess) {
			h.enter("~1?!2,=2:=2\n")
			h.expect("2\n")
			h.signal(h.pid(), syscall.SIGTERM)
			h.expectEnd(143)
		},
		"closed output": func(h *hostProcess) {
			h.check(h.output.Close())
			h.enter("!2\n")
			h.expectEnd(141)
		},
		"dead plugin": func(h *hostProcess) {
			h.enter("~1?!2,=2:=2\n")
			h.expect("2\n")
			h.signal(h.plugin(), syscall.SIGKILL)
			h.expectEnd(5, "the plugin for justif failed")
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			h := start(t, "-l", "justif")
			h.enter(".0=1,!.0\n")
			h.expect("1\n")
			end(h)
		})
	}
}
