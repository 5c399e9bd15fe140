package wire

import (
	"math"
	"reflect"
	"testing"

	"github.com/esorun/esorun/internal/debug/profile"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

func sampleProfile() *profile.Profile {
	return &profile.Profile{
		Files:   []sdk.Source{{Name: "main", Text: "abc"}, {Name: "lib\xff", Text: "d"}},
		Places:  []profile.Place{{Offset: 3}, {File: 1, Routine: "f", Hidden: "push 1"}},
		Stacks:  []profile.Stack{{}, {Calls: []int{0}, IsCut: true}},
		Samples: []profile.Sample{{Count: 1}, {Place: 1, Stack: 1, Count: 1 << 40}},
		Exact:   7,
	}
}

func TestProfileSurvivesTheWire(t *testing.T) {
	want := sampleProfile()
	if got, err := DecodeProfile(EncodeProfile(want), want.Files[0]); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestProfileThatDoesNotFitIsRefused(t *testing.T) {
	for name, damage := range map[string]func(*pb.Profile){
		"file":     func(p *pb.Profile) { p.Places[0].File = 2 },
		"offset":   func(p *pb.Profile) { p.Places[1].Offset = 2 },
		"call":     func(p *pb.Profile) { p.Stacks[1].Calls[0] = 2 },
		"place":    func(p *pb.Profile) { p.Samples[0].Place = math.MaxUint32 },
		"stack":    func(p *pb.Profile) { p.Stacks = nil },
		"count":    func(p *pb.Profile) { p.Samples[0].Count = -1 },
		"overflow": func(p *pb.Profile) { p.Samples[0].Count = math.MaxInt64 },
		"exact":    func(p *pb.Profile) { p.Exact = -1 },
	} {
		whole := sampleProfile()
		encoded := EncodeProfile(whole)
		damage(encoded)
		if got, err := DecodeProfile(encoded, whole.Files[0]); got != nil || err == nil {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}
