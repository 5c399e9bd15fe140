package terminal

import (
	"io"
	"os"
)

// ObeysEscapeCodes reports whether a stream is a terminal that acts on escape codes instead of showing them.
func ObeysEscapeCodes(stream *os.File) bool {
	return isCapableTerminal(stream) && enableEscapeCodes(stream)
}

// WantsColour reports whether to write colours to a stream.
func WantsColour(stream *os.File) bool {
	return ObeysEscapeCodes(stream) && os.Getenv("NO_COLOR") == ""
}

func isCapableTerminal(stream io.Writer) bool {
	return isTerminal(stream) && os.Getenv("TERM") != "dumb"
}
