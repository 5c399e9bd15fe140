//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	relativeLink = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	codeText     = regexp.MustCompile("(?ms)^```.*?^```$|`[^`\n]*`")
)

func forEachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	pages, err := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("got %d pages, %v", len(pages), err)
	}
	for _, path := range append(pages, filepath.Join(repository, "README.md"), filepath.Join(repository, "CONTRIBUTING.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, path, string(text))
		})
	}
}

// TestDocsShowRealOutput runs each console block. A page's commands share a copy of the examples.
func TestDocsShowRealOutput(t *testing.T) {
	forEachPage(t, func(t *testing.T, _, text string) {
		folder, home := t.TempDir(), t.TempDir()
		copyExamples(t, folder)
		for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
			runSession(t, folder, append(environment(home), "PATH="+filepath.Join(scratch, "bin")+":/usr/bin:/bin"), block[1])
		}
	})
}

// runSession runs each line that starts with "$ ". The lines up to the next one are what it must print, on either stream.
func runSession(t *testing.T, folder string, variables []string, session string) {
	for _, step := range strings.Split("\n"+session, "\n$ ")[1:] {
		line, want, _ := strings.Cut(step, "\n")
		shell := exec.CommandContext(t.Context(), "sh", "-c", line)
		shell.Dir, shell.Env = folder, variables
		got, _ := shell.CombinedOutput() // Some show a failure.
		if strings.TrimRight(string(got), "\n") != strings.TrimRight(want, "\n") {
			t.Errorf("$ %s\ngot:\n%s\nwant:\n%s", line, got, want)
		}
	}
}

func copyExamples(t *testing.T, folder string) {
	entries, err := os.ReadDir(filepath.Join(repository, "examples"))
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if name := filepath.Join("examples", entry.Name()); entry.IsDir() && entry.Name() != "plugins" { // It may hold node_modules.
			if err := os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(repository, name))); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestDocsLinkToWhatExists(t *testing.T) {
	forEachPage(t, func(t *testing.T, path, text string) {
		for _, link := range relativeLink.FindAllStringSubmatch(codeText.ReplaceAllString(text, ""), -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", link[0], err)
			} else if link[2] != "" && !hasAnchor(target, link[2]) {
				t.Errorf("%s: no such heading", link[0])
			}
		}
	})
}

var notInAnchor = regexp.MustCompile(`[^\w\- ]`)

func hasAnchor(path, anchor string) bool {
	text, _ := os.ReadFile(path)
	for _, title := range heading.FindAllStringSubmatch(string(text), -1) {
		if strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}
