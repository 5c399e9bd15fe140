package terminal

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/esorun/esorun/internal/system/timelimit"
)

// Paths returns a candidate for each file and folder whose path starts with typed. That of a folder ends in
// a slash, and that of a file in no blank, since what follows it is the caller's matter. Names that start
// with a dot are left out until that is typed.
func Paths(ctx context.Context, typed string) []Candidate {
	candidates, _ := timelimit.Await(ctx, func() ([]Candidate, error) { return listPaths(typed), nil }) // A network's folder may hang.
	return candidates
}

func listPaths(typed string) (candidates []Candidate) {
	folder, start := filepath.Split(typed)
	entries, _ := os.ReadDir(folder + ".") // What cannot be read has nothing to offer.
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, start) || start == "" && strings.HasPrefix(name, ".") {
			continue
		}
		if isFolder(folder+name, entry) {
			name += "/"
		}
		candidates = append(candidates, Candidate{Text: folder + name, Label: name})
	}
	return candidates
}

func isFolder(path string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return entry.IsDir()
	}
	target, err := os.Stat(path)
	return err == nil && target.IsDir()
}
