package world

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"syscall"
	"time"

	"github.com/esorun/esorun/internal/system/console"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// System is the real world, as far as permissions open it. Nothing in it waits beyond the end of its context.
type System struct {
	*console.Console
	ctx         context.Context
	permissions Permissions
}

// NewSystem returns the world of a run.
func NewSystem(ctx context.Context, env sdk.Env, permissions Permissions) *System {
	if permissions.Sandbox {
		permissions = Permissions{Sandbox: true}
	}
	if env.Input != nil {
		env.Input = &contextReader{ctx: ctx, source: env.Input}
	}
	streams := console.New(ctx, env)
	streams.ExpectText()
	return &System{Console: streams, ctx: ctx, permissions: permissions}
}

func (s *System) refuse(action, option, grant string) error {
	return &Refusal{Action: action, Option: option, Grant: grant, Sandbox: s.permissions.Sandbox}
}

// Open opens a file for reading.
func (s *System) Open(path string) (io.ReadCloser, error) {
	if !s.permissions.Read {
		return nil, s.refuse("reading a file", AllowRead, "true")
	}
	file, err := await(s.ctx, func() (*os.File, error) { return textfile.Open(path) }) // A named pipe can block.
	if err != nil {
		return nil, err
	}
	if vet := s.permissions.VetFile; vet != nil {
		if err := vet(path); err != nil {
			file.Close()
			return nil, err
		}
	}
	return struct {
		io.Reader
		io.Closer
	}{&contextReader{ctx: s.ctx, source: file}, file}, nil
}

// Exists reports whether there is a file or a folder at a path.
func (s *System) Exists(path string) (bool, error) {
	if !s.permissions.Read {
		return false, s.refuse("looking for a file", AllowRead, "true")
	}
	_, err := os.Stat(path)
	if err == nil || errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return err == nil, nil
	}
	return false, err
}

// Getenv returns a variable of the environment.
func (s *System) Getenv(name string) (string, bool, error) {
	if !s.permissions.Env {
		return "", false, s.refuse("reading the environment", AllowEnv, "true")
	}
	text, isSet := os.LookupEnv(name)
	return text, isSet, nil
}

// Now returns the time.
func (*System) Now() time.Time { return time.Now() }

// Entropy returns a random number.
func (*System) Entropy() uint64 { return rand.Uint64() }

// contextReader stops waiting for its source when ctx ends. A read that it has given up may still finish,
// so it has a buffer of its own.
type contextReader struct {
	ctx    context.Context
	source io.Reader
	buffer []byte
}

func (r *contextReader) Read(into []byte) (int, error) {
	if len(r.buffer) < len(into) {
		r.buffer = make([]byte, len(into))
	}
	buffer := r.buffer[:len(into)]
	n, err := await(r.ctx, func() (int, error) { return r.source.Read(buffer) })
	return copy(into, buffer[:n]), err
}

// await does work that can block for ever, and stops waiting for it when ctx ends.
func await[Result any](ctx context.Context, work func() (Result, error)) (Result, error) {
	type outcome struct {
		result Result
		err    error
	}
	done := make(chan outcome, 1)
	if ctx.Err() == nil {
		go func() {
			result, err := work()
			done <- outcome{result, err}
		}()
	}
	select {
	case o := <-done:
		return o.result, o.err
	case <-ctx.Done():
		return outcome{}.result, ctx.Err()
	}
}
