package world

import (
	"bufio"
	"cmp"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
)

// maxCodings bounds how often a body may be compressed, since each layer takes memory.
const maxCodings = 4

// listOf returns the items of a header that is a list, in lower case.
func listOf(header http.Header, name string) (items []string) {
	for item := range strings.SplitSeq(strings.Join(header.Values(name), ","), ",") {
		items = append(items, strings.ToLower(strings.TrimSpace(item)))
	}
	return items
}

// acceptOnlyReadable takes the codings that we cannot undo out of a request's Accept-Encoding, which is
// often copied from a browser.
func acceptOnlyReadable(header http.Header) {
	const name = "Accept-Encoding"
	if header.Values(name) == nil {
		return // The transport asks for gzip, and undoes it.
	}
	readable := slices.DeleteFunc(listOf(header, name), func(item string) bool {
		coding, _, _ := strings.Cut(item, ";")
		return !slices.Contains([]string{"gzip", "x-gzip", "deflate", "identity"}, strings.TrimSpace(coding))
	})
	header.Set(name, cmp.Or(strings.Join(readable, ", "), "identity"))
}

// decompressed returns the body of a response without its Content-Encoding, and drops the headers that
// then no longer hold.
func decompressed(response *http.Response) (io.Reader, error) {
	codings := listOf(response.Header, "Content-Encoding")
	if len(codings) > maxCodings {
		return nil, fmt.Errorf("the response is compressed more than %d times", maxCodings)
	}
	var body io.Reader = response.Body
	for _, coding := range slices.Backward(codings) {
		undo := decompressorOf(coding)
		if undo == nil {
			continue
		}
		stored := bufio.NewReader(body)
		_, err := stored.Peek(1)
		if err == io.EOF {
			return stored, nil // An answer to HEAD has the header without the body.
		}
		if err == nil {
			body, err = undo(stored)
		}
		if err != nil {
			return nil, fmt.Errorf("the response is compressed with %s: %w", coding, err)
		}
		response.Header.Del("Content-Encoding")
		response.Header.Del("Content-Length")
	}
	return body, nil
}

// decompressorOf returns nil for a word that names no compression, such as "identity" or a misplaced charset.
func decompressorOf(coding string) func(*bufio.Reader) (io.Reader, error) {
	switch coding {
	case "gzip", "x-gzip":
		return func(stored *bufio.Reader) (io.Reader, error) { return gzip.NewReader(stored) }
	case "deflate":
		return inflate
	case "br", "zstd", "compress", "x-compress":
		return func(*bufio.Reader) (io.Reader, error) { return nil, errors.New("only gzip and deflate can be read") }
	}
	return nil
}

// inflate reads the zlib format that HTTP means by "deflate", and the bare stream that some servers send.
func inflate(stored *bufio.Reader) (io.Reader, error) {
	const deflateMethod, checkDivisor = 8, 31 // of a zlib header, by RFC 1950
	start, _ := stored.Peek(2)
	if len(start) == 2 && start[0]&0x0F == deflateMethod && (int(start[0])<<8|int(start[1]))%checkDivisor == 0 {
		return zlib.NewReader(stored)
	}
	return flate.NewReader(stored), nil
}
