package wire

import (
	"google.golang.org/protobuf/proto"

	pb "github.com/esorun/esorun/proto/esorun/v1"
)

// Warm makes package proto build its tables for the messages of a plain run, which it would otherwise do at
// the first use of each. That takes half a millisecond at each end, so both call it on a goroutine of its own
// while they wait for the connection.
func Warm() {
	for _, message := range []proto.Message{
		&pb.DescribeRequest{}, &pb.DescribeResponse{}, &pb.Language{}, &pb.Option{}, &pb.Value{}, &pb.Range{}, &pb.TextList{},
		&pb.RunRequest{}, &pb.Start{}, &pb.Program{}, &pb.Limits{}, &pb.RunResponse{}, &pb.Outcome{},
	} {
		proto.Size(message)
	}
}
