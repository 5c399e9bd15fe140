package engine

import (
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// Inspector reads a language's state out of the machine that runs one program.
type Inspector interface {
	State(*machine.Machine) sdk.State
	// Watch is [sdk.TracedRun.Watch].
	Watch(m *machine.Machine, name string) (func() string, error)
}
