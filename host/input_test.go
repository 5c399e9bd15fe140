package host_test

import (
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/internal/wire"
	"github.com/esorun/esorun/sdk"
)

// largeBytes is the size of a file of several chunks.
const largeBytes = 10*wire.ChunkBytes + 123

// noisyFile returns a file whose parts all differ, and its text.
func noisyFile(t *testing.T, size int) (*os.File, string) {
	t.Helper()
	noise := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // It cannot fail.
	testbed.Write(t, "input", string(noise))
	file, err := os.Open("input")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file, string(noise)
}

func TestReadingAheadLeavesNoTrace(t *testing.T) { testFileInput(t, largeBytes) }

func TestSendingASmallInputWholeLeavesNoTrace(t *testing.T) { testFileInput(t, 100) }

func testFileInput(t *testing.T, size int) {
	eitherWay(t, func(t *testing.T, _ bool) {
		compiled := mustCompile(t, toyHost(t), "obey-args")
		file, text := noisyFile(t, size)
		offset := 0
		for _, test := range []struct {
			command string
			taken   int
		}{{"copy-three", 3}, {"prompt", 0}, {"copy-three", 3}, {"copy", len(text) - 6}, {"copy", 0}} {
			got := outputOf(t, compiled, sdk.Env{Args: []string{test.command}, Input: file})
			if got != text[offset:][:test.taken] {
				t.Fatalf("%s from offset %d gave %d bytes, but not the next %d", test.command, offset, len(got), test.taken)
			}
			offset += test.taken
			if left, err := file.Seek(0, io.SeekCurrent); left != int64(offset) || err != nil {
				t.Fatalf("%s left the offset at %d, %v; want %d", test.command, left, err, offset)
			}
		}
	})
}

func TestPipeIsNotReadAhead(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	go func() {
		_, _ = io.WriteString(writer, "0123456789") // A failure shows in what is left.
		writer.Close()
	}()
	if _, err := toyHost(t).Run(t.Context(), source("copy-three"), nil, reader, nil); err != nil {
		t.Fatal(err)
	}
	if left, err := io.ReadAll(reader); string(left) != "3456789" || err != nil {
		t.Errorf("got %q and %v from the rest of the pipe", left, err)
	}
}

func TestOutputLimitCutsALargeChunk(t *testing.T) {
	compiled := mustCompile(t, toyHost(t), "copy")
	file, text := noisyFile(t, largeBytes)
	const limit = wire.ChunkBytes + 100_000
	var output strings.Builder
	_, err := compiled.Run(t.Context(), sdk.Env{Input: file, Output: &output, Limits: sdk.Limits{MaxOutput: limit}})
	testbed.WantFailure(t, err, sdk.LimitReached, "output limit")
	if output.String() != text[:limit] {
		t.Errorf("got %d bytes, but not the first %d", output.Len(), limit)
	}
}
