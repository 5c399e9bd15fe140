//go:build !linux

package confine

// Available returns the means that this system offers.
func Available() []string { return nil }

// StartEnvironment leaves the environment as it is.
func StartEnvironment(environment []string) []string { return environment }

// Restart does nothing here.
func Restart() {}

// Process can do nothing here.
func Process(folder string, memoryBytes int64) []string { return nil }

// Seal does nothing here.
func Seal() {}
