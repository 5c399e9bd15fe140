package wire

import (
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

var shapes = map[sdk.Shape]pb.Shape{
	sdk.ShapeNames: pb.Shape_SHAPE_NAMES,
	sdk.ShapeTape:  pb.Shape_SHAPE_TAPE,
	sdk.ShapeStack: pb.Shape_SHAPE_STACK,
	sdk.ShapeCells: pb.Shape_SHAPE_CELLS,
}

// EncodeState writes what a program has stored.
func EncodeState(state sdk.State) []*pb.View {
	return mapSlice(state, func(v sdk.View) *pb.View {
		slots := mapSlice(v.Slots, func(s sdk.Slot) *pb.Slot {
			return &pb.Slot{Index: s.Index, Name: ValidUTF8(s.Name), Value: ValidUTF8(s.Value), Path: ValidUTF8(s.Path), Members: s.Members, Detail: ValidUTF8(s.Detail)}
		})
		return &pb.View{Shape: shapes[v.Shape], Title: ValidUTF8(v.Title), Slots: slots, Pointer: v.Pointer, Omitted: v.Omitted, Rest: ValidUTF8(v.Rest)}
	})
}

// DecodeState reads what [EncodeState] wrote.
func DecodeState(views []*pb.View) sdk.State {
	return mapSlice(views, func(v *pb.View) sdk.View {
		slots := mapSlice(v.GetSlots(), func(s *pb.Slot) sdk.Slot {
			return sdk.Slot{Index: s.GetIndex(), Name: s.GetName(), Value: s.GetValue(), Path: s.GetPath(), Members: s.GetMembers(), Detail: s.GetDetail()}
		})
		return sdk.View{Shape: keyOf(shapes, v.GetShape()), Title: v.GetTitle(), Slots: slots, Pointer: v.GetPointer(), Omitted: v.GetOmitted(), Rest: v.GetRest()}
	})
}
