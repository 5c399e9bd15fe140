package config

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// PathPrefix starts the name of a plugin on PATH.
const PathPrefix = "esorun-lang-"

// Plugin is a [plugin.NAME] table.
type Plugin struct {
	Command Entry
	SHA256  *Entry

	table node
}

// IsLanguageName reports whether name is spelled as [sdk.Descriptor] demands.
func IsLanguageName(name string) bool {
	return name != "" && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789-_") == ""
}

func badLanguageName(table node, name string) error {
	return table.errorf("%q cannot be the name of a language", name).WithHint("use letters, digits, '-' and '_'")
}

// ClaimsFile reports whether a file has one of a language's extensions, or its name for an extension, as a
// plugin on PATH may.
func ClaimsFile(language sdk.Descriptor, file string) bool {
	hasExtension := func(extension string) bool {
		return strings.HasSuffix(strings.ToLower(file), "."+strings.ToLower(extension))
	}
	return hasExtension(language.Name) || slices.ContainsFunc(language.Extensions, hasExtension)
}

func (c *Config) readPlugin(table node, trusted bool) error {
	if !trusted {
		return untrustedError(table, "name a plugin command")
	}
	name := strings.ToLower(table.name())
	if !IsLanguageName(name) {
		return badLanguageName(table, name)
	}
	if earlier, exists := c.Plugins[name]; exists { // Only one file is trusted, so it is in this one.
		return table.errorf("%s and %s are the same plugin", earlier.table.key, table.key).WithHint("letter case does not count; make them one table")
	}
	plugin := Plugin{table: table}
	err := forEachChild(table, func(n node) error {
		entry, _ := entryOf(n, trusted) // A value of no usable type fails the checks below.
		switch n.name() {
		case "command":
			plugin.Command = entry
			if words := entry.Value.List(); len(words) == 0 || words[0] == "" {
				return n.errorf("%s must be a list of strings", n.key).WithHint(`as in command = ["node", "plugin.js"]`)
			}
		case "sha256":
			plugin.SHA256 = &entry
			if digest, err := hex.DecodeString(entry.Value.Text()); err != nil || len(digest) != sha256.Size {
				return n.errorf("%s must be a string of 64 hexadecimal digits", n.key)
			}
		default:
			return unknownKey(n, []string{"command", "sha256"})
		}
		return nil
	})
	if err == nil && plugin.Command.Key == "" {
		if plugin.SHA256 == nil {
			return table.errorf("%s has no command", table.key)
		}
		plugin.Command = Entry{Key: "command", Value: sdk.List(PathPrefix + name), node: table, trusted: true}
	}
	c.Plugins[name] = plugin
	return err
}

// Resolve returns the command to run, after checking its pin. Each word that names a file beside the
// configuration becomes that file's full path, so the command works from any directory.
func (p Plugin) Resolve() ([]string, error) {
	folder, err := filepath.Abs(filepath.Dir(p.Command.node.document.source.Name))
	if err != nil {
		return nil, p.Command.Errorf("%w", err)
	}
	command := p.Command.Value.List()
	for i, word := range command {
		isProgramPath := i == 0 && filepath.Base(word) != word
		if path := filepath.Join(folder, word); !filepath.IsAbs(word) && (isProgramPath || isFile(path)) {
			command[i] = path
		}
	}
	if p.SHA256 == nil {
		return command, nil
	}
	return command, p.verify(pinnedFile(command))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// pinnedFile returns the first file that the command names by path, which is the script where an
// interpreter from PATH runs one. With none, it is the program from PATH.
func pinnedFile(command []string) string {
	if i := slices.IndexFunc(command, filepath.IsAbs); i >= 0 {
		return command[i]
	}
	if path, err := exec.LookPath(command[0]); err == nil {
		return path
	}
	return command[0]
}

func (p Plugin) verify(path string) error {
	digest := sha256.New()
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		_, err = io.Copy(digest, file)
	}
	at, name := p.SHA256.node.position(), p.SHA256.node.key[1]
	if err != nil {
		return sdk.Errorf(sdk.PluginFailed, at, "the plugin for %s cannot be verified: %s: %w", name, path, textfile.Reason(err))
	}
	if actual := hex.EncodeToString(digest.Sum(nil)); !strings.EqualFold(actual, p.SHA256.Value.Text()) {
		return sdk.Errorf(sdk.PluginFailed, at, "the plugin for %s does not match its sha256", name).
			WithHint(path + " has the digest " + actual)
	}
	return nil
}
