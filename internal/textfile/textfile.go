// Package textfile reads text as people save it, and returns UTF-8 with LF line ends.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/esorun/esorun/internal/hugepage"
)

// MaxBytes bounds a text, both as stored and as decoded.
const MaxBytes = 64 << 20

// ErrTooLarge reports a text of more than [MaxBytes].
var ErrTooLarge = fmt.Errorf("larger than the source limit of %d MiB", MaxBytes>>20)

// Read decodes all of r. It stops reading at [MaxBytes], so an endless file is refused too.
func Read(r io.Reader) (string, error) {
	stored, err := readAll(r)
	if err != nil {
		return "", err
	}
	if len(stored) > MaxBytes {
		return "", ErrTooLarge
	}
	decoded, err := toUTF8(stored)
	if err != nil {
		return "", err
	}
	text := unsafe.String(unsafe.SliceData(decoded), len(decoded)) // Nothing else has those bytes.
	text = strings.TrimPrefix(text, "\uFEFF")                      // Some tools add a mark to a file that has one.
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")
	if len(text) > MaxBytes {
		return "", ErrTooLarge
	}
	return text, nil
}

// readAll spares a file, whose size is known, the copying of a buffer that grows.
func readAll(r io.Reader) ([]byte, error) {
	bounded := io.LimitReader(r, MaxBytes+1)
	if file, isFile := r.(fs.File); isFile {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			buffer := bytes.NewBuffer(hugepage.Make[byte](int(min(info.Size(), MaxBytes+1)) + bytes.MinRead)[:0])
			_, err := buffer.ReadFrom(bounded)
			return buffer.Bytes(), err
		}
	}
	return io.ReadAll(bounded)
}

// Reason strips the operation and path from a file error, for a message that names the file itself.
func Reason(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func toUTF8(stored []byte) ([]byte, error) {
	found, markBytes := detect(stored, nil)
	stored = stored[markBytes:]
	if found == (lenientUTF8{}) && utf8.Valid(stored) {
		return stored, nil
	}
	return found.NewDecoder().Bytes(stored)
}
