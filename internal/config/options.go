package config

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// CheckOptions fails if an entry is no valid option of the language.
func CheckOptions(language sdk.Descriptor, entries []Entry) error {
	for i, entry := range entries {
		option, err := language.Option(entry.Key)
		if unknown, ok := errors.AsType[*sdk.Error](err); ok {
			return entry.Errorf("%s", unknown.Diagnostics[0].Message).WithHint(unknown.Diagnostics[0].Hint)
		}
		if _, err := typedValue(option, entry); err != nil {
			return badValue(entry, err)
		}
		for _, earlier := range entries[:i] {
			if earlier.setsOption(option) && earlier.isInSameTable(entry) {
				return duplicateOptionError(earlier, entry)
			}
		}
	}
	return nil
}

func duplicateOptionError(earlier, later Entry) error {
	first, second := earlier.Key, later.Key
	if first == second { // Only their tables are spelled differently.
		first, second = earlier.node.key.String(), later.node.key.String()
	}
	return later.Errorf("%s and %s are the same option", first, second).WithHint("remove one of them")
}

func (e Entry) setsOption(option sdk.Option) bool {
	return e.Key == option.Name || slices.Contains(option.Aliases, e.Key)
}

// isInSameTable reports whether two entries stand in one table of one file, where neither is the stronger.
// [lang.justif] and [lang.JUSTIF] are one table.
func (e Entry) isInSameTable(other Entry) bool {
	table := func(n node) []string { return n.key[:len(n.key)-1] }
	return e.isInFile() && e.node.document == other.node.document && slices.EqualFunc(table(e.node), table(other.node), strings.EqualFold)
}

// Options returns every option of a language, under the files and these flags.
func (c *Config) Options(language sdk.Descriptor, flags []Entry, sandbox bool) ([]Setting, error) {
	entries := slices.Concat(c.Languages[language.Name].Options, flags)
	if err := CheckOptions(language, entries); err != nil {
		return nil, err
	}
	var settings []Setting
	for _, option := range language.Options {
		setting, err := resolveOption(option, entries, sandbox)
		if err != nil {
			return nil, err
		}
		settings = append(settings, setting)
	}
	return settings, nil
}

// resolveOption applies the entries to one option, the weakest first, and then the rules for a permission.
func resolveOption(option sdk.Option, entries []Entry, sandbox bool) (Setting, error) {
	setting := Setting{Key: option.Name, Value: option.Default, Origin: FromDefault}
	trustedValue := option.Default
	var strongest Entry
	for _, entry := range entries {
		if !entry.setsOption(option) {
			continue
		}
		value, _ := typedValue(option, entry) // CheckOptions has passed it.
		origin := entry.Origin()
		// A flag that is repeated builds one list, but the user's own never adopts the items of an untrusted one.
		if value.Type() == sdk.ListType && (entry.adds || strongest.flag != "" && strongest.trusted == entry.trusted) {
			value = sdk.List(append(setting.Value.List(), value.List()...)...)
			if setting.Origin != FromDefault {
				origin = setting.Origin + ", " + origin
			}
		}
		setting.Value, setting.Origin, strongest = value, origin, entry
		if entry.trusted {
			trustedValue = value
		}
	}
	setting.entry = strongest

	isSame := func(other sdk.Value) bool { return setting.Value.String() == other.String() }
	switch {
	case !IsPermission(option) || isSame(option.Default):
	case !isSame(trustedValue) && strongest.borrowedBy != nil:
		return setting, strongest.borrowedBy.untrustedError("choose a dialect that grants " + option.Name)
	case !isSame(trustedValue):
		return setting, strongest.untrustedError("grant " + option.Name)
	case sandbox && strongest.flag != "" && strongest.trusted:
		return setting, strongest.Errorf("the sandbox grants no permissions")
	case sandbox:
		setting.Value, setting.Origin = option.Default, FromSandbox
	}
	return setting, nil
}

// IsPermission reports whether only a trusted layer may change the option.
func IsPermission(option sdk.Option) bool {
	return option.Permission || strings.HasPrefix(option.Name, "allow_")
}

// typedValue checks an entry against its option. The text of a flag is first read as the option's type.
func typedValue(option sdk.Option, entry Entry) (sdk.Value, error) {
	switch {
	case entry.flag == "":
		return option.Accept(entry.Value)
	case entry.adds:
		return option.Accept(sdk.List(entry.Value.Text()))
	}
	return option.Parse(entry.Value.Text())
}

func parseBool(text string) (bool, error) {
	flag, err := strconv.ParseBool(text)
	if err != nil {
		return false, errors.New("expected true or false")
	}
	return flag, nil
}

func badValue(entry Entry, reason error) error {
	return entry.Errorf("bad value %v for %s: %w", entry.Value, entry.Key, reason)
}
