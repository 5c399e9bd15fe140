package config

import (
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/sdk"
)

// Dialect is a language under another name, with options of its own: the [dialect.NAME] tables of that
// name, or a [BuiltinDialects] entry. Its extensions are among [Config.Extensions].
type Dialect struct {
	Name, Summary string
	Header        Entry
	Language      Entry // what it is a dialect of, in lower case; that may be another dialect
	Options       []Entry

	// ListsExtensions is false if no table has that key. The dialect's name then serves as its extension,
	// where no language claims that.
	ListsExtensions bool
}

// BuiltinDialects returns the dialects that need no configuration.
func BuiltinDialects() []Dialect {
	entry := func(key string, value sdk.Value) Entry { return Entry{Key: key, Value: value, trusted: true} }
	return []Dialect{{
		Name:     "ook",
		Summary:  "Ook!, by David Morgan-Mar",
		Language: entry("lang", sdk.Text("bf")),
		Options: []Entry{entry("commands", sdk.List(
			"Ook. Ook?", "Ook? Ook.", "Ook. Ook.", "Ook! Ook!", "Ook! Ook.", "Ook. Ook!", "Ook! Ook?", "Ook? Ook!"))},
	}}
}

func (c *Config) readDialects(table node, trusted bool) error {
	claims := map[string]Entry{} // by extension, in this file
	return forEachChild(table, func(n node) error {
		dialect, extensions, err := readDialect(n, trusted)
		if err != nil {
			return err
		}
		for _, extension := range extensions {
			if earlier, exists := claims[extension.Key]; exists && earlier.Value.Text() != dialect.Name {
				return extension.Errorf("the dialects %s and %s both have the extension %q", earlier.Value.Text(), dialect.Name, extension.Key).
					WithHint("remove it from one of them")
			}
			claims[extension.Key] = extension
		}
		c.Extensions = append(c.Extensions, extensions...)
		return c.addDialect(dialect)
	})
}

// readDialect returns one table's dialect, and an entry like those of [extensions] for each of its extensions.
func readDialect(table node, trusted bool) (dialect Dialect, extensions []Entry, err error) {
	if !table.isTable() {
		return dialect, nil, table.errorf("%s must be a table", table.key).WithHint("a dialect starts with a line such as [dialect.moo], which names it")
	}
	name := strings.ToLower(table.name())
	if !IsLanguageName(name) {
		return dialect, nil, badLanguageName(table, name)
	}
	dialect = Dialect{Name: name, Header: Entry{Key: name, node: table}}
	err = forEachChild(table, func(n node) (err error) {
		switch n.name() {
		case "lang":
			dialect.Language, err = entryOf(n, trusted)
			language := strings.ToLower(dialect.Language.Value.Text())
			if err != nil || language == "" {
				return n.errorf("%s must be the name of a language", n.key).WithHint(`as in lang = "bf"`)
			}
			dialect.Language.Value, dialect.Summary = sdk.Text(language), "a dialect of "+language
		case "extensions":
			dialect.ListsExtensions = true
			extensions, err = readDialectExtensions(n, name, trusted)
		case "options":
			dialect.Options, err = readOptions(n, trusted)
		default:
			keys := []string{"lang", "extensions", "options"}
			if _, isTypo := suggest.Nearest(n.name(), keys); isTypo {
				return unknownKey(n, keys)
			}
			return unknownKey(n, keys).WithHint("the keys are lang, extensions and options; an option goes inside options = { ... }")
		}
		return err
	})
	return dialect, extensions, err
}

func readDialectExtensions(n node, dialect string, trusted bool) ([]Entry, error) {
	list, err := n.value()
	if err != nil || list.Type() != sdk.ListType {
		return nil, n.errorf("%s must be a list of strings", n.key).WithHint(`as in extensions = ["` + dialect + `"]`)
	}
	var entries []Entry
	for _, written := range list.List() {
		extension, err := extensionKey(n, written)
		if err != nil {
			return nil, err
		}
		entries = append(entries, Entry{Key: extension, Value: sdk.Text(dialect), node: n, trusted: trusted})
	}
	return entries, nil
}

// addDialect lays a table over the weaker file's of that name, key by key. One that names another language
// starts afresh, since the weaker options are not that language's.
func (c *Config) addDialect(dialect Dialect) error {
	weaker, exists := c.Dialects[dialect.Name]
	table, hasLanguage := dialect.Header.node, dialect.Language.Key != ""
	switch {
	case exists && weaker.Header.node.document == table.document:
		return table.errorf("%s and %s are the same dialect", weaker.Header.node.key, table.key).
			WithHint("letter case does not count; make them one table")
	case !exists && !hasLanguage:
		return table.errorf("%s has no lang", table.key).WithHint(`name the language that it is a dialect of, as in lang = "bf"`)
	case exists && (!hasLanguage || dialect.Language.Value.Text() == weaker.Language.Value.Text()):
		dialect.Language, dialect.Summary = weaker.Language, weaker.Summary
		dialect.Options = slices.Concat(weaker.Options, dialect.Options)
	}
	dialect.ListsExtensions = dialect.ListsExtensions || weaker.ListsExtensions
	c.Dialects[dialect.Name] = dialect
	return nil
}

// DialectOptions returns what a chain of dialects lays over the options of their language, the weakest first.
// The chain starts with the dialect that runs. chosenBy is the entry that picked it, if one did.
//
// The user may grant a dialect more than its language. So that a stranger cannot borrow that grant, these
// entries count as untrusted if an untrusted one picked the dialect or any link of the chain.
func (c *Config) DialectOptions(chain []Dialect, chosenBy *Entry) []Entry {
	var entries []Entry
	for _, dialect := range slices.Backward(chain) {
		entries = slices.Concat(entries, c.Languages[dialect.Name].Options, dialect.Options)
		if !dialect.Language.trusted {
			chosenBy = &dialect.Language
		}
	}
	if chosenBy == nil || chosenBy.trusted {
		return entries
	}
	for i, entry := range entries {
		if entry.trusted {
			entries[i].trusted, entries[i].borrowedBy = false, chosenBy
		}
	}
	return entries
}
