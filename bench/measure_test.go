package main

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"
)

// TestMain lets the test binary stand in for a program that is measured.
func TestMain(m *testing.M) {
	switch {
	case len(os.Args) == 3 && os.Args[1] == "print":
		fmt.Println(os.Args[2])
	case len(os.Args) == 2 && os.Args[1] == "sleep":
		time.Sleep(time.Hour)
	default:
		m.Run()
	}
}

func testHarness(t *testing.T, runTime time.Duration) (h *harness, self string) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return &harness{settings: settings{runs: 2, rowTime: time.Minute, runTime: runTime}, scratch: t.TempDir()}, self
}

func TestOutputsMustAgree(t *testing.T) {
	h, self := testHarness(t, time.Minute)
	r := newRow("same", []string{self, "print", "1"}, []string{self, "print", "1"})
	if _, err := h.alternate(repetition{}, r.peer, r.ours); err != nil {
		t.Errorf("equal outputs: %v", err)
	}
	r = newRow("different", []string{self, "print", "2"}, []string{self, "print", "1"})
	if _, err := h.alternate(repetition{}, r.peer, r.ours); err == nil || !strings.Contains(err.Error(), "print 2: its output differs") {
		t.Errorf("different outputs: %v", err)
	}
}

func TestLongRunIsStopped(t *testing.T) {
	h, self := testHarness(t, 50*time.Millisecond)
	costs, err := h.alternate(repetition{}, command{words: []string{self, "sleep"}, check: prints("never")})
	if err != nil || !costs[0].stopped || costs[0].time != h.runTime {
		t.Errorf("got %+v, %v", costs, err)
	}
}

func TestStoppedRunMakesBounds(t *testing.T) {
	short, long, stopped := cost{time: 1}, cost{time: 4}, cost{time: 16, stopped: true}
	for want, got := range map[string]ratio{
		"1.00":       geometricMean([]ratio{timeRatio(long, short), timeRatio(short, long)}),
		"over 2.00":  geometricMean([]ratio{timeRatio(stopped, short), timeRatio(short, long)}),
		"over 16.00": worst([]ratio{timeRatio(long, short), timeRatio(stopped, short)}),
		"under 1/16": timeRatio(short, stopped),
		"not known":  timeRatio(stopped, stopped),
	} {
		if got.String() != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
