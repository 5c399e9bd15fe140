package builder

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// abort is the panic that carries an error out of a front end's code.
type abort struct{ err *sdk.Error }

// refuse aborts with an error that names the call into this package which is in progress.
func refuse(format string, args ...any) {
	panic(abort{misuse(currentCall(), fmt.Sprintf(format, args...))})
}

func misuse(call, problem string) *sdk.Error {
	return sdk.Errorf(sdk.PluginFailed, sdk.Position{}, "misuse of %s: %s", call, problem).
		WithHint("this is a fault of the language's implementation, not of the program")
}

// currentCall returns the latest call from outside this package, such as "builder.Stack.Pop (main.go:12)".
func currentCall() string {
	const prefix = "github.com/esorun/esorun/builder."
	var counters [32]uintptr
	frames, callee := runtime.CallersFrames(counters[:runtime.Callers(1, counters[:])]), ""
	for {
		frame, hasMore := frames.Next()
		name, isOurs := strings.CutPrefix(frame.Function, prefix)
		if !isOurs || !hasMore {
			return fmt.Sprintf("builder.%s (%s:%d)", callee, path.Base(frame.File), frame.Line)
		}
		callee = strings.NewReplacer("(*", "", ")", "").Replace(name)
	}
}

// catch, when it is deferred, turns an abort into an error. Any other panic goes on.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case abort:
		*err = cause.err
	default:
		panic(cause)
	}
}

// guarded runs a front end's code, and returns its error or its misuse.
func guarded(run func() error) (err error) {
	defer catch(&err)
	return run()
}

// checkOpen refuses a call on a builder whose build is not in progress, and on a copy of one.
func (b *Builder) checkOpen() {
	switch {
	case b == nil || b.program == nil:
		refuse("its receiver has not been declared")
	case b.self != b:
		refuse("the Builder is a copy")
	case b.code == nil:
		refuse("the build has ended")
	}
}

// checkOwns refuses a label, a memory or the like that this builder has not made.
func (b *Builder) checkOwns(owner *Builder, what string) {
	switch owner {
	case nil:
		refuse("the %s has not been made by a Builder", what)
	case b:
	default:
		b.checkOpen()
		refuse("the %s belongs to another build", what)
	}
}
