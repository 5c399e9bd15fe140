package main

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// race is one row of a table.
type race struct {
	name       string
	ours, peer command
}

func printRow(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func printHeader(cells ...string) {
	printRow(cells...)
	fmt.Println("|---" + strings.Repeat("|--:", len(cells)-1) + "|")
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

func mebibytes(bytes int64) string { return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20)) }

func ratio(r float64) string {
	if r < 0.1 {
		return fmt.Sprintf("1/%.0f", 1/r)
	}
	return fmt.Sprintf("%.2f", r)
}

// compareTimes runs the races and prints their table. The handicap is taken off our time in each ratio.
func (w *workshop) compareTimes(peer string, handicap time.Duration, races ...race) error {
	printHeader("Program", "esorun", peer, "Ratio")
	var logSum float64
	for _, r := range races {
		costs, err := w.alternate(w.runs, r.ours, r.peer)
		if err != nil {
			return err
		}
		quotient := float64(costs[0].time-handicap) / float64(costs[1].time)
		logSum += math.Log(quotient)
		printRow(r.name, milliseconds(costs[0].time), milliseconds(costs[1].time), ratio(quotient))
	}
	if len(races) > 2 {
		printRow("Geometric mean", "", "", ratio(math.Exp(logSum/float64(len(races)))))
	}
	return nil
}

// compareCosts is for races in which memory counts too.
func (w *workshop) compareCosts(ours, peer string, races ...race) error {
	printHeader("Program", ours, peer, "Ratio of time", "Ratio of peak memory")
	both := func(c cost) string { return milliseconds(c.time) + ", " + mebibytes(c.peakBytes) }
	for _, r := range races {
		costs, err := w.alternate(w.runs, r.ours, r.peer)
		if err != nil {
			return err
		}
		a, b := costs[0], costs[1]
		printRow(r.name, both(a), both(b), ratio(float64(a.time)/float64(b.time)), ratio(float64(a.peakBytes)/float64(b.peakBytes)))
	}
	return nil
}
