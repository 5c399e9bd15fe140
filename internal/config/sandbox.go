package config

import (
	"os"
	"path/filepath"

	"github.com/esorun/esorun/sdk"
)

// asksForSandbox reports whether a trusted one of these [run] entries does. [Config.Run] reports a bad value.
func asksForSandbox(entries []Entry) bool {
	sandbox, _ := (&Config{run: entries}).resolve(sandboxKey, 0)
	return sandbox.trustedValue != 0
}

// readFoundFile follows no link out of the file's folder in the sandbox, since an error would show a
// line of whatever the link leads to.
func (c *Config) readFoundFile(path string) error {
	if c.wantsSandbox && !staysInFolder(path) {
		return sdk.Errorf(sdk.UsageError, sdk.Position{File: path}, "the sandbox reads no configuration through a link out of its folder").
			WithHint("if you trust it, name it with --config")
	}
	return c.readFile(path, false)
}

func staysInFolder(path string) bool {
	if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() {
		return true // The folder need not be readable.
	}
	root, err := os.OpenRoot(filepath.Dir(path))
	if err != nil {
		return false
	}
	defer root.Close()
	_, err = root.Stat(filepath.Base(path))
	return err == nil
}

// CheckOutsideChoice fails if an entry of [Config.Extensions] may not choose an outside plugin, which the
// sandbox does not confine.
func (c *Config) CheckOutsideChoice(extension Entry) error {
	if c.wantsSandbox && !extension.trusted {
		return refusal(extension.node, "choose an outside plugin in the sandbox")
	}
	return nil
}
