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

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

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
	text := strings.TrimPrefix(unsafe.String(unsafe.SliceData(decoded), len(decoded)), "\uFEFF") // Nothing else has those bytes.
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
	if wide := wideEncoding(stored); wide != nil {
		return wide.NewDecoder().Bytes(stored)
	}
	stored = bytes.TrimPrefix(stored, []byte("\uFEFF"))
	if utf8.Valid(stored) {
		return stored, nil
	}
	return charmap.Windows1252.NewDecoder().Bytes(stored)
}

// wideEncoding recognises UTF-16 and UTF-32, and returns nil for any other text.
func wideEncoding(stored []byte) encoding.Encoding {
	startsWith := func(mark string) bool { return bytes.HasPrefix(stored, []byte(mark)) }
	switch {
	case startsWith("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case startsWith("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case startsWith("\xFF\xFE"), mostlyZeroAt(stored, 1) && !startsWith("\xFE\xFF"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case startsWith("\xFE\xFF"), mostlyZeroAt(stored, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mostlyZeroAt reports whether that byte of most pairs is zero and the other seldom is. Programs
// are largely ASCII, so this is how UTF-16 without a byte-order mark looks.
func mostlyZeroAt(stored []byte, half int) bool {
	if len(stored)%2 != 0 {
		return false
	}
	sample := stored[:min(len(stored), 4096)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	return zeros[half] > len(sample)/8 && zeros[1-half] <= zeros[half]/8
}
