// Package world is all that a running program can see or change outside itself: its input and output, files,
// the environment, the network, the clock and chance.
//
// [System] is the real world, as far as the run's [Permissions] open it. The machine and the library have no
// other effect and no other source of chance. A [Journal] that records the answers of a world can therefore
// replay a run exactly, which is how the debugger goes back.
package world

import (
	"io"
	"time"
)

// World is the outside of one run.
type World interface {
	// Read, ReadByte and Discard take the program's input. Peek returns what has arrived of it.
	io.Reader
	io.ByteReader
	Peek() ([]byte, error)
	Discard(bytes int)

	// PrintString adds to the program's output, and Flush lets it be seen. PrintStderr needs no Flush.
	PrintString(text string) error
	Flush() error
	PrintStderr(text string) error

	Open(path string) (io.ReadCloser, error)
	Exists(path string) (bool, error)
	WriteFile(path, text string) error
	Getenv(name string) (text string, isSet bool, err error)
	Fetch(Request) (Response, error)

	Now() time.Time
	Entropy() uint64 // a seed that differs from run to run
}

// Header is one field of an HTTP message.
type Header struct{ Name, Value string }

// Request is what `fetch` asks for.
type Request struct {
	URL, Method string
	Headers     []Header
	Body        string
}

// Response is what `fetch` gets. The caller must close Body.
type Response struct {
	Status  int
	Headers []Header // with names in lower case, in their order
	Body    io.ReadCloser
}

// The options that grant permissions.
const (
	AllowRead  = "allow_read"
	AllowWrite = "allow_write"
	AllowEnv   = "allow_env"
	AllowNet   = "allow_net"
)

// Permissions tell what is open. The zero value opens nothing.
type Permissions struct {
	Read, Write, Env bool
	Hosts            []string // each a host, or a host and a port
	Sandbox          bool     // closes all, whatever the others say

	VetFile func(path string) error // if set, may refuse a file that Read would open, or Write replace
}

// Refusal is the error for a use of something that is not open.
type Refusal struct {
	Action, Option string
	Grant          string // the value of Option that would allow it
	Sandbox        bool
}

func (r *Refusal) Error() string { return r.Action + " needs the option " + r.Option }

// Hint tells how to get the permission.
func (r *Refusal) Hint() string {
	if r.Sandbox {
		return "--sandbox grants no permission"
	}
	return "if you trust the program, run it with -o " + r.Option + "=" + r.Grant
}
