package main

import (
	"slices"
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestDefaultTimeoutYieldsToAnyOther(t *testing.T) {
	for file, want := range map[string]string{"": "10s", "[run]\ntimeout = '1m'": "1m0s", "[run]\ntimeout = 'off'": "off"} {
		testbed.Write(t, testbed.Enter(t), file)
		h, err := newHostWithTimeout(host.Request{})
		if err != nil {
			t.Fatal(err)
		}
		settings, err := h.Settings(nil)
		if !slices.ContainsFunc(settings, func(s host.Setting) bool { return s.Key == "timeout" && s.Value.Text() == want }) {
			t.Errorf("with %q: got %v and %v, want the timeout %s", file, settings, err, want)
		}
	}
}
