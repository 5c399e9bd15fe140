// Release builds the archives of a release, and their checksums. Run it from the root of the repository:
//
//	go run ./cmd/esorun/internal/release [-out FOLDER] [playground] [OS/ARCH...]
//
// The same commit and Go version give the same bytes.
package main

import (
	"cmp"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// playground is the target for the static site, which alone needs Node.js.
const playground = "playground"

var allTargets = []string{playground, "linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	log.SetFlags(0)
	log.SetPrefix("release: ")
	out := flag.String("out", "dist", "the `folder` for the archives")
	flag.Parse()
	targets := flag.Args()
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			log.Printf("unknown target %q; the choices are %s", target, strings.Join(allTargets, ", "))
			os.Exit(2)
		}
	}
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*out, targets); err != nil {
		log.Fatal(err)
	}
}

func release(out string, targets []string) error {
	if _, err := os.Stat(mainPackage); err != nil {
		return fmt.Errorf("run it from the root of the repository: %w", err)
	}
	scratch, err := os.MkdirTemp("", "esorun-release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	common, err := gatherCommon(scratch)
	if err = cmp.Or(err, os.MkdirAll(out, 0o777)); err != nil {
		return err
	}

	var checksums strings.Builder
	for _, target := range targets {
		name, archive, err := buildArchive(target, common, scratch)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := publish(filepath.Join(out, name), archive); err != nil {
			return err
		}
		fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return publish(filepath.Join(out, "SHA256SUMS"), []byte(checksums.String()))
}

func buildArchive(target string, common contents, scratch string) (name string, archive []byte, err error) {
	if target == playground {
		return buildPlayground(common, scratch)
	}
	system, architecture, _ := strings.Cut(target, "/")
	own, err := gatherFor(system, architecture, scratch)
	if err != nil {
		return "", nil, err
	}
	folder := strings.Join([]string{"esorun", common.version, system, architecture}, "_")
	pack, extension := packTar, ".tar.gz"
	if system == "windows" {
		pack, extension = packZip, ".zip"
	}
	archive, err = pack(folder, slices.Concat(own, common.files), common.date)
	return folder + extension, archive, err
}

func buildPlayground(common contents, scratch string) (name string, archive []byte, err error) {
	site := filepath.Join(scratch, playground)
	if _, err := run([]string{"GOOS=", "GOARCH="}, "go", "run", "./web/build", site); err != nil {
		return "", nil, err
	}
	files, err := readFiles(site, "", "*.*", "*/*.*")
	if err != nil {
		return "", nil, err
	}
	folder := strings.Join([]string{"esorun", common.version, playground}, "_")
	archive, err = packTar(folder, files, common.date)
	return folder + ".tar.gz", archive, err
}

func publish(path string, content []byte) error {
	if err := os.WriteFile(path, content, 0o666); err != nil {
		return err
	}
	_, err := fmt.Println(path)
	return err
}
