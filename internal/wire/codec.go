package wire

import (
	"io"
	"sync"

	"google.golang.org/grpc/encoding"
	grpcproto "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	pb "github.com/esorun/esorun/proto/esorun/v1"
)

const (
	// minPooledBytes is the size of message above which gRPC's codec takes a buffer of 1 MiB, and clears it.
	minPooledBytes = 32 << 10

	// envelopeBytes is more than the tags and lengths around a chunk take.
	envelopeBytes = 16

	pooledBytes = ChunkBytes + envelopeBytes
)

// The fields that lead to a chunk in a RunResponse and in a RunRequest.
var outputPath, inputPath = []protowire.Number{1}, []protowire.Number{2, 1}

// Codec is gRPC's codec for protocol buffers, except that large chunks of input and output pass through
// buffers that are used again. The bytes on the wire are the same. Clearing, copying and collecting buffers
// would otherwise take more time than all the rest of their way.
type Codec struct{}

func standardCodec() encoding.CodecV2 { return encoding.GetCodecV2(grpcproto.Name) }

// Name is empty, so that the content type stays plain "application/grpc".
func (Codec) Name() string { return "" }

// Marshal encodes a message, and keeps no reference to it.
func (Codec) Marshal(value any) (mem.BufferSlice, error) {
	message, ok := value.(proto.Message)
	if !ok || !isPooled(proto.Size(message)) {
		return standardCodec().Marshal(value)
	}
	buffer := chunks.Get(0)
	encoded, err := proto.MarshalOptions{}.MarshalAppend(*buffer, message)
	if err != nil {
		return nil, err
	}
	*buffer = encoded
	return mem.BufferSlice{mem.NewBuffer(buffer, &chunks)}, nil
}

// Unmarshal decodes a message. Whoever has finished with the input or output in it should [Recycle] that.
func (Codec) Unmarshal(data mem.BufferSlice, value any) error {
	switch message := value.(type) {
	case *pb.RunResponse:
		if chunk := chunkAt(outputPath, data); chunk != nil {
			message.Message = &pb.RunResponse_Output{Output: chunk}
			return nil
		}
	case *pb.RunRequest:
		if chunk := chunkAt(inputPath, data); chunk != nil {
			message.Message = &pb.RunRequest_Input{Input: &pb.Input{Data: chunk}}
			return nil
		}
	}
	return standardCodec().Unmarshal(data, value)
}

// chunkAt returns the bytes at a path of nested fields, if they are large and the message holds nothing else.
func chunkAt(path []protowire.Number, data mem.BufferSlice) []byte {
	size := data.Len()
	if !isPooled(size) {
		return nil
	}
	var envelope [envelopeBytes]byte
	data.CopyTo(envelope[:])
	offset := 0
	for _, field := range path {
		number, kind, tagBytes := protowire.ConsumeTag(envelope[offset:])
		if tagBytes < 0 || number != field || kind != protowire.BytesType {
			return nil
		}
		length, lengthBytes := protowire.ConsumeVarint(envelope[offset+tagBytes:])
		offset += tagBytes + lengthBytes
		if lengthBytes < 0 || length != uint64(size-offset) {
			return nil
		}
	}
	reader := data.Reader()
	defer reader.Close()
	chunk := *chunks.Get(size - offset)
	_, _ = reader.Discard(offset) // Neither can fail, since the sizes add up.
	_, _ = io.ReadFull(reader, chunk)
	return chunk
}

// Recycle offers the input or output of a received message for reuse. The caller must not touch it again.
func Recycle(chunk []byte) {
	if cap(chunk) == pooledBytes {
		chunks.Put(&chunk)
	}
}

func isPooled(size int) bool { return minPooledBytes < size && size <= pooledBytes }

// chunkPool is a [mem.BufferPool] of buffers that each hold pooledBytes. It does not clear them.
type chunkPool struct{ free sync.Pool }

var chunks chunkPool

func (p *chunkPool) Get(length int) *[]byte {
	buffer, ok := p.free.Get().(*[]byte)
	if !ok {
		buffer = new(make([]byte, pooledBytes))
	}
	*buffer = (*buffer)[:length]
	return buffer
}

func (p *chunkPool) Put(buffer *[]byte) { p.free.Put(buffer) }
