package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const module = "github.com/esorun/esorun"

// stampMark stands in index.html for the hash of the site. The page adds that to the address of all that it loads,
// so that a browser's cache cannot mix two releases.
const stampMark = "STAMP"

// site holds the content of each file by its path, with slashes.
type site map[string][]byte

// builder makes a site from a clone of the repository.
type builder struct {
	root    string
	goroot  string
	scratch string
	site    site
}

// build writes the site into a folder. It leaves other files there alone, and writes nothing if a step fails.
func build(folder string) error {
	b := builder{site: site{}}
	var err error
	if b.root, err = ask(command("", "go", "list", "-m", "-f", "{{.Dir}}", module)); err != nil {
		return fmt.Errorf("run it in a clone of the repository: %w", err)
	}
	if b.goroot, err = ask(command(b.root, "go", "env", "GOROOT")); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "esorun-playground"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)

	for _, step := range []func() error{b.installPackages, b.addCatalog, b.addScripts, b.addModules, b.addLicences, b.addPage} {
		if err := step(); err != nil {
			return err
		}
	}
	return b.site.write(folder)
}

func (b builder) web(path ...string) string {
	return filepath.Join(b.root, "web", filepath.Join(path...))
}

// installPackages runs npm, unless it has done so since the lock file changed.
func (b builder) installPackages() error {
	if _, err := exec.LookPath("npm"); err != nil {
		return fmt.Errorf("the playground is built with Node.js and npm: %w", err)
	}
	lock, err := os.Stat(b.web("package-lock.json"))
	if err != nil {
		return err
	}
	if installed, err := os.Stat(b.web("node_modules", ".package-lock.json")); err == nil && !installed.ModTime().Before(lock.ModTime()) {
		return nil
	}
	_, err = ask(command(b.web(), "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"))
	return err
}

func (b builder) addCatalog() error {
	repository := os.DirFS(b.root)
	languages, err := catalog(repository)
	if err != nil {
		return err
	}
	for _, language := range languages {
		if b.site["guides/"+language.Name+".html"], err = guide(repository, language); err != nil {
			return err
		}
	}
	b.site["catalog.json"], err = json.Marshal(languages)
	return err
}

// addScripts bundles the page and the worker. The latter gets the loader of the Go that compiles the modules.
func (b builder) addScripts() error {
	bundles := filepath.Join(b.scratch, "bundles")
	if _, err := ask(command(b.web(), "node", "bundle.js", bundles, filepath.Join(b.goroot, "lib", "wasm", "wasm_exec.js"))); err != nil {
		return err
	}
	return b.site.add(os.DirFS(bundles))
}

// addModules compiles the core. The modules are stored compressed, since many hosts do not compress WebAssembly.
func (b builder) addModules() error {
	if _, err := ask(b.goForBrowser("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", b.scratch, "./web/modules/...")); err != nil {
		return err
	}
	for _, m := range modules() {
		binary, err := os.ReadFile(filepath.Join(b.scratch, m.name))
		if err != nil {
			return err
		}
		var packed bytes.Buffer
		// The level is valid, and writing to a buffer does not fail.
		compressor, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
		_, _ = compressor.Write(binary)
		_ = compressor.Close()
		b.site[m.file()] = packed.Bytes()
	}
	return nil
}

// addPage comes last, since it stamps index.html with the hash of all else.
func (b builder) addPage() error {
	if err := b.site.add(os.DirFS(b.web("static"))); err != nil {
		return err
	}
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(b.site)) {
		hash.Write(b.site[name])
	}
	b.site["index.html"] = bytes.ReplaceAll(b.site["index.html"], []byte(stampMark), fmt.Appendf(nil, "%.6x", hash.Sum(nil)))
	return nil
}

func (s site) add(folder fs.FS) error {
	return fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			s[name], err = fs.ReadFile(folder, name)
		}
		return err
	})
}

func (s site) write(folder string) error {
	for name, content := range s {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (b builder) goForBrowser(args ...string) *exec.Cmd {
	c := command(b.root, "go", args...)
	c.Env = append(c.Environ(), "GOOS=js", "GOARCH=wasm")
	return c
}

func command(folder, program string, args ...string) *exec.Cmd {
	c := exec.Command(program, args...)
	c.Dir, c.Stderr = folder, os.Stderr
	return c
}

// ask runs a command, and returns what it has printed.
func ask(c *exec.Cmd) (string, error) {
	output, err := c.Output()
	if err != nil {
		return "", fmt.Errorf("%v: %w", c, err)
	}
	return strings.TrimSpace(string(output)), nil
}
