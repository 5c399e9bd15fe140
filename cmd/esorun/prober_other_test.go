//go:build !linux

package main

// serveProberIfAsked does nothing, since only Linux confines a plugin.
func serveProberIfAsked() {}
