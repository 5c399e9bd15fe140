package textfile

import (
	"errors"
	"os"
)

// ErrStandardInput reports a path, such as /dev/stdin, that leads to a plugin's standard input. That is its
// line to the host, on which nothing ever comes; the program's input arrives by gRPC.
var ErrStandardInput = errors.New("it is standard input, which is kept for the program's data")

var (
	errStandardOutput = errors.New("it is an output of esorun")
	errTerminal       = errors.New("it is the terminal, which a program can read only as its standard input")
)

// standardStreams are the input, the output and the errors of a plugin's process, and nil in any other.
var standardStreams []*os.File

// ReserveStandardStreams makes [Open] refuse the standard streams of this process, which is a plugin. It
// must be called before anything else runs.
func ReserveStandardStreams() { standardStreams = []*os.File{os.Stdin, os.Stdout, os.Stderr} }

// Open is [os.Open] for a path that a program names. In a plugin, it refuses the files from which a read
// could never return, under any name. A named pipe waits for its writer as usual.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil || standardStreams == nil {
		return file, err
	}
	if err := checkReadable(file); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

func checkReadable(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Mode()&os.ModeCharDevice != 0 && isOthersTerminal(file) {
		return errTerminal
	}
	if info.Mode()&os.ModeNamedPipe == 0 {
		return nil
	}
	for i, stream := range standardStreams {
		reserved, err := stream.Stat()
		switch {
		case err != nil || !os.SameFile(info, reserved):
		case i == 0:
			return ErrStandardInput
		default:
			return errStandardOutput
		}
	}
	return nil
}
