package opp

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// inclusion is a file being processed, with the macros that it started with. A file may include
// itself behind a condition; only meeting the same inclusion again proves a cycle endless.
type inclusion struct {
	path   string
	macros uint64
}

func (p *processor) include(operand string, at location) error {
	path, ok := unescapePath(operand)
	if !ok {
		return at.errorf(sdk.SyntaxError, "an include needs a path and then a final '.'").
			WithHint(`lib/util.opp is included by ##<lib/util\.opp.`)
	}
	source, err := p.find(path, at.file.source.Name)
	if err != nil {
		return includeError(err, at)
	}
	this := inclusion{path: source.Name, macros: p.macros.fingerprint}
	if p.including[this] {
		return at.errorf(sdk.SyntaxError, "the includes never end: %s", cycle(source.Name, at.file))
	}
	if at.file.depth == sdk.MaxNesting {
		return at.errorf(sdk.LimitReached, "the includes pass the nesting limit of %d", sdk.MaxNesting)
	}
	if err := p.spend(includeWork+len(source.Text), at, source.Name); err != nil {
		return err
	}
	p.including[this] = true
	defer delete(p.including, this)
	return p.processFile(&file{source: source, includedAt: &at, depth: at.file.depth + 1})
}

var pathEscapes = map[string]string{`\.`: ".", "..": "/", `\\`: "..", "//": "//"}

// unescapePath reads a path up to its final dot. OPP's `\` separates folders on every system, so it
// comes out as '/'.
func unescapePath(operand string) (string, bool) {
	var path strings.Builder
	for operand != "" && operand != "." {
		plain, length := unescapeFirst(operand)
		path.WriteString(plain)
		operand = operand[length:]
	}
	return filepath.FromSlash(path.String()), operand == "." && path.Len() > 0
}

// unescapeFirst returns what the first escape or byte of a path stands for, and its length, which is 0 at the end.
func unescapeFirst(operand string) (plain string, length int) {
	if plain, isEscape := pathEscapes[operand[:min(2, len(operand))]]; isEscape {
		return plain, 2
	}
	length = min(1, len(operand))
	return strings.ReplaceAll(operand[:length], `\`, "/"), length
}

// placesOf returns where a path may lead: a relative one beside the including file, then in the working directory.
func placesOf(path, includer string) []string {
	if filepath.IsAbs(path) {
		return []string{filepath.Clean(path)}
	}
	return slices.Compact([]string{filepath.Join(filepath.Dir(includer), path), filepath.Clean(path)})
}

// find loads the file from the first place that has it. If none has, the error is that of the first.
func (p *processor) find(path, includer string) (sdk.Source, error) {
	var missing error
	for _, place := range placesOf(path, includer) {
		source, err := p.load(place)
		if !errors.Is(err, fs.ErrNotExist) {
			return source, err
		}
		if missing == nil {
			missing = err
		}
	}
	return sdk.Source{}, missing
}

func (p *processor) load(path string) (sdk.Source, error) {
	if source, known := p.loaded[path]; known {
		return source, nil
	}
	if p.options.Load == nil {
		return sdk.Source{}, errors.New("includes are not enabled")
	}
	source, err := p.options.Load(path)
	if err == nil {
		p.loaded[path] = source
	}
	return source, err
}

func includeError(err error, at location) error {
	kind := sdk.SyntaxError
	if failure, ok := errors.AsType[*sdk.Error](err); ok && failure.Cause != nil {
		err = failure.Cause
		if failure.Kind == sdk.LimitReached {
			kind = sdk.LimitReached
		}
	}
	return at.errorf(kind, "%w", err)
}

// cycle spells the chain of includes that leads from path, through includer, back to path.
func cycle(path string, includer *file) string {
	chain := []string{path}
	for f := includer; f.source.Name != path; f = f.includedAt.file {
		chain = append(chain, f.source.Name)
	}
	chain = append(chain, path)
	slices.Reverse(chain)
	if len(chain) > 2*shownIncludes {
		chain = slices.Replace(chain, shownIncludes, len(chain)-shownIncludes, "...")
	}
	return strings.Join(chain, " -> ")
}
