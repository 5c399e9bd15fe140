package config

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// document is a parsed file. Its values stay undecoded, so that each can be checked with its position.
type document struct {
	source sdk.Source
	meta   toml.MetaData
}

// node is a table or a value in a document.
type node struct {
	document *document
	key      toml.Key
	raw      toml.Primitive
	parent   *node
}

func parse(source sdk.Source) (node, error) {
	path, text := source.Name, normaliseSpaces(source.Shebang+source.Text)
	root := node{document: &document{source: sdk.Source{Name: path, Text: text}}}
	if err := precheck(root.document.source); err != nil {
		return node{}, err
	}
	var err error
	root.document.meta, err = toml.Decode(text, &root.raw)
	if problem, ok := errors.AsType[toml.ParseError](err); ok {
		at := root.document.source.Position(problem.Position.Start)
		failure := sdk.Errorf(sdk.UsageError, at, "%s", problem.Message)
		if strings.ContainsAny(at.Excerpt, suggest.TypographicQuotes) {
			failure.WithHint(`this line has typographic quotes, as word processors make; TOML needs the plain '"'`)
		}
		return node{}, failure
	}
	if err != nil {
		return node{}, sdk.Errorf(sdk.UsageError, sdk.Position{File: path}, "%w", err)
	}
	return root, nil
}

func readSource(path string) (sdk.Source, error) {
	source, err := sdk.Program{}.Load(path)
	if len(source.Shebang)+len(source.Text) > maxFileBytes || errors.Is(err, textfile.ErrTooLarge) {
		err = errors.New("larger than 256 KiB")
	}
	if err != nil {
		return source, sdk.Errorf(sdk.UsageError, sdk.Position{}, "cannot read the configuration %s: %w", path, rootCause(err))
	}
	return source, nil
}

func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

func (n node) name() string { return n.key[len(n.key)-1] }

func (n node) isTable() bool {
	_, err := n.children()
	return err == nil
}

// checkOnlyTable fails if a table's key was also given a value, as in "run.sandbox = true" and then
// "run = 5". The library keeps the table without a word, but records the value's type.
func (n node) checkOnlyTable(members []node) error {
	hasEmptyKey := len(members) > 0 && members[0].name() == "" // The library records its type as the table's.
	if recorded := n.document.meta.Type(n.key...); recorded == "" || recorded == "Hash" || hasEmptyKey {
		return nil
	}
	return n.errorf("%s is both a table and a value", n.key).WithHint("remove one of them")
}

// children returns the members of a table, by name.
func (n node) children() ([]node, error) {
	var members map[string]toml.Primitive
	if err := n.document.meta.PrimitiveDecode(n.raw, &members); err != nil || members == nil {
		return nil, n.errorf("%s must be a table", n.key).WithHint("start it with a line [" + n.key.String() + "]")
	}
	var children []node
	for _, name := range slices.Sorted(maps.Keys(members)) {
		children = append(children, node{document: n.document, key: append(slices.Clip(n.key), name), raw: members[name], parent: &n})
	}
	return children, nil
}

// value returns the node as one of the types that settings have.
func (n node) value() (sdk.Value, error) {
	decodes := func(into any) bool { return n.document.meta.PrimitiveDecode(n.raw, into) == nil }
	var (
		flag   bool
		number int64
		text   string
		list   []string
		float  float64
	)
	switch {
	case decodes(&flag):
		return sdk.Bool(flag), nil
	case decodes(&number):
		return sdk.Int(number), nil
	case decodes(&text):
		return sdk.Text(text), nil
	case decodes(&list):
		return sdk.List(list...), nil
	case decodes(&float):
		return sdk.Value{}, n.errorf("%s is a floating-point number, which no setting takes", n.key).
			WithHint(`write a whole number in digits, or a string with a unit such as "1.5s" or "1.5GiB"`)
	}
	return sdk.Value{}, n.errorf("%s has a type that no setting takes", n.key).
		WithHint("the types are true or false, an integer, a string and a list of strings")
}

// positionProbe fails to decode anything, since the TOML library tells where a key stands only in an error.
type positionProbe struct{}

func (*positionProbe) UnmarshalTOML(any) error { return errors.ErrUnsupported }

func (n node) position() sdk.Position {
	recorded := n
	for recorded.parent != nil && recorded.name() == "" { // The library files an empty key under its table.
		recorded = *recorded.parent
	}
	problem, ok := errors.AsType[toml.ParseError](n.document.meta.PrimitiveDecode(recorded.raw, &positionProbe{}))
	if ok && problem.Position.Line > 0 {
		return n.document.source.Position(n.keyOffset(problem.Position.Start))
	}
	// A table that is only implied, like lang in [lang.justif], stands where its first member does.
	var members map[string]toml.Primitive
	if n.document.meta.PrimitiveDecode(n.raw, &members) == nil && len(members) > 0 {
		children, _ := n.children()
		return children[0].position()
	}
	return n.document.source.Position(0)
}

// keyOffset moves an offset in a value back to the key, if that is on the same line.
func (n node) keyOffset(offset int) int {
	before := n.document.source.Text[:min(offset, len(n.document.source.Text))]
	lineStart := strings.LastIndexByte(before, '\n') + 1
	if i := strings.LastIndex(before[lineStart:], n.name()); i >= 0 {
		return lineStart + i
	}
	return offset
}

func (n node) errorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, n.position(), format, args...)
}
