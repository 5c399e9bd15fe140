package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// ratio is a cost of ours over a peer's. Where a run was stopped, it is only a bound.
type ratio struct {
	value       float64
	over, under bool // the true value is above this one; is below it; with both, it is not known
}

func timeRatio(ours, peer cost) ratio {
	return ratio{value: float64(ours.time) / float64(peer.time), over: ours.stopped, under: peer.stopped}
}

func memoryRatio(ours, peer cost) ratio {
	return ratio{value: float64(ours.peakBytes) / float64(peer.peakBytes), over: ours.stopped, under: peer.stopped}
}

func (r ratio) String() string {
	text := fmt.Sprintf("%.2f", r.value)
	if r.value < 0.1 {
		text = fmt.Sprintf("1/%.0f", 1/r.value)
	}
	switch {
	case r.over && r.under || math.IsNaN(r.value):
		return "not known"
	case r.over:
		return "over " + text
	case r.under:
		return "under " + text
	}
	return text
}

func geometricMean(ratios []ratio) ratio {
	var mean ratio
	var logSum float64
	for _, r := range ratios {
		logSum += math.Log(r.value)
		mean.over, mean.under = mean.over || r.over, mean.under || r.under
	}
	mean.value = math.Exp(logSum / float64(len(ratios)))
	return mean
}

func worst(ratios []ratio) ratio {
	highest := slices.MaxFunc(ratios, func(a, b ratio) int { return cmp.Compare(a.value, b.value) })
	highest.over = slices.ContainsFunc(ratios, func(r ratio) bool { return r.over })
	return highest
}
