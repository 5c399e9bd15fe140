package debug

import (
	"iter"
	"maps"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// withBreakpoints is an [sdk.Traceable] whose source has breakpoints of its own.
type withBreakpoints interface {
	Breakpoints() iter.Seq[sdk.Site]
}

// armed is the breakpoints of one move, with their conditions bound to one run.
type armed struct {
	traps   map[sdk.Site]*trap
	guards  []armedGuard
	reverse bool // no hit is counted
}

// trap is what waits at one site.
type trap struct {
	isPlain bool
	guards  []*armedGuard
}

type armedGuard struct {
	Tally
	holds func() bool // nil without a condition
}

func arm(program sdk.Traceable, move Move, watch watchFunc) (*armed, error) {
	a := &armed{traps: map[sdk.Site]*trap{}, guards: make([]armedGuard, len(move.Guards)), reverse: move.Kind == ReverseContinue}
	for _, site := range move.Breakpoints {
		a.trapAt(site).isPlain = true
	}
	if program, ok := program.(withBreakpoints); ok {
		for site := range program.Breakpoints() {
			a.trapAt(site).isPlain = true
		}
	}
	for i, guard := range move.Guards {
		g := &a.guards[i]
		g.Countdown = guard.Countdown
		if guard.Condition != "" {
			holds, err := compileCondition(guard.Condition, watch)
			if err != nil {
				return nil, err
			}
			g.holds = holds
		}
		for _, site := range guard.Sites {
			trap := a.trapAt(site)
			trap.guards = append(trap.guards, g)
		}
	}
	return a, nil
}

func (a *armed) trapAt(site sdk.Site) *trap {
	if a.traps[site] == nil {
		a.traps[site] = &trap{}
	}
	return a.traps[site]
}

// sites returns the only sites at which stopsAt can hold, in order.
func (a *armed) sites() []sdk.Site { return slices.Sorted(maps.Keys(a.traps)) }

// stopsAt reports whether a breakpoint stops the run, which stands before a site after that many steps. It
// counts a hit once, however often it is asked.
func (a *armed) stopsAt(site sdk.Site, steps int64) bool {
	trap := a.traps[site]
	if trap == nil {
		return false
	}
	stops := trap.isPlain
	for _, g := range trap.guards {
		switch {
		case steps < g.From, g.holds != nil && !g.holds():
		case g.Skip == 0:
			g.StoppedAt, stops = steps+1, true
		case !a.reverse:
			g.Skip, g.From = g.Skip-1, steps+1
		}
	}
	return stops
}

// tallies returns what has become of the guards of the move.
func (a *armed) tallies() (tallies []Tally) {
	for _, g := range a.guards {
		tallies = append(tallies, g.Tally)
	}
	return tallies
}
