package wire

import (
	"errors"
	"math"
	"slices"

	"github.com/esorun/esorun/internal/debug/profile"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// MaxProfileBytes bounds the message with a profile, which has the files that the program includes.
const MaxProfileBytes = 256 << 20

// EncodeProfile leaves out the program's own text, which the host has.
func EncodeProfile(p *profile.Profile) *pb.Profile {
	return &pb.Profile{
		Included: mapSlice(p.Files[1:], encodeIncluded),
		Places: mapSlice(p.Places, func(place profile.Place) *pb.ProfilePlace {
			return &pb.ProfilePlace{File: uint32(place.File), Offset: uint32(place.Offset), Routine: ValidUTF8(place.Routine), Hidden: ValidUTF8(place.Hidden)}
		}),
		Stacks: mapSlice(p.Stacks, func(stack profile.Stack) *pb.ProfileStack {
			return &pb.ProfileStack{Calls: mapSlice(stack.Calls, func(call int) uint32 { return uint32(call) }), IsCut: stack.IsCut}
		}),
		Samples: mapSlice(p.Samples, func(sample profile.Sample) *pb.ProfileSample {
			return &pb.ProfileSample{Place: uint32(sample.Place), Stack: uint32(sample.Stack), Count: sample.Count}
		}),
		Exact: p.Exact,
	}
}

// DecodeProfile reads what [EncodeProfile] wrote. It refuses a profile whose parts do not fit one another.
func DecodeProfile(encoded *pb.Profile, program sdk.Source) (*profile.Profile, error) {
	p := &profile.Profile{
		Files: append([]sdk.Source{program}, mapSlice(encoded.GetIncluded(), decodeIncluded)...),
		Places: mapSlice(encoded.GetPlaces(), func(place *pb.ProfilePlace) profile.Place {
			return profile.Place{File: int(place.GetFile()), Offset: int(place.GetOffset()), Routine: place.GetRoutine(), Hidden: place.GetHidden()}
		}),
		Stacks: mapSlice(encoded.GetStacks(), func(stack *pb.ProfileStack) profile.Stack {
			return profile.Stack{Calls: mapSlice(stack.GetCalls(), func(call uint32) int { return int(call) }), IsCut: stack.GetIsCut()}
		}),
		Samples: mapSlice(encoded.GetSamples(), func(sample *pb.ProfileSample) profile.Sample {
			return profile.Sample{Place: int(sample.GetPlace()), Stack: int(sample.GetStack()), Count: sample.GetCount()}
		}),
		Exact: encoded.GetExact(),
	}
	if err := checkProfile(p); err != nil {
		return nil, err
	}
	return p, nil
}

func checkProfile(p *profile.Profile) error {
	isBeyond := func(index, length int) bool { return index < 0 || index >= length }
	for _, place := range p.Places {
		if isBeyond(place.File, len(p.Files)) || isBeyond(place.Offset, len(p.Files[place.File].Text)+1) {
			return errors.New("an instruction lies outside its files")
		}
	}
	for _, stack := range p.Stacks {
		if slices.ContainsFunc(stack.Calls, func(call int) bool { return isBeyond(call, len(p.Places)) }) {
			return errors.New("a call has no place")
		}
	}
	var total int64
	for _, sample := range p.Samples {
		if isBeyond(sample.Place, len(p.Places)) || isBeyond(sample.Stack, len(p.Stacks)) {
			return errors.New("a sample has no place or no stack")
		}
		if sample.Count < 0 || sample.Count > math.MaxInt64-total {
			return errors.New("a count is out of range")
		}
		total += sample.Count
	}
	if p.Exact < 0 {
		return errors.New("a count is out of range")
	}
	return nil
}
