//go:build !windows

package terminal

import "os"

// enableEscapeCodes has nothing to do here, where a terminal always obeys them.
func enableEscapeCodes(*os.File) bool { return true }
