package host

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/sdk"
)

// Language is a language or a dialect as this host knows it.
type Language struct {
	sdk.Descriptor       // with the extensions that the configuration gives it or takes from it
	Err            error // why its plugin could not be asked; then only the name is known
}

// Languages lists the request's language or, if it names none, all, with the dialects last. It starts each
// outside plugin.
func (h *Host) Languages(ctx context.Context) ([]Language, error) {
	names := h.names()
	if name := strings.ToLower(h.request.Language); name != "" {
		if _, err := h.spec(h.lineageOf(name).language); err != nil {
			return nil, err
		}
		names = []string{name}
	}
	configured := h.config.ExtensionsInEffect()
	given := map[string][]string{} // the configured extensions of each name
	for _, extension := range slices.Sorted(maps.Keys(configured)) {
		owner := languageIn(configured[extension])
		given[owner] = append(given[owner], extension)
	}
	described := map[string]Language{} // so that a plugin starts once for all its dialects
	isTaken := map[string]bool{}       // the extensions of the languages so far
	var languages []Language
	for _, name := range names {
		l := h.lineageOf(name)
		language, isDescribed := described[l.language]
		if !isDescribed {
			language = h.describe(ctx, l.language)
			described[l.language] = language
		}
		if ctx.Err() != nil {
			return nil, stopped(ctx)
		}
		language.Descriptor = l.present(language.Descriptor)
		if h.isNamedLikeExtension(name) && !isTaken[name] {
			language.Extensions = []string{name}
		}
		language.Extensions = h.keptExtensions(language.Descriptor, configured)
		for _, extension := range given[name] {
			if !slices.Contains(language.Extensions, extension) {
				language.Extensions = append(language.Extensions, extension)
			}
		}
		for _, extension := range language.Extensions {
			isTaken[extension] = true
		}
		languages = append(languages, language)
	}
	return languages, nil
}

// keptExtensions returns those of a language's own extensions that neither the configuration nor a built-in
// language takes from it.
func (h *Host) keptExtensions(language sdk.Descriptor, configured map[string]config.Entry) []string {
	_, isBuiltin := h.builtin(language.Name)
	return slices.DeleteFunc(slices.Clone(language.Extensions), func(extension string) bool {
		owner := languageIn(configured[extension])
		if owner == "" && !isBuiltin { // Built-in languages share an extension only with each other.
			owner = h.builtinFor(extension)
		}
		return owner != "" && owner != language.Name
	})
}

func (h *Host) describe(ctx context.Context, name string) Language {
	if builtin, ok := h.builtin(name); ok {
		return Language{Descriptor: builtin}
	}
	c, err := h.start(ctx, name)
	if err != nil {
		return Language{Descriptor: sdk.Descriptor{Name: name}, Err: err}
	}
	defer c.Close()
	return Language{Descriptor: c.language}
}

// Setting is an effective value, and where it came from.
type Setting struct {
	Table, Key string // such as "lang.justif" and "defines"
	Value      sdk.Value
	Origin     string // "default", "the sandbox", "the built-in dialect", a flag, or FILE:LINE
}

// ConfigFiles lists the files that were read, the weakest first.
func (h *Host) ConfigFiles() []string { return slices.Clone(h.config.Files) }

// Settings returns all that is in effect, table by table, with the options of these languages. An
// override applies to each of them that has such an option.
func (h *Host) Settings(languages []Language) ([]Setting, error) {
	var settings []Setting
	add := func(table string, resolved ...config.Setting) {
		for _, s := range resolved {
			settings = append(settings, Setting{Table: table, Key: s.Key, Value: s.Value, Origin: s.Origin})
		}
	}
	fromEntry := func(e config.Entry) config.Setting {
		return config.Setting{Key: e.Key, Value: e.Value, Origin: e.Origin()}
	}

	add("run", h.run.Settings...)
	extensions := h.config.ExtensionsInEffect()
	for _, extension := range slices.Sorted(maps.Keys(extensions)) {
		add("extensions", fromEntry(extensions[extension]))
	}
	for _, language := range languages {
		if language.Err != nil {
			continue
		}
		options, err := h.options(h.lineageOf(language.Name), language.Descriptor, h.overridesFor(language, languages))
		if err != nil {
			return nil, err
		}
		add("lang."+language.Name, options...)
	}
	for _, name := range slices.Sorted(maps.Keys(h.config.Dialects)) {
		add("dialect."+name, fromEntry(h.config.Dialects[name].Language))
	}
	for _, name := range h.config.PluginNames() {
		plugin := h.config.Plugins[name]
		add("plugin."+name, fromEntry(plugin.Command))
		if plugin.SHA256 != nil {
			add("plugin."+name, fromEntry(*plugin.SHA256))
		}
	}
	return settings, nil
}

// overridesFor leaves out the overrides that belong to other languages. One that belongs to none stays,
// to be reported.
func (h *Host) overridesFor(language Language, all []Language) []config.Entry {
	return slices.DeleteFunc(h.looseOptions(), func(entry config.Entry) bool {
		isOwner := func(l Language) bool { return declares(l.Descriptor, entry) }
		return !isOwner(language) && slices.ContainsFunc(all, isOwner)
	})
}
