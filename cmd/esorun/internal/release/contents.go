package main

import (
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const mainPackage = "./cmd/esorun"

// contents is what all archives share.
type contents struct {
	version string
	date    time.Time
	files   []file
}

// completionFiles names each shell's script as that shell looks for it.
var completionFiles = []struct{ shell, name string }{
	{"bash", "esorun.bash"}, {"zsh", "_esorun"}, {"fish", "esorun.fish"}, {"powershell", "esorun.ps1"},
}

// gatherCommon builds esorun for this machine, to have it write its own completions and man pages.
func gatherCommon(scratch string) (common contents, err error) {
	generator, manual := filepath.Join(scratch, "generator.exe"), filepath.Join(scratch, "man")
	if err := build(generator, []string{"GOOS=", "GOARCH="}, "-tags=manpages"); err != nil {
		return common, err
	}
	if common.version, common.date, err = stampOf(generator); err != nil {
		return common, err
	}
	for _, completion := range completionFiles {
		script, err := run(nil, generator, "completion", completion.shell)
		if err != nil {
			return common, err
		}
		common.files = append(common.files, file{"completions/" + completion.name, 0o644, script})
	}
	if err := os.Mkdir(manual, 0o777); err != nil {
		return common, err
	}
	if _, err := run([]string{fmt.Sprint("SOURCE_DATE_EPOCH=", common.date.Unix()), "TZ=UTC"}, generator, "__manpages", manual); err != nil {
		return common, err
	}
	pages, err := readFiles(manual, "man/man1", "*.1")
	if err != nil {
		return common, err
	}
	documents, err := readFiles(".", "", "LICENSE", "README.md", "CONTRIBUTING.md", "docs/*.*", "examples/*/*.*", "examples/*/lib/*.*")
	common.files = slices.Concat(common.files, pages, documents)
	return common, err
}

// gatherFor returns the binary of a platform, and the licences of all that is linked into it.
func gatherFor(system, architecture, scratch string) ([]file, error) {
	platform := []string{"GOOS=" + system, "GOARCH=" + architecture}
	name := "esorun"
	if system == "windows" {
		name += ".exe"
	}
	if err := build(filepath.Join(scratch, name), platform); err != nil {
		return nil, err
	}
	binary, err := os.ReadFile(filepath.Join(scratch, name))
	if err != nil {
		return nil, err
	}
	licences, err := licencesFor(platform)
	return append([]file{{name, 0o755, binary}}, licences...), err
}

func licencesFor(platform []string) ([]file, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{"\n"}}{{end}}{{end}}`
	listing, err := run(platform, "go", "list", "-deps", "-f", format, mainPackage)
	if err != nil {
		return nil, err
	}
	var licences []file
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(listing)))) {
		module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		found, err := readFiles(folder, "licenses/"+module, "[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*", "COPYING*", "NOTICE*")
		if err != nil {
			return nil, err
		}
		licences = append(licences, found...)
	}
	return licences, nil
}

func build(output string, platform []string, flags ...string) error {
	args := slices.Concat([]string{"build", "-trimpath", "-buildvcs=auto", "-ldflags=-s -w", "-o", output}, flags, []string{mainPackage})
	_, err := run(append([]string{"CGO_ENABLED=0"}, platform...), "go", args...)
	return err
}

// stampOf returns the version and the commit's time that Go has put in a binary. Outside a Git clone there
// are none, and the date is the earliest that a zip file can hold.
func stampOf(binary string) (version string, date time.Time, err error) {
	info, err := buildinfo.ReadFile(binary)
	if err != nil {
		return "", date, err
	}
	date = time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC)
	for _, setting := range info.Settings {
		if setting.Key == "vcs.time" {
			date, err = time.Parse(time.RFC3339, setting.Value)
		}
	}
	return strings.Trim(info.Main.Version, "()"), date, err
}

// readFiles returns the files in a folder that match any of the patterns, of which one has to.
func readFiles(folder, prefix string, patterns ...string) ([]file, error) {
	var files []file
	for _, pattern := range patterns {
		names, _ := fs.Glob(os.DirFS(folder), pattern) // Its only error is for a bad pattern.
		for _, name := range names {
			content, err := fs.ReadFile(os.DirFS(folder), name)
			if err != nil {
				return nil, err
			}
			files = append(files, file{path.Join(prefix, name), 0o644, content})
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("nothing in %s matches %s", folder, strings.Join(patterns, " or "))
	}
	return files, nil
}

func run(environment []string, program string, args ...string) ([]byte, error) {
	command := exec.Command(program, args...)
	command.Env, command.Stderr = append(os.Environ(), environment...), os.Stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%v: %w", command, err)
	}
	return output, nil
}
