package config

import (
	"fmt"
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
		fmt.Fprintf(&text, "# %s\n#%s = %v\n\n", key.help, key.name, key.format(key.standard))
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
	text.WriteString(`# A language of your own. This takes your own file or --config. For example:
#   [plugin.deadfish]
#   command = ["node", "deadfish.js"]
`)
	return text.String()
}
