package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// Template returns a file that shows every default. Each setting is commented out, so the file changes
// nothing and hides no weaker layer until it is edited.
func Template(languages []sdk.Descriptor) string {
	var text strings.Builder
	text.WriteString(`# Settings for esorun, each shown with its default. Remove the "#" before one to change it.
# Flags beat the nearest esorun.toml, which beats your own. "esorun config" shows the result.

[run]
`)
	for _, key := range runTable {
		fmt.Fprintf(&text, "# %s\n#%s = %v\n\n", key.help, key.name, key.format(key.defaultValue))
	}
	text.WriteString(`[extensions]
# Further file extensions, each with its language. For example:
#   j = "justif"

`)
	for _, language := range languages {
		fmt.Fprintf(&text, "[lang.%s]\n", language.Name)
		for _, option := range language.Options {
			fmt.Fprintf(&text, "# %s: %s.\n", option.Domain(), option.Help)
			if IsPermission(option) {
				text.WriteString("# This permission takes a flag, your own file or --config.\n")
			}
			fmt.Fprintf(&text, "#%s = %v\n\n", option.Name, option.Default)
		}
	}
	text.WriteString(`# A language under another name, with its own extensions and options. For example:
#   [dialect.wide]
#   lang = "bf"
#   extensions = ["b16"]
#   options = { cell_bits = 16 }

# A language of your own. This takes your own file or --config. For example:
#   [plugin.deadfish]
#   command = ["node", "deadfish.js"]
`)
	return text.String()
}

// WriteTemplate creates a file with the [Template], and its folders. It never overwrites one, and fails with
// [fs.ErrExist] instead.
func WriteTemplate(path string, languages []sdk.Descriptor) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(Template(languages))
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path) // A part of it would stand in the way of the next attempt.
	}
	return err
}
