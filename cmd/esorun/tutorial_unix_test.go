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

// tutorialBlock is a block of code, with the file that the line before it names.
var tutorialBlock = regexp.MustCompile("(?ms)(?:`([^`\n]+)`:\n\n)?^```([\\w-]+)\n(.*?)^```$")

// TestDocsTutorialWorks follows docs/plugins.md in a module of its own: it saves each file, applies each diff, and
// runs each session. The blocks of "sh" need the network, so makeModule stands in for them, and .ci/installation
// runs their like.
func TestDocsTutorialWorks(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile(filepath.Join(repository, "docs", "plugins.md"))
	if err != nil {
		t.Fatal(err)
	}
	folder, bin := makeModule(t), t.TempDir()
	variables := append(environment(t.TempDir()), "GOBIN="+bin, "GOPROXY=off",
		"PATH="+strings.Join([]string{bin, filepath.Join(scratch, "bin"), filepath.Join(goSetting(t, "GOROOT"), "bin"), "/usr/bin", "/bin"}, ":"))
	for _, name := range []string{"GOCACHE", "GOMODCACHE", "GOFLAGS", "CGO_ENABLED"} { // With others, Go would compile all anew.
		variables = append(variables, name+"="+goSetting(t, name))
	}

	sessions := 0
	for _, block := range tutorialBlock.FindAllStringSubmatch(string(page), -1) {
		switch name, kind, text := block[1], block[2], block[3]; {
		case kind == "shell-session":
			sessions++
			runSession(t, folder, variables, text)
		case kind == "diff":
			applyDiff(t, filepath.Join(folder, name), text)
		case name != "":
			writeTutorialFile(t, filepath.Join(folder, name), text)
		case kind != "sh":
			t.Errorf("nothing tries this block:\n%s", text)
		}
	}
	if sessions == 0 {
		t.Error("the tutorial runs nothing")
	}
}

func goSetting(t *testing.T, name string) string {
	value, err := exec.Command("go", "env", name).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(string(value))
}

// makeModule returns the folder of a module that requires the repository and all that it requires.
func makeModule(t *testing.T) string {
	clone, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	folder, path := t.TempDir(), strings.TrimSuffix(module, "/")
	for _, name := range []string{"go.mod", "go.sum"} {
		content, err := os.ReadFile(filepath.Join(clone, name))
		if err != nil {
			t.Fatal(err)
		}
		writeTutorialFile(t, filepath.Join(folder, name), string(content))
	}
	edit := exec.Command("go", "mod", "edit", "-module", "example.org/esorun-lang-abacus", "-require", path+"@v0.0.0", "-replace", path+"="+clone)
	edit.Dir = folder
	if output, err := edit.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return folder
}

func writeTutorialFile(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// applyDiff changes a file by hunks that have no line numbers, and are parted by "@@".
func applyDiff(t *testing.T, path, diff string) {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	text := string(content)
	for hunk := range strings.SplitSeq(diff, "@@\n") {
		var before, after string
		for line := range strings.Lines(hunk) {
			if line[0] != '+' {
				before += line[1:]
			}
			if line[0] != '-' {
				after += line[1:]
			}
		}
		if strings.Count(text, before) != 1 {
			t.Fatalf("%s has not exactly one place for:\n%s", path, hunk)
		}
		text = strings.Replace(text, before, after, 1)
	}
	writeTutorialFile(t, path, text)
}
