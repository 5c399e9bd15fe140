package host

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/esorun/esorun/host/internal/process"
	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/sdk"
)

// builtin returns a built-in language, unless a configured plugin has taken its name.
func (h *Host) builtin(name string) (sdk.Descriptor, bool) {
	_, replaced := h.config.Plugins[name]
	i := slices.IndexFunc(h.builtins.Languages, func(d sdk.Descriptor) bool { return d.Name == name })
	if replaced || i < 0 {
		return sdk.Descriptor{}, false
	}
	return h.builtins.Languages[i], true
}

// knows reports whether a language or a dialect has that name.
func (h *Host) knows(name string) bool {
	_, isDialect := h.dialect(name)
	return isDialect || h.hasPlugin(name)
}

// hasPlugin reports whether a language of that name is configured, built in or on PATH.
func (h *Host) hasPlugin(name string) bool {
	_, isConfigured := h.config.Plugins[name]
	_, isBuiltin := h.builtin(name)
	return isConfigured || isBuiltin || findOnPath(name) != ""
}

// spec finds the plugin of a language: in the configuration, else built in, else on PATH.
func (h *Host) spec(name string) (process.Spec, error) {
	if configured, ok := h.config.Plugins[name]; ok {
		command, err := configured.Resolve()
		return process.Spec{Name: name, Command: command}, err
	}
	if _, ok := h.builtin(name); ok {
		return process.Spec{Name: name, Command: h.builtins.Command, EndsWithHost: true, Confines: h.builtins.Confined}, nil
	}
	if path := findOnPath(name); path != "" {
		return process.Spec{Name: name, Command: []string{path}}, nil
	}
	return process.Spec{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "unknown language %q", name).WithHint(h.languageHint(name))
}

func findOnPath(name string) string {
	// With a slash in the name, an untrusted configuration could point at a program of its own.
	if !config.IsLanguageName(name) {
		return ""
	}
	path, err := exec.LookPath(config.PathPrefix + name)
	if err != nil {
		return ""
	}
	return path
}

// outsideNames lists the configured plugins, and then those on PATH.
func (h *Host) outsideNames() []string {
	names := h.config.PluginNames()
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		files, _ := os.ReadDir(folder) // PATH often names folders that do not exist.
		for _, file := range files {
			name, isPlugin := strings.CutPrefix(file.Name(), config.PathPrefix)
			if runtime.GOOS == "windows" {
				name = strings.TrimSuffix(name, filepath.Ext(name))
			}
			if _, isBuiltin := h.builtin(name); isPlugin && !isBuiltin && !slices.Contains(names, name) && findOnPath(name) != "" {
				names = append(names, name)
			}
		}
	}
	return names
}

// names lists every language: the built-in ones, the outside ones, and then the dialects.
func (h *Host) names() []string {
	var names []string
	for _, language := range h.builtins.Languages {
		if _, inUse := h.builtin(language.Name); inUse {
			names = append(names, language.Name)
		}
	}
	return slices.Concat(names, h.outsideNames(), h.dialectNames())
}

func (h *Host) languageHint(name string) string { return suggest.Hint(name, h.names()) }

// languageIn returns the name that an entry gives as its value.
func languageIn(entry config.Entry) string { return strings.ToLower(entry.Value.Text()) }

// languageFlag returns the request's language as an entry.
func (h *Host) languageFlag() config.Entry {
	return config.Flag("--lang", "lang", h.request.Language, false).FoundIn(h.request.LanguageFoundIn)
}

// choice returns what the request's language stands for, or else the one that the configuration gives its
// file. If there is neither, builtin is any built-in language that claims the file.
func (h *Host) choice() (chosen lineage, builtin string) {
	by := func(entry config.Entry) lineage {
		l := h.lineageOf(languageIn(entry))
		l.chosenBy = &entry
		return l
	}
	if h.request.Language != "" {
		return by(h.languageFlag()), ""
	}
	configured := h.config.ExtensionsInEffect()
	for _, extension := range extensionsOf(h.request.File) {
		if entry, ok := configured[extension]; ok {
			return by(entry), ""
		}
		if builtin = h.builtinFor(extension); builtin != "" {
			break
		}
	}
	return lineage{}, builtin
}

// builtinFor returns the last built-in language that claims an extension.
func (h *Host) builtinFor(extension string) (name string) {
	for _, language := range h.builtins.Languages {
		if slices.Contains(language.Extensions, extension) {
			name = language.Name
		}
	}
	return name
}

// extensionsOf lists the extensions of a file in lower case, the longest first.
func extensionsOf(file string) []string {
	var extensions []string
	for _, rest, found := strings.Cut(strings.ToLower(filepath.Base(file)), "."); found; _, rest, found = strings.Cut(rest, ".") {
		extensions = append(extensions, rest)
	}
	return extensions
}
