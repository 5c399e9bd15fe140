package config

import (
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/sdk"
)

var tables = []string{"run", "extensions", "lang", "dialect", "plugin"}

// readFile adds a file as the strongest layer so far.
func (c *Config) readFile(path string, trusted bool) error {
	source, err := readSource(path)
	if err != nil {
		return err
	}
	c.Warnings = append(c.Warnings, source.Warnings()...)
	root, err := parse(source)
	if err != nil {
		return err
	}
	c.Files = append(c.Files, path)
	return forEachChild(root, func(table node) error {
		switch table.name() {
		case "run":
			return forEachChild(table, func(n node) error { return c.readRunSetting(n, trusted) })
		case "extensions":
			return forEachChild(table, func(n node) error { return c.readExtension(n, trusted) })
		case "lang":
			return forEachChild(table, func(n node) error { return c.readLanguage(n, trusted) })
		case "dialect":
			if _, err := table.value(); err != nil { // A plain value may be a language's option of that name.
				return c.readDialects(table, trusted)
			}
		case "plugin":
			return forEachChild(table, func(n node) error { return c.readPlugin(n, trusted) })
		}
		if slices.Contains(runKeys(), table.name()) {
			return unknownKey(table, tables).WithHint("it belongs under a line [run]")
		}
		switch {
		case table.isTable():
			return unknownKey(table, tables)
		case !c.isExplicit:
			return unknownKey(table, tables).WithHint("a language's option belongs under a line [lang.NAME], unless --config names the file")
		}
		entry, err := entryOf(table, trusted)
		c.Loose = append(c.Loose, entry)
		return err
	})
}

func forEachChild(table node, read func(node) error) error {
	children, err := table.children()
	if err == nil {
		err = table.checkOnlyTable(children)
	}
	for i := 0; err == nil && i < len(children); i++ {
		err = read(children[i])
	}
	return err
}

func unknownKey(n node, known []string) *sdk.Error {
	return n.errorf("unknown key %q", n.key.String()).WithHint(suggest.Hint(n.name(), known))
}

func entryOf(n node, trusted bool) (Entry, error) {
	value, err := n.value()
	return Entry{Key: n.name(), Value: value, node: n, trusted: trusted}, err
}

func (c *Config) readRunSetting(n node, trusted bool) error {
	if !slices.Contains(runKeys(), n.name()) {
		return unknownKey(n, runKeys())
	}
	entry, err := entryOf(n, trusted)
	c.run = append(c.run, entry)
	return err
}

func (c *Config) readExtension(n node, trusted bool) error {
	entry, err := entryOf(n, trusted)
	if err != nil || entry.Value.Type() != sdk.TextType {
		return n.errorf("%s must be the name of a language", n.key).
			WithHint(`as in j = "justif"; an extension with a dot in it needs quotes`)
	}
	if entry.Key, err = extensionKey(n, entry.Key); err != nil {
		return err
	}
	for _, earlier := range c.Extensions {
		if earlier.Key == entry.Key && earlier.isInSameTable(entry) && !strings.EqualFold(earlier.Value.Text(), entry.Value.Text()) {
			return n.errorf("%s and %s are the same extension", earlier.node.key, n.key).WithHint("remove one of them")
		}
	}
	c.Extensions = append(c.Extensions, entry)
	return nil
}

// extensionKey returns an extension that is written at n as [Config.Extensions] keeps it.
func extensionKey(n node, written string) (string, error) {
	key := strings.ToLower(strings.TrimPrefix(written, "."))
	if key == "" {
		return "", n.errorf("an extension cannot be empty").WithHint("a file without one needs --lang")
	}
	return key, nil
}

func (c *Config) readLanguage(table node, trusted bool) error {
	name := strings.ToLower(table.name())
	options, err := readOptions(table, trusted)
	c.Languages[name] = Section{Header: Entry{Key: name, node: table}, Options: append(c.Languages[name].Options, options...)}
	return err
}

func readOptions(table node, trusted bool) (options []Entry, err error) {
	err = forEachChild(table, func(n node) error {
		entry, err := entryOf(n, trusted)
		options = append(options, entry)
		return err
	})
	return options, err
}
