package load

import (
	"io/fs"

	"github.com/esorun/esorun/sdk"
)

// Memo keeps what loaders have learnt from the file system, so that a program can be loaded again as it
// was, whatever has been saved since.
type Memo struct {
	identities map[string]string
	files      map[string]sdk.Source
	folders    map[string][]fs.DirEntry
}

// NewMemo returns a memo that knows nothing yet. The zero Memo never learns.
func NewMemo() Memo {
	return Memo{identities: map[string]string{}, files: map[string]sdk.Source{}, folders: map[string][]fs.DirEntry{}}
}

func recall[Answer any](known map[string]Answer, path string, ask func(string) (Answer, error)) (Answer, error) {
	if answer, ok := known[path]; ok {
		return answer, nil
	}
	answer, err := ask(path)
	if err == nil && known != nil {
		known[path] = answer
	}
	return answer, err
}

func (m Memo) identity(path string) string {
	answer, _ := recall(m.identities, path, func(path string) (string, error) { return identity(path), nil })
	return answer
}
