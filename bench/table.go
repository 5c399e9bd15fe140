package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

// row is one program to measure: our command and that of the peer.
type row struct {
	name       string
	ours, peer command
	bytes      int64 // that it works through, if the table has rates
	repetition
}

// table says which columns follow that of our time.
type table struct {
	peer    string // its heading; empty if the rows have no peer
	earlier bool   // whether the esorun of -earlier runs too
	memory  bool
	rates   []rate
}

// rate is a column that relates our cost to the bytes of a row.
type rate struct {
	heading string
	of      func(spent cost, bytes float64) float64
}

// compare runs the rows that -rows admits and prints their table. A row that fails does not stop the others.
func (h *harness) compare(t table, rows ...row) error {
	rows = slices.DeleteFunc(rows, func(r row) bool { return !h.rows.MatchString(r.name) })
	if len(rows) == 0 {
		return skipped("no row matches -rows")
	}
	t.earlier = t.earlier && h.earlier != ""
	printHeader(t.headings())
	ratios := make([][]ratio, len(t.peers())) // of time, for each peer
	var short []string
	for _, r := range rows {
		costs, err := h.alternate(r.repetition, h.commandsOf(t, r)...)
		switch {
		case err != nil:
			printRow(r.name, "failed")
			fmt.Fprintln(os.Stderr, "bench:", err)
			h.failedRows = append(h.failedRows, r.name)
		case r.tooShort(costs):
			short = append(short, r.name)
		default:
			peers, ours := costs[:len(costs)-1], costs[len(costs)-1]
			printRow(t.cells(r, ours, peers)...)
			for i, peer := range peers {
				ratios[i] = append(ratios[i], timeRatio(ours, peer))
			}
		}
	}
	if len(ratios) > 0 && len(ratios[0]) > 2 {
		printRow(t.summary("Geometric mean", geometricMean, ratios)...)
		printRow(t.summary("Worst", worst, ratios)...)
	}
	if len(short) > 0 {
		fmt.Printf("\nToo short to count: %s.\n", strings.Join(short, "; "))
	}
	return nil
}

// commandsOf returns the commands of a row: the peers in the order of their columns, then ours. So where outputs
// must agree, a peer's is the model.
func (h *harness) commandsOf(t table, r row) []command {
	var commands []command
	if t.peer != "" {
		commands = append(commands, r.peer)
	}
	if t.earlier {
		earlier := r.ours
		earlier.words = append([]string{h.earlier}, r.ours.words[1:]...)
		commands = append(commands, earlier)
	}
	return append(commands, r.ours)
}

func (t table) peers() []string {
	var peers []string
	if t.peer != "" {
		peers = append(peers, t.peer)
	}
	if t.earlier {
		peers = append(peers, "Earlier esorun")
	}
	return peers
}

func (t table) headings() []string {
	headings := []string{"Program", "esorun"}
	for _, r := range t.rates {
		headings = append(headings, r.heading)
	}
	for _, peer := range t.peers() {
		if t.memory {
			headings = append(headings, peer, "Ratio of time", "Ratio of peak memory")
		} else {
			headings = append(headings, peer, "Ratio")
		}
	}
	return headings
}

func (t table) cells(r row, ours cost, peers []cost) []string {
	cells := []string{r.name, t.describe(ours)}
	for _, rate := range t.rates {
		if ours.stopped {
			cells = append(cells, "")
		} else {
			cells = append(cells, fmt.Sprintf("%.0f", rate.of(ours, float64(r.bytes))))
		}
	}
	for _, peer := range peers {
		cells = append(cells, t.describe(peer), timeRatio(ours, peer).String())
		if t.memory {
			cells = append(cells, memoryRatio(ours, peer).String())
		}
	}
	return cells
}

func (t table) summary(name string, summarise func([]ratio) ratio, ratios [][]ratio) []string {
	cells := make([]string, 2+len(t.rates))
	cells[0] = name
	for _, column := range ratios {
		cells = append(cells, "", summarise(column).String())
		if t.memory {
			cells = append(cells, "")
		}
	}
	return cells
}

func (t table) describe(c cost) string {
	text := milliseconds(c.time)
	if c.stopped {
		text = "over " + text
	}
	if t.memory {
		text += ", " + mebibytes(c.peakBytes)
	}
	return text
}

func printRow(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func printHeader(cells []string) {
	printRow(cells...)
	fmt.Println("|---" + strings.Repeat("|--:", len(cells)-1) + "|")
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

func mebibytes(bytes int64) string { return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20)) }
