package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// postponeCollection lets the heap grow to 16 MiB, not 4, before the first garbage collection. Most
// programs are then compiled without one.
func postponeCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(400)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
