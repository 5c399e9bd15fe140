package history

import (
	"net/url"
	"os"
	"path/filepath"
	"runtime"
)

// pathOf returns the file for a name. A dialect's name may come from a stranger's configuration, so it is
// escaped.
func pathOf(name string) (string, error) {
	folder, err := stateFolder()
	return filepath.Join(folder, "esorun", "history", url.QueryEscape(name)+".txt"), err
}

// stateFolder returns where the system keeps what a user's programs remember. Package os has no name for it.
func stateFolder() (string, error) {
	switch runtime.GOOS {
	case "windows":
		return os.UserCacheDir() // %LocalAppData%
	case "darwin":
		return os.UserConfigDir() // ~/Library/Application Support
	}
	// The XDG specification ignores a relative path.
	if folder := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(folder) {
		return folder, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state"), err
}
