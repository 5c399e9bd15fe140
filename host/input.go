package host

import (
	"io"
	"math"
	"os"
	"sync/atomic"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// inputReader reads a run's input as the plugin asks for it.
type inputReader struct {
	source io.Reader // nil if there is none
	buffer []byte
	given  atomic.Int64 // bytes; a read may outlast the run
	taken  *int64       // how many of those the program has read, once the plugin has said so

	file      *os.File // set if the plugin may read ahead
	start     int64    // the file's offset before the run
	sentWhole int64    // bytes, with the first message
}

// allowReadAhead reports whether the plugin may ask for input before the program does. Nobody can tell that if
// the input is a regular file: it is read without moving its offset, which [inputReader.restoreOffset] sets at the end.
func (in *inputReader) allowReadAhead() bool {
	return in.takeFile(wire.ChunkBytes+1, math.MaxInt64)
}

// maxWholeInput bounds an input that travels with the first message of a run.
const maxWholeInput = 16 << 10

// whole returns all the input if it is a small file, and else nil. For a short run, the round trips that would
// fetch it take longer than all else. A plugin that overlooks it can still ask.
func (in *inputReader) whole() []byte {
	if !in.takeFile(1, maxWholeInput) {
		return nil
	}
	data, err := io.ReadAll(io.NewSectionReader(in.file, in.start, maxWholeInput+1))
	if err != nil || len(data) > maxWholeInput {
		return nil
	}
	in.sentWhole = int64(len(data))
	return data
}

// takeFile reads the input without moving its offset from now on, if it is a regular file of such a size. One
// of at least a byte is no file of /proc, where reading may have effects.
func (in *inputReader) takeFile(minBytes, maxBytes int64) bool {
	file, ok := in.source.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() < minBytes || info.Size() > maxBytes {
		return false
	}
	if in.start, err = file.Seek(0, io.SeekCurrent); err != nil {
		return false
	}
	in.file, in.source = file, io.NewSectionReader(file, in.start, math.MaxInt64-in.start)
	return true
}

// read returns what one read gives, and nothing only at the end of input. The next read overwrites it.
func (in *inputReader) read(request *pb.InputRequest) ([]byte, error) {
	if in.source == nil {
		return nil, nil
	}
	if prompter, ok := in.source.(sdk.Prompter); ok {
		prompter.Prompt(request.GetPrompt())
	}
	wanted := int(min(max(request.GetMaxBytes(), 1), wire.ChunkBytes))
	if len(in.buffer) < wanted {
		in.buffer = make([]byte, wanted)
	}
	n, err := io.ReadAtLeast(in.source, in.buffer[:wanted], 1)
	in.given.Add(int64(n))
	if err == io.EOF {
		err = nil
	}
	return in.buffer[:n], err
}

// restoreOffset leaves a file that was read ahead just after the last byte that the program has read.
func (in *inputReader) restoreOffset() {
	if in.file == nil {
		return
	}
	taken := in.given.Load()
	if in.taken != nil {
		taken = min(max(*in.taken, 0), max(taken, in.sentWhole))
	}
	_, _ = in.file.Seek(in.start+taken, io.SeekStart) // It could seek before, so this fails only if it has been closed.
}
