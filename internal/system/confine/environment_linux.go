package confine

import (
	"os"
	"slices"
	"strings"
	"syscall"
)

// oneArena keeps the C library from reserving 64 MiB for each thread, which would count against the memory limit.
const oneArena = "MALLOC_ARENA_MAX=1"

// StartEnvironment returns the part of an environment without which a plugin cannot start: what the host tells
// it, and the settings of the loader and of Go's runtime. [Process] clears those too, but only what a process
// was never given is nowhere in its memory.
func StartEnvironment(environment []string) []string {
	needed := []string{
		"ESORUN_PLUGIN", "ESORUN_MEMORY_CEILING",
		"PLUGIN_PROTOCOL_VERSIONS", "PLUGIN_UNIX_SOCKET_DIR", "PLUGIN_MIN_PORT", "PLUGIN_MAX_PORT",
		"LD_LIBRARY_PATH", "GODEBUG", "GOGC", "GOMAXPROCS", "GOMEMLIMIT", "GORACE",
	}
	kept := slices.DeleteFunc(slices.Clone(environment), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return !slices.Contains(needed, name)
	})
	return append(kept, oneArena)
}

// hasStartEnvironment looks at what the process was started with, so the variables that it has set itself
// cannot make it restart for ever.
func hasStartEnvironment() (bool, error) {
	block, err := os.ReadFile("/proc/self/environ")
	given := strings.Split(strings.TrimSuffix(string(block), "\x00"), "\x00")
	return slices.Equal(given, StartEnvironment(given)), err
}

// Restart runs this program again in this process, with only the [StartEnvironment]. It returns if that is all
// that the process has, or if it cannot.
func Restart() {
	isBare, err := hasStartEnvironment()
	if isBare || err != nil {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, StartEnvironment(os.Environ())) // Process reports the environment as not empty.
	}
}

// clearEnvironment reports whether the process has never had more than it needed.
func clearEnvironment() bool {
	os.Clearenv()
	isBare, _ := hasStartEnvironment() // What cannot be read does not count as bare.
	return isBare
}
