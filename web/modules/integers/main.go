//go:build js && wasm

// Integers is the playground's WebAssembly module for every language but INTJ.
package main

import (
	"github.com/esorun/esorun/web/internal/integers"
	"github.com/esorun/esorun/web/internal/worker"
)

func main() { worker.Serve(integers.Languages()...) }
