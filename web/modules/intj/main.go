//go:build js && wasm

// Intj is the playground's WebAssembly module for INTJ, which the page loads on demand.
package main

import (
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/web/internal/worker"
)

func main() { worker.Serve(intj.Language{}) }
