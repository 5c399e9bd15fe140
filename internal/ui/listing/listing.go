// Package listing formats what "esorun langs", "esorun config" and --stats print. Each function takes what
// package host has returned and gives text. Whatever came from a plugin or a file is escaped for a terminal.
package listing

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/BurntSushi/toml"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/sdk"
)

// Language describes a language with its extensions and options, and the values that the settings give those.
func Language(language sdk.Descriptor, settings []host.Setting) string {
	lines := []string{language.Name + ": " + language.Summary}
	if len(language.Extensions) > 0 {
		lines = append(lines, "  extensions: ."+strings.Join(language.Extensions, " ."))
	}
	if len(language.Options) > 0 {
		lines = append(lines, "  options:")
	}
	for _, option := range language.Options {
		kind := option.Domain()
		if config.IsPermission(option) {
			kind += "; a permission"
		}
		if len(option.Aliases) > 0 {
			kind += "; also " + strings.Join(option.Aliases, ", ")
		}
		value := option.Default
		for _, setting := range settings {
			if setting.Table == "lang."+language.Name && setting.Key == option.Name && setting.Origin != config.FromDefault {
				value = setting.Value
				kind += fmt.Sprintf("; set by %s, else %v", setting.Origin, option.Default)
			}
		}
		lines = append(lines, fmt.Sprintf("    %s = %v (%s)", option.Name, value, kind), "        "+option.Help)
	}
	for i, line := range lines {
		lines[i] = report.Escape(line)
	}
	return strings.Join(lines, "\n") + "\n"
}

// Settings shows the settings in effect as TOML, with the files that were read and each origin as comments.
func Settings(files []string, settings []host.Setting) string {
	var text strings.Builder
	if len(files) == 0 {
		text.WriteString("# No configuration file was found.\n")
	}
	for _, file := range files {
		fmt.Fprintf(&text, "# Read %s\n", report.Escape(file))
	}
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for i, setting := range settings {
		if i == 0 || setting.Table != settings[i-1].Table {
			fmt.Fprintf(columns, "\n[%s]\n", report.Escape(setting.Table))
		}
		fmt.Fprintf(columns, "%s = %v\t# %s\n", report.Escape(toml.Key{setting.Key}.String()), setting.Value, report.Escape(setting.Origin))
	}
	_ = columns.Flush() // A strings.Builder does not fail.
	return text.String()
}
