package engine

import (
	"errors"

	"github.com/esorun/esorun/sdk"
)

// errNotLoaded marks a refusal that comes once a program is finished for a processor, when the VM can no longer run it.
// The size of code is only estimated before that, and a browser decides on a module when it sees it.
var errNotLoaded = errors.New("cannot generate native code")

// WithFallback calls attempt, which has to run the front end and hand its program to an engine. If the choice is
// [sdk.EngineAuto] and the native code is refused, it calls attempt once more, for the portable VM.
func WithFallback(choice sdk.Engine, attempt func(sdk.Engine) error) error {
	err := attempt(choice)
	if choice == sdk.EngineAuto && errors.Is(err, errNotLoaded) {
		return attempt(sdk.EnginePortable)
	}
	return err
}
