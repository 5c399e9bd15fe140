package history

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/lockedfile"
)

const (
	signature = "esorun history "
	version   = 1
	header    = signature + "1\n"

	// MaxLineCharacters bounds a line: it has fewer.
	MaxLineCharacters = 4096

	// maxBodyBytes is the most that is read of a file, from its end. It holds MaxLines of any length.
	maxBodyBytes = MaxLines * MaxLineCharacters * utf8.UTFMax

	// maxSavedLines is the length at which a file is cut back to MaxLines. The slack makes that rare.
	maxSavedLines = 2 * MaxLines

	privateFolder, privateFile = 0o700, 0o600
)

// openFile reads a list, and writes its file afresh if that is long or damaged.
func openFile(path string) (*List, error) {
	list := &List{}
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return &List{path: path}, nil // The first line makes it.
	case err != nil:
		return list, err
	case !info.Mode().IsRegular():
		return list, nil // A link to /dev/null is the usual way to keep no history.
	}
	err := withFile(path, func(file *lockedfile.File, size int64) error {
		isTidy, err := list.read(file, size)
		if err != nil || isTidy {
			return err
		}
		return list.rewrite(file)
	})
	if err == nil {
		list.path = path
	}
	return list, err
}

// withFile does work on the file while no other process does. It refuses the file of a later version, whose
// format it would damage.
func withFile(path string, work func(file *lockedfile.File, size int64) error) (err error) {
	if err := os.MkdirAll(filepath.Dir(path), privateFolder); err != nil {
		return err
	}
	file, err := lockedfile.OpenFile(path, os.O_RDWR|os.O_CREATE, privateFile)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if found := versionOf(file); found > version {
		return fmt.Errorf("%s has version %d of the format, from a later esorun", path, found)
	}
	if info.Mode().IsRegular() && info.Mode().Perm() != privateFile {
		_ = file.Chmod(privateFile) // Some file systems have no permissions, and the folder is private too.
	}
	return work(file, info.Size())
}

// versionOf returns the version in a file's first line, or 0 if that is no header.
func versionOf(file io.ReaderAt) int {
	start := make([]byte, 64)
	n, _ := file.ReadAt(start, 0) // A short file is no error here, and the next read meets any other.
	first, _, _ := strings.Cut(string(start[:n]), "\n")
	number, isHeader := strings.CutPrefix(strings.TrimPrefix(first, "\uFEFF"), signature)
	found, err := strconv.Atoi(strings.TrimSpace(number))
	if !isHeader || err != nil {
		return 0
	}
	return found
}

// read takes each line of a file that could have been typed. IsTidy tells that the file can stay as it is.
func (l *List) read(file io.ReaderAt, size int64) (isTidy bool, err error) {
	skipped := max(size-maxBodyBytes, 0)
	data, err := io.ReadAll(io.NewSectionReader(file, skipped, size-skipped))
	if err != nil {
		return false, err
	}
	body, hasHeader := string(data), versionOf(file) == version
	if hasHeader || skipped > 0 {
		_, body, _ = strings.Cut(body, "\n")
	}
	isTidy = hasHeader && skipped == 0 && strings.Count(body, "\n") <= maxSavedLines
	for line := range strings.Lines(body) {
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		if isTypable(line) {
			l.remember(line)
		} else {
			isTidy = false
		}
	}
	return isTidy, nil
}

// isTypable holds for a line that the editor could have returned. Any other could upset it or the terminal.
func isTypable(line string) bool {
	isControl := func(r rune) bool { return r < ' ' && r != '\t' || r == 0x7f }
	return utf8.ValidString(line) && !strings.ContainsFunc(line, isControl) && utf8.RuneCountInString(line) < MaxLineCharacters
}

// rewrite works in place, since other processes may be waiting for the lock on this very file.
func (l *List) rewrite(file *lockedfile.File) error {
	var text strings.Builder
	text.WriteString(header)
	for _, line := range l.lines {
		text.WriteString(line + "\n")
	}
	if _, err := file.WriteAt([]byte(text.String()), 0); err != nil {
		return err
	}
	return file.Truncate(int64(text.Len()))
}

func appendLine(path, line string) error {
	return withFile(path, func(file *lockedfile.File, size int64) error {
		before, last := header, []byte{0}
		if size > 0 {
			if _, err := file.ReadAt(last, size-1); err != nil {
				return err
			}
			before = ""
			if last[0] != '\n' {
				before = "\n" // A full disk or an editor has left the last line open.
			}
		}
		_, err := file.WriteAt([]byte(before+line+"\n"), size)
		return err
	})
}
