package host

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/sdk"
)

// Language is a language as this host knows it.
type Language struct {
	sdk.Descriptor       // with the extensions that the configuration gives it or takes from it
	Err            error // why its plugin could not be asked; then only the name is known
}

// Languages lists the request's language or, if it names none, all. It starts each outside plugin.
func (h *Host) Languages(ctx context.Context) ([]Language, error) {
	names := h.names()
	if name := strings.ToLower(h.request.Language); name != "" {
		if _, err := h.spec(name); err != nil {
			return nil, err
		}
		names = []string{name}
	}
	owners := h.configuredExtensions()
	var languages []Language
	for _, name := range names {
		language := h.describe(ctx, name)
		if ctx.Err() != nil {
			return nil, stopped(ctx)
		}
		_, isBuiltin := h.builtin(name)
		language.Extensions = slices.DeleteFunc(slices.Clone(language.Extensions), func(extension string) bool {
			owner := owners[extension]
			if owner == "" && !isBuiltin { // Built-in languages share an extension only with each other.
				owner = h.builtinFor(extension)
			}
			return owner != "" && owner != name
		})
		for _, extension := range slices.Sorted(maps.Keys(owners)) {
			if owners[extension] == name && !slices.Contains(language.Extensions, extension) {
				language.Extensions = append(language.Extensions, extension)
			}
		}
		languages = append(languages, language)
	}
	return languages, nil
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
	Origin     string // "default", "the sandbox", a flag, or FILE:LINE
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
	extensions := map[string]config.Entry{}
	for _, entry := range h.config.Extensions {
		extensions[entry.Key] = entry
	}
	for _, extension := range slices.Sorted(maps.Keys(extensions)) {
		add("extensions", fromEntry(extensions[extension]))
	}
	for _, language := range languages {
		if language.Err != nil {
			continue
		}
		options, err := h.config.Options(language.Descriptor, h.overridesFor(language, languages), h.run.Sandbox)
		if err != nil {
			return nil, err
		}
		add("lang."+language.Name, options...)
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
