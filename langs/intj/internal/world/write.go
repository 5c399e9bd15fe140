package world

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

var errNotRegular = errors.New("it is not a regular file")

// WriteFile replaces a file, or the one that a link leads to. It writes a temporary file beside it and renames that,
// so no reader and no crash ever finds a part of the text.
func (s *System) WriteFile(path, text string) error {
	if !s.permissions.Write {
		return s.refuse("writing a file", AllowWrite, "true")
	}
	old, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return replaceFile(path, text, nil)
	}
	if err == nil {
		old, err = s.checkReplaceable(path)
	}
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return err
	}
	return replaceFile(path, text, old)
}

// checkReplaceable refuses what a rename would replace although it must not be written: a device, a file that is
// read-only, and a test's expected output.
func (s *System) checkReplaceable(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	if vet := s.permissions.VetFile; vet != nil {
		if err := vet(path); err != nil {
			return nil, err
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	return info, file.Close()
}

// replaceFile keeps the permissions of the old file, if there is one.
func replaceFile(path, text string, old fs.FileInfo) error {
	temporary, mode := filepath.Join(filepath.Dir(path), fmt.Sprintf(".esorun-%016x", rand.Uint64())), fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode) // os.CreateTemp would ignore the umask.
	if err != nil {
		return err
	}
	if old != nil {
		_ = file.Chmod(mode) // It undoes the umask. Some file systems have no permissions.
	}
	_, err = file.WriteString(text)
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // The first error tells more.
	}
	return err
}
