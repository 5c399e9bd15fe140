package config

import (
	"os"
	"path/filepath"
	"runtime"

	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// UserFile returns where the user's own file belongs.
func UserFile() (string, error) {
	if relativeConfigHome() != "" {
		home, err := os.UserHomeDir()
		return userFileIn(filepath.Join(home, ".config")), err
	}
	folder, err := os.UserConfigDir()
	return userFileIn(folder), err
}

func userFileIn(folder string) string { return filepath.Join(folder, "esorun", FileName) }

// relativeConfigHome returns XDG_CONFIG_HOME if it is relative, on the systems that use it. The XDG
// specification ignores such a value, where [os.UserConfigDir] fails. To heed it would be to trust a file
// in whatever folder the user happens to be.
func relativeConfigHome() string {
	folder := os.Getenv("XDG_CONFIG_HOME")
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" || filepath.IsAbs(folder) {
		return ""
	}
	return folder
}

// ignoredUserFileWarnings warns of each file that the user may take for their own, and that is not read.
func ignoredUserFileWarnings() (warnings []sdk.Diagnostic) {
	warn := func(path, reason, hint string) {
		warnings = append(warnings, sdk.Diagnostic{
			Severity: sdk.SeverityWarning, Position: sdk.Position{File: path}, Message: "this configuration is not read: " + reason, Hint: hint,
		})
	}
	own, ownErr := UserFile()
	ownInfo, statErr := os.Stat(own)
	if folder := relativeConfigHome(); folder != "" {
		if info, err := os.Stat(userFileIn(folder)); err == nil && !os.SameFile(info, ownInfo) {
			warn(userFileIn(folder), "XDG_CONFIG_HOME is a relative path", "make it absolute")
		}
	}
	if ownErr == nil && statErr != nil {
		if _, err := os.Lstat(own); err == nil {
			warn(own, textfile.Reason(statErr).Error(), "it is a link; mend or remove it")
		}
	}
	return warnings
}

// discover returns the user's own file and the nearest other one, each empty if there is none.
func discover(programFile string) (own, nearest string) {
	if programFile != "" {
		nearest = searchUpwards(filepath.Dir(programFile))
	}
	if nearest == "" {
		nearest = searchUpwards(".")
	}
	own, err := UserFile()
	if err != nil {
		return "", nearest // With no home folder, the user has no file.
	}
	ownInfo, err := os.Stat(own)
	if err != nil {
		return "", nearest
	}
	if nearestInfo, err := os.Stat(nearest); err == nil && os.SameFile(ownInfo, nearestInfo) {
		return own, ""
	}
	return own, nearest
}

func searchUpwards(start string) string {
	folder, err := filepath.Abs(start)
	for ; err == nil; folder = filepath.Dir(folder) {
		path := filepath.Join(folder, FileName)
		// Only a regular file will do: a named pipe in a stranger's folder would block for ever.
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return relativeIfBelow(path)
		}
		if folder == filepath.Dir(folder) {
			break
		}
	}
	return ""
}

// relativeIfBelow makes a path below the working directory relative, as a message should show it.
func relativeIfBelow(path string) string {
	if workingDir, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(workingDir, path); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return path
}
