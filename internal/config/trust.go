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

// readUntrustedFile follows no link out of the file's folder in the sandbox, since an error would show a
// line of whatever the link leads to.
func (c *Config) readUntrustedFile(path string) error {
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

// CheckOutsideChoice fails if an entry that names a language may not choose an outside plugin, which the
// sandbox does not confine.
func (c *Config) CheckOutsideChoice(choice Entry) error {
	if c.wantsSandbox && !choice.trusted {
		return choice.untrustedError("choose an outside plugin in the sandbox")
	}
	return nil
}

// untrustedError refuses an action that only a trusted entry may take.
func (e Entry) untrustedError(action string) *sdk.Error {
	if e.flag == "" {
		return untrustedError(e.node, action)
	}
	return e.Errorf("an untrusted file may not %s", action).WithHint("that takes a flag on the command line, or your own configuration")
}

// untrustedError is [Entry.untrustedError] for a key in a file. Its hint lists the ways to trust that file.
func untrustedError(n node, action string) *sdk.Error {
	own, err := UserFile()
	if err != nil {
		own = FileName
	}
	return n.errorf("an untrusted configuration may not %s", action).
		WithHint("that takes a flag, your own " + own + " or, if you trust this file, --config " + n.document.source.Name)
}
