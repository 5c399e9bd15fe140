package host

import (
	"slices"
	"testing"

	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

func TestPluginThatOnlyTracesIsProfiledByItsTrace(t *testing.T) {
	plugin := &connection{served: &pb.Language{Capabilities: []pb.Capability{pb.Capability_CAPABILITY_TRACE}}}
	x, start := newExchange(plugin, sdk.Source{Name: "p", Text: "a\nb"}, sdk.Env{}), &pb.Start{}
	if err := x.askForProfile(start, true); err != nil || !start.GetTrace() || start.GetProfiling() != nil {
		t.Fatalf("got %v, %v", start, err)
	}
	a, b := &pb.TracedStep{File: "p", Line: 1, Column: 1, Instruction: "a"}, &pb.TracedStep{File: "p", Line: 2, Column: 1, Instruction: "b"}
	for range 2 {
		x.accept(&pb.RunResponse{Message: &pb.RunResponse_Trace{Trace: &pb.Trace{Steps: []*pb.TracedStep{b, a, b}}}})
	}
	recorded, err := x.decodeProfile()
	if err != nil || !slices.Equal(recorded.Counts(), []int64{2, 4}) || recorded.Places[1].Offset != 2 || x.output.isBusy() {
		t.Errorf("got %+v, %v", recorded, err)
	}
}
