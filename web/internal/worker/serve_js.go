package worker

import (
	"encoding/json"
	"io"
	"runtime/debug"
	"syscall/js"

	"github.com/esorun/esorun/sdk"
)

// Serve answers the page's requests for ever. It meets web/src/worker.ts at the global object "esorun".
func Serve(languages ...sdk.Language) {
	port := scriptPort{js.Global().Get("esorun")}
	// The work is done outside the callback, where Go may wait for the browser.
	requests := make(chan string, 1)
	port.Call("listen", js.FuncOf(func(_ js.Value, args []js.Value) any {
		requests <- args[0].String()
		return nil
	}))
	worker := New(port, languages...)
	for request := range requests {
		port.Call("reply", string(worker.Answer([]byte(request))))
	}
}

// scriptPort is the [Page], by way of the worker's script.
type scriptPort struct{ js.Value }

func (p scriptPort) Write(output []byte) (int, error) { return scriptWriter{p, "write"}.Write(output) }

func (p scriptPort) Stderr() io.Writer { return scriptWriter{p, "writeStderr"} }

// scriptWriter passes bytes to one method of the port.
type scriptWriter struct {
	port   scriptPort
	method string
}

func (w scriptWriter) Write(output []byte) (int, error) {
	bytes := js.Global().Get("Uint8Array").New(len(output))
	js.CopyBytesToJS(bytes, output)
	w.port.Call(w.method, bytes)
	return len(output), nil
}

func (p scriptPort) Bound(bounds Bounds) {
	// The collector works harder from well below, so that garbage and the gaps between blocks do not count.
	debug.SetMemoryLimit(bounds.MemoryBytes / 4 * 3)
	encoded, _ := json.Marshal(bounds) // A plain struct does not fail.
	p.Call("bound", string(encoded))
}
