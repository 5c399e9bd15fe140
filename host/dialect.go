package host

import (
	"maps"
	"slices"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/sdk"
)

// maxDialectChain bounds a dialect of a dialect of a dialect, and so the work that an untrusted file can ask for.
const maxDialectChain = 8

// lineage is what a name stands for: a language that a plugin serves, and the dialects that lead to it.
type lineage struct {
	language string
	dialects []config.Dialect // the named one first; empty if the name is the language's own
	chosenBy *config.Entry    // the flag or [extensions] key that gave the name, if one did
}

// lineageOf follows a name through the dialects. It stops one link beyond [maxDialectChain], which
// [Host.checkDialects] refuses.
func (h *Host) lineageOf(name string) lineage {
	l := lineage{language: name}
	for len(l.dialects) <= maxDialectChain {
		dialect, ok := h.dialect(l.language)
		if !ok {
			break
		}
		l.language, l.dialects = dialect.Language.Value.Text(), append(l.dialects, dialect)
	}
	return l
}

// present returns the language's descriptor as the user knows it, which for a dialect is under its own name
// and without the language's extensions.
func (l lineage) present(language sdk.Descriptor) sdk.Descriptor {
	if len(l.dialects) > 0 {
		language.Name, language.Summary, language.Extensions = l.dialects[0].Name, l.dialects[0].Summary, nil
	}
	return language
}

// dialect returns the configured dialect of that name, else the built-in one. The latter yields to a plugin of
// its name, and exists only while its language is built in and takes its options.
func (h *Host) dialect(name string) (config.Dialect, bool) {
	if dialect, ok := h.config.Dialects[name]; ok {
		return dialect, true
	}
	for _, dialect := range config.BuiltinDialects() {
		if dialect.Name == name && !h.hasPlugin(name) {
			language, isBuiltin := h.builtin(dialect.Language.Value.Text())
			return dialect, isBuiltin && config.CheckOptions(language, dialect.Options) == nil
		}
	}
	return config.Dialect{}, false
}

// dialectNames lists every dialect, in order.
func (h *Host) dialectNames() []string {
	names := slices.Collect(maps.Keys(h.config.Dialects))
	for _, builtin := range config.BuiltinDialects() {
		if _, inUse := h.dialect(builtin.Name); inUse {
			names = append(names, builtin.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// isNamedLikeExtension reports whether a dialect has that name and lists no extensions, so that the name is one.
func (h *Host) isNamedLikeExtension(name string) bool {
	dialect, ok := h.dialect(name)
	return ok && !dialect.ListsExtensions
}

// dialectNamedLike returns the dialect whose name serves as one of these extensions.
func (h *Host) dialectNamedLike(extensions []string) (lineage, bool) {
	i := slices.IndexFunc(extensions, h.isNamedLikeExtension)
	if i < 0 {
		return lineage{}, false
	}
	return h.lineageOf(extensions[i]), true
}

// checkDialects checks that each configured dialect has a name of its own and leads to a language, and then
// what it asks of that language.
func (h *Host) checkDialects() error {
	names := slices.Sorted(maps.Keys(h.config.Dialects))
	for _, name := range names {
		if err := h.checkLineage(h.config.Dialects[name]); err != nil {
			return err
		}
	}
	for _, name := range names {
		dialect := h.config.Dialects[name]
		if err := h.checkChoice(dialect.Language); err != nil {
			return err
		}
		if err := h.checkBuiltinOptions(name, dialect.Options); err != nil {
			return err
		}
	}
	return nil
}

func (h *Host) checkLineage(dialect config.Dialect) error {
	if h.hasPlugin(dialect.Name) {
		return dialect.Header.Errorf("%s is already a language", dialect.Name).
			WithHint("give the dialect another name, or set the language's options under [lang." + dialect.Name + "]")
	}
	chain := h.lineageOf(dialect.Name).dialects
	if slices.ContainsFunc(chain[1:], func(link config.Dialect) bool { return link.Name == dialect.Name }) {
		return dialect.Language.Errorf("%s is a dialect of itself", dialect.Name).WithHint("following lang has to end at a language")
	}
	if len(chain) > maxDialectChain {
		return dialect.Language.Errorf("%s leads to no language within %d dialects", dialect.Name, maxDialectChain)
	}
	return nil
}
