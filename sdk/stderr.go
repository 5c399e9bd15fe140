package sdk

import "io"

// WithStderr returns a writer to output that also carries a program's standard error. It serves wherever
// an output does: in an [Env], for an entry of a [Session], and for a run of a [Traceable].
func WithStderr(output, stderr io.Writer) io.Writer {
	if output == nil {
		output = io.Discard
	}
	return outputs{Writer: output, stderr: stderr}
}

// Stderr returns the standard error that goes with a program's output, or [io.Discard] if [WithStderr] gave it
// none. A language that buffers its output flushes it first, so that the two keep their order. What is written
// to either counts toward [Limits.MaxOutput].
func Stderr(output io.Writer) io.Writer {
	if both, ok := output.(outputs); ok && both.stderr != nil {
		return both.stderr
	}
	return io.Discard
}

type outputs struct {
	io.Writer
	stderr io.Writer
}
