// Package testbed is what the tests of the host share: a folder that no real configuration reaches, and
// a toy language to serve as an outside plugin. Only tests import it.
package testbed

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

// Fence puts an empty configuration in a folder, where the search upwards from any folder below ends.
func Fence(folder string) error {
	return os.WriteFile(filepath.Join(folder, "esorun.toml"), nil, 0o666)
}

// HomeVariables are the environment variables that tell where a user's configuration and history lie.
var HomeVariables = []string{"HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME", "AppData", "LocalAppData"}

// UserFile returns the user's own configuration when all the [HomeVariables] are set to home.
func UserFile(home string) string {
	if runtime.GOOS == "darwin" {
		home = filepath.Join(home, "Library", "Application Support")
	}
	return filepath.Join(home, "esorun", "esorun.toml")
}

// Enter moves the test into an empty folder, with an empty home and PATH. It returns the path for the
// user's own configuration.
func Enter(t *testing.T) (userFile string) {
	t.Helper()
	root := t.TempDir()
	work, home := filepath.Join(root, "work"), filepath.Join(root, "home")
	if err := errors.Join(Fence(root), os.Mkdir(work, 0o777)); err != nil {
		t.Fatal(err)
	}
	for _, name := range HomeVariables {
		t.Setenv(name, home)
	}
	t.Setenv("PATH", "")
	t.Chdir(work)
	return UserFile(home)
}

// Write makes a file, and its folders.
func Write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// WantFailure checks that err is of that kind, and that its diagnostics and hints contain a text.
func WantFailure(t *testing.T, err error, kind sdk.Kind, text string) {
	t.Helper()
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok {
		t.Fatalf("got the error %v, want an *sdk.Error with %q", err, text)
	}
	said := failure.Error()
	for _, diagnostic := range failure.Diagnostics {
		said += "\n" + diagnostic.Hint
	}
	if failure.Kind != kind || !strings.Contains(said, text) {
		t.Errorf("got kind %d and %.500q, want kind %d and %q", failure.Kind, said, kind, text)
	}
}
