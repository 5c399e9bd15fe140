//go:build !unix

package textfile

import "os"

// isOthersTerminal is false where any process may read the console.
func isOthersTerminal(*os.File) bool { return false }
