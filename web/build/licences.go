package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
)

// addLicences gathers the licences of all code that the site holds, which ask to be passed on with it.
func (b builder) addLicences() error {
	folders := map[string]string{"Go": b.goroot} // by the name of what lies there

	const format = `{{with .Module}}{{.Path}} {{.Dir}}{{"\n"}}{{end}}`
	listing, err := ask(b.goForBrowser("list", "-deps", "-f", format, "./web/modules/..."))
	if err != nil {
		return err
	}
	for line := range strings.Lines(listing) {
		if name, folder, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			folders[name] = folder
		}
	}

	var lock struct{ Packages map[string]struct{ Dev bool } }
	content, err := os.ReadFile(b.web("package-lock.json"))
	if err != nil {
		return err
	}
	if err := json.Unmarshal(content, &lock); err != nil {
		return fmt.Errorf("package-lock.json: %w", err)
	}
	for path, p := range lock.Packages {
		if name, ok := strings.CutPrefix(path, "node_modules/"); ok && !p.Dev {
			folders[name] = b.web(path)
		}
	}

	var all []byte
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		folder := os.DirFS(folders[name])
		files, _ := fs.Glob(folder, "[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*") // Its only error is for a bad pattern.
		if len(files) == 0 {
			return fmt.Errorf("%s has no licence in %s", name, folders[name])
		}
		text, err := fs.ReadFile(folder, files[0])
		if err != nil {
			return err
		}
		all = fmt.Appendf(all, "==== %s ====\n\n%s\n", name, text)
	}
	b.site["licenses.txt"] = all
	return nil
}
