package textfile

import (
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

// maxChunkBytes bounds what a reader asks of its source at once.
const maxChunkBytes = 64 << 10

// NewReader decodes a stream to UTF-8 as [Read] decodes a file, but leaves its line ends alone.
//
// A person may be typing, so it reads from r only when it has no whole character to give. Hence UTF-16
// without a byte-order mark is recognised by what the first read brings. An error of r, [io.EOF] too,
// is returned once, and the next read asks r again.
func NewReader(r io.Reader) io.Reader { return &reader{source: r} }

// NewUnicodeReader is [NewReader] without Windows-1252: it passes stray bytes on as they are.
func NewUnicodeReader(r io.Reader) io.Reader { return &reader{source: r, keepsStrays: true} }

// NewDeclaredReader is [NewReader] for a stream that declares its encoding. A byte-order mark overrules the
// declaration, which may be nil.
func NewDeclaredReader(r io.Reader, declared encoding.Encoding) io.Reader {
	return &reader{source: r, declared: declared}
}

// reader differs from [transform.Reader] in that it chooses its decoder late, and outlives an error, such as
// the interruption of one entry of a REPL.
type reader struct {
	source      io.Reader
	declared    encoding.Encoding // nil if there is none
	keepsStrays bool
	decoder     transform.Transformer // nil until the start of the stream has been seen
	stored      []byte                // read and not yet decoded
	decoded     []byte                // decoded and not yet given; part of room
	room        []byte
	err         error // of the source, due after decoded
}

func (r *reader) Read(into []byte) (int, error) {
	if len(into) == 0 {
		return 0, nil
	}
	for len(r.decoded) == 0 && r.err == nil {
		r.fill(len(into))
	}
	if len(r.decoded) == 0 {
		err := r.err
		r.err = nil
		return 0, err
	}
	n := copy(into, r.decoded)
	r.decoded = r.decoded[n:]
	return n, nil
}

// fill reads from the source once, and decodes all the whole characters that it then has.
func (r *reader) fill(wanted int) {
	if size := min(max(wanted, sampleBytes), maxChunkBytes); size > cap(r.stored) {
		r.stored = append(make([]byte, 0, size), r.stored...)
		r.room = make([]byte, 3*size) // No encoding here gives more than three bytes for one.
	}
	n, err := r.source.Read(r.stored[len(r.stored):cap(r.stored)])
	r.stored, r.err = r.stored[:len(r.stored)+n], err
	atEOF := err == io.EOF

	rest := r.stored
	if r.decoder == nil {
		if len(rest) == 0 || isPartOfMark(rest) && !atEOF {
			return
		}
		found, markBytes := detect(rest, r.declared)
		if r.keepsStrays && found == (LenientUTF8{}) {
			found = encoding.Nop
		}
		r.decoder, rest = found.NewDecoder(), rest[markBytes:]
	}
	written, read, err := r.decoder.Transform(r.room, rest, atEOF)
	if err != nil && err != transform.ErrShortSrc {
		r.err = err
	}
	r.decoded = r.room[:written]
	r.stored = append(r.stored[:0], rest[read:]...)
}
