package profile

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/sdk"
)

const (
	// ExactInstructions is how many instructions are counted one by one.
	ExactInstructions = 1_000_000

	// After those the run is cut into strata, each this fraction of all before it. One instruction of each is
	// picked at random, so that no loop can keep in step with the samples, and stands for the whole stratum.
	strataPerRun = 100_000

	// namedPlaces bounds the search for hidden instructions, since a language may take long to find an origin.
	namedPlaces = 100
)

// recorder takes the samples of one run.
type recorder struct {
	Subject
	ctx     context.Context
	skipper sdk.Skipper // the run, or nil
	random  *rand.Rand

	started int64 // instructions
	counted int64 // the sum of the samples, and so the start of the next stratum
	due     int64 // the instruction that is sampled next, from 0
	weight  int64 // the length of its stratum

	samples map[sampleKey]int // indexes into those of the profile
	last    int               // the one that was counted last
	places  map[sdk.Site]int
	sites   []sdk.Site // by place
	stacks  stackTable
	profile Profile
}

type sampleKey struct {
	site  sdk.Site
	stack int
}

func newRecorder(ctx context.Context, subject Subject) *recorder {
	skipper, _ := subject.Run.(sdk.Skipper)
	return &recorder{
		Subject: subject, ctx: ctx, skipper: skipper, weight: 1,
		random:  rand.New(rand.NewPCG(1, 1)), // A fixed seed makes a profile repeatable.
		samples: map[sampleKey]int{}, places: map[sdk.Site]int{}, stacks: newStackTable(),
	}
}

// step is the run's [sdk.StepFunc].
func (r *recorder) step(site sdk.Site, _ int) error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	r.catchUp()
	if r.started >= r.due {
		r.sample(site)
	}
	r.started++
	if r.skipper != nil && r.due > r.started {
		r.skipper.Skip(r.ctx, sdk.Stretch{Steps: r.due})
	}
	return nil
}

// catchUp adds the instructions that have passed unseen.
func (r *recorder) catchUp() {
	if r.skipper != nil {
		r.started = r.skipper.Steps()
	}
}

// sample counts the present instruction, and picks the next.
func (r *recorder) sample(site sdk.Site) {
	key := sampleKey{site: site}
	if r.WithCalls {
		key.stack = r.stacks.indexOf(r.Run.Calls())
	}
	index, isKnown := r.samples[key]
	if !isKnown {
		index = len(r.profile.Samples)
		r.samples[key] = index
		r.profile.Samples = append(r.profile.Samples, Sample{Place: r.placeOf(site), Stack: key.stack})
	}
	r.profile.Samples[index].Count += r.weight
	r.last, r.counted = index, r.counted+r.weight

	r.due = r.counted
	if r.counted >= ExactInstructions {
		r.weight = r.counted / strataPerRun
		r.due += r.random.Int64N(r.weight)
	}
}

func (r *recorder) placeOf(site sdk.Site) int {
	index, isKnown := r.places[site]
	if !isKnown {
		index = len(r.sites)
		r.places[site], r.sites = index, append(r.sites, site)
	}
	return index
}

// finish returns the profile of a run that has ended.
func (r *recorder) finish() *Profile {
	p := &r.profile
	if len(p.Samples) > 0 {
		r.catchUp()
		p.Samples[r.last].Count += r.started - r.counted // The run has ended inside a stratum.
	}
	p.Exact = min(r.started, ExactInstructions)
	for _, stack := range r.stacks.all {
		calls := make([]int, len(stack.sites))
		for i, site := range stack.sites {
			calls[i] = r.placeOf(site)
		}
		p.Stacks = append(p.Stacks, Stack{Calls: calls, IsCut: stack.isCut})
	}
	r.locatePlaces()
	r.nameHiddenPlaces()
	return p
}

func (r *recorder) locatePlaces() {
	p := &r.profile
	p.Files, p.Places = []sdk.Source{r.Source}, make([]Place, len(r.sites))
	files := map[string]int{r.Source.Name: 0}
	labeller, hasRoutines := r.Program.(sdk.Labeller)
	for i, site := range r.sites {
		in := r.Program.Instruction(site)
		file, isKnown := files[in.Source.Name]
		if !isKnown {
			file = len(p.Files)
			files[in.Source.Name], p.Files = file, append(p.Files, in.Source)
		}
		p.Places[i] = Place{File: file, Offset: in.Offset}
		if hasRoutines {
			p.Places[i].Routine = labeller.Routine(site)
		}
	}
}

func (r *recorder) nameHiddenPlaces() {
	counts := r.profile.Counts()
	hottest := make([]int, len(counts))
	for i := range hottest {
		hottest[i] = i
	}
	slices.SortFunc(hottest, func(a, b int) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), a-b) })
	for _, place := range hottest[:min(len(hottest), namedPlaces)] {
		site := r.sites[place]
		in := r.Program.Instruction(site)
		from := in.Source.Text[min(max(in.Offset, 0), len(in.Source.Text)):]
		if debug.IsHidden(in.Text, from, func() bool { return len(r.Program.Origin(site)) > 0 }) {
			r.profile.Places[place].Hidden = in.Text
		}
	}
}
