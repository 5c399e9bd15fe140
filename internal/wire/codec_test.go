package wire

import (
	"bytes"
	"slices"
	"testing"

	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	pb "github.com/esorun/esorun/proto/esorun/v1"
)

// inFrames cuts a message as the transport might, with its envelope in two parts.
func inFrames(encoded []byte) mem.BufferSlice {
	frames := mem.BufferSlice{mem.SliceBuffer(encoded[:2])}
	for frame := range slices.Chunk(encoded[2:], 16<<10) {
		frames = append(frames, mem.SliceBuffer(frame))
	}
	return frames
}

func TestCodecAgreesWithProtobuf(t *testing.T) {
	laterField := protowire.AppendVarint(protowire.AppendTag(nil, 99, protowire.VarintType), 1)
	for _, size := range []int{0, 1, minPooledBytes - 6, minPooledBytes, 100_000, ChunkBytes, pooledBytes, 2 * ChunkBytes} {
		data := bytes.Repeat([]byte("0123456"), size)[:size]
		extended := &pb.Input{Data: data}
		extended.ProtoReflect().SetUnknown(laterField)
		for _, message := range []proto.Message{
			&pb.RunResponse{Message: &pb.RunResponse_Output{Output: data}},
			&pb.RunResponse{Message: &pb.RunResponse_Warning{Warning: &pb.Diagnostic{Message: string(data)}}},
			&pb.RunRequest{Message: &pb.RunRequest_Input{Input: &pb.Input{Data: data}}},
			&pb.RunRequest{Message: &pb.RunRequest_Input{Input: extended}},
			&pb.RunRequest{Message: &pb.RunRequest_Entry{Entry: &pb.Entry{Name: data}}},
		} {
			want, err := proto.Marshal(message)
			if err != nil {
				t.Fatal(err)
			}
			encoded, err := Codec{}.Marshal(message)
			if err != nil || !bytes.Equal(encoded.Materialize(), want) {
				t.Errorf("a %T with %d bytes is encoded otherwise: %v", message, size, err)
			}
			encoded.Free()
			decoded := message.ProtoReflect().New().Interface()
			if err := (Codec{}).Unmarshal(inFrames(want), decoded); err != nil || !proto.Equal(decoded, message) {
				t.Errorf("a %T with %d bytes is decoded otherwise: %v", message, size, err)
			}
		}
	}
}

func TestCodecRefusesADamagedChunk(t *testing.T) {
	whole, err := proto.Marshal(&pb.RunResponse{Message: &pb.RunResponse_Output{Output: make([]byte, ChunkBytes)}})
	if err != nil {
		t.Fatal(err)
	}
	endlessLength := slices.Concat(whole[:1], bytes.Repeat([]byte{0xff}, ChunkBytes))
	for _, damaged := range [][]byte{whole[:len(whole)-1], endlessLength} {
		if err := (Codec{}).Unmarshal(inFrames(damaged), new(pb.RunResponse)); err == nil {
			t.Errorf("%d bytes that start with %x were accepted", len(damaged), damaged[:4])
		}
	}
}
