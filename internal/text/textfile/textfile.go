// Package textfile decodes text as people save it, to UTF-8.
//
// The encoding is told from a byte-order mark, a declared charset, or the pattern of zeros that UTF-16 has
// (detect.go). Any other text is taken for UTF-8, in which a stray byte, one that is no part of a UTF-8
// character, is read as Windows-1252 (lenient.go). That serves both a file in either encoding and a mixed one.
//
// [Read] is for a source: it takes the whole file, bounds its size and makes every line end an LF.
// [NewReader] is for data: it decodes a stream as it arrives, and leaves the line ends alone.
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

	"github.com/esorun/esorun/internal/system/hugepage"
)

// MaxBytes bounds a text, both as stored and as decoded.
const MaxBytes = 64 << 20

// ErrTooLarge reports a text of more than [MaxBytes].
var ErrTooLarge = fmt.Errorf("larger than the source limit of %d MiB", MaxBytes>>20)

// Stray is the first stray byte of a text that is UTF-8 elsewhere. The zero value is none.
type Stray struct {
	Byte   byte
	Offset int // of the character that it has become
}

// Read decodes all of r. It stops reading at [MaxBytes], so an endless file is refused too.
func Read(r io.Reader) (string, Stray, error) {
	stored, err := readAll(r)
	if err != nil {
		return "", Stray{}, err
	}
	if len(stored) > MaxBytes {
		return "", Stray{}, ErrTooLarge
	}
	decoded, stray, err := toUTF8(stored)
	if err != nil {
		return "", Stray{}, err
	}
	raw := unsafe.String(unsafe.SliceData(decoded), len(decoded)) // Nothing else has those bytes.
	text := normalise(raw)
	if len(text) > MaxBytes {
		return "", Stray{}, ErrTooLarge
	}
	stray.Offset = len(normalise(raw[:stray.Offset]))
	return text, stray, nil
}

// normalise makes every line end an LF, and drops the second mark of a file that a tool has marked again.
func normalise(text string) string {
	text = strings.TrimPrefix(text, markUTF8)
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n")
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

func toUTF8(stored []byte) (decoded []byte, stray Stray, err error) {
	found, markBytes := detect(stored, nil)
	stored = stored[markBytes:]
	if found == (LenientUTF8{}) {
		if utf8.Valid(stored) {
			return stored, Stray{}, nil
		}
		if first, hasUTF8 := findFirstStray(stored); hasUTF8 || markBytes > 0 {
			stray = first
		}
	}
	decoded, err = found.NewDecoder().Bytes(stored)
	return decoded, stray, err
}
