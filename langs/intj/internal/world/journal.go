package world

import (
	"fmt"
	"hash/fnv"
	"io"
	"slices"
	"time"

	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/sdk"
)

const (
	// MaxJournalBytes bounds a [Journal].
	MaxJournalBytes = 64 << 20

	// recordBytes is about what a record, a header or a chunk takes beside its text.
	recordBytes = 160
)

// Journal lets several runs of one program share their effects. The run that is furthest asks the real
// world, and the others get the same answers in the same order. Input and output are not its business.
//
// A run asks another question only after the user has changed a value. The rest of the journal is then dropped.
type Journal struct {
	records []*record
	bytes   int
}

// record is the answer to any one question.
type record struct {
	question    uint64 // its hash
	bytesBefore int    // of the journal

	err      error
	text     string
	isThere  bool
	number   int64
	response Response // without its Body
	chunks   []chunk  // of a file or a body
}

// chunk is the result of one Read.
type chunk struct {
	data string
	err  error
}

// Check fails once the journal has overflowed. No further run may then be started.
func (j *Journal) Check() error {
	if j.bytes > MaxJournalBytes {
		return sdk.Errorf(sdk.LimitReached, sdk.Position{},
			"the history has ended: the program took more than %s from files, the environment and the network", bytesize.Format(MaxJournalBytes))
	}
	return nil
}

// Replaying returns a world that repeats the journal, and then goes on in outside.
func (j *Journal) Replaying(outside World) *Replay { return &Replay{World: outside, journal: j} }

// charge reports whether there is room, and gives up the whole journal if there is not.
func (j *Journal) charge(textBytes int) bool {
	if j.bytes <= MaxJournalBytes {
		j.bytes += recordBytes + textBytes
	}
	if j.bytes > MaxJournalBytes {
		j.records = nil
	}
	return j.bytes <= MaxJournalBytes
}

// Replay is the world of one run of a journal.
type Replay struct {
	World
	Asked int // how many questions the run has put; one that starts at a checkpoint sets it

	journal *Journal
}

// answer returns the next record, and asks for it if it is new. Only then is there a stream to record.
func (r *Replay) answer(subject, details string, ask func(*record) io.ReadCloser) (*record, io.ReadCloser) {
	j, question := r.journal, fnv.New64a()
	fmt.Fprint(question, details, "\x00", subject)
	r.Asked++
	if r.Asked <= len(j.records) {
		old := j.records[r.Asked-1]
		if old.question == question.Sum64() {
			return old, &playback{chunks: old.chunks}
		}
		j.records, j.bytes = slices.Delete(j.records, r.Asked-1, len(j.records)), old.bytesBefore
	}
	fresh := &record{question: question.Sum64(), bytesBefore: j.bytes}
	stream := ask(fresh)
	bytes := len(subject) + len(fresh.text) // An error may quote the subject.
	for _, header := range fresh.response.Headers {
		bytes += recordBytes + len(header.Name) + len(header.Value)
	}
	if j.charge(bytes) {
		j.records = append(j.records, fresh)
	}
	return fresh, &recorder{ReadCloser: stream, journal: j, record: fresh}
}

// Open implements [World].
func (r *Replay) Open(path string) (io.ReadCloser, error) {
	answer, file := r.answer(path, "open", func(a *record) (file io.ReadCloser) {
		file, a.err = r.World.Open(path)
		return file
	})
	if answer.err != nil {
		return nil, answer.err
	}
	return file, nil
}

// Exists implements [World].
func (r *Replay) Exists(path string) (bool, error) {
	answer, _ := r.answer(path, "exists", func(a *record) io.ReadCloser {
		a.isThere, a.err = r.World.Exists(path)
		return nil
	})
	return answer.isThere, answer.err
}

// WriteFile implements [World].
func (r *Replay) WriteFile(path, text string) error {
	answer, _ := r.answer(path, "write "+text, func(a *record) io.ReadCloser {
		a.err = r.World.WriteFile(path, text)
		return nil
	})
	return answer.err
}

// Now implements [World].
func (r *Replay) Now() time.Time {
	return time.Unix(0, r.number("now", func() int64 { return r.World.Now().UnixNano() }))
}

// Entropy implements [World].
func (r *Replay) Entropy() uint64 {
	return uint64(r.number("entropy", func() int64 { return int64(r.World.Entropy()) }))
}

func (r *Replay) number(question string, ask func() int64) int64 {
	answer, _ := r.answer("", question, func(a *record) io.ReadCloser {
		a.number = ask()
		return nil
	})
	return answer.number
}

// Getenv implements [World].
func (r *Replay) Getenv(name string) (string, bool, error) {
	answer, _ := r.answer(name, "getenv", func(a *record) io.ReadCloser {
		a.text, a.isThere, a.err = r.World.Getenv(name)
		return nil
	})
	return answer.text, answer.isThere, answer.err
}

// Fetch implements [World].
func (r *Replay) Fetch(request Request) (Response, error) {
	answer, body := r.answer(request.URL, fmt.Sprint(request), func(a *record) (body io.ReadCloser) {
		a.response, a.err = r.World.Fetch(request)
		body, a.response.Body = a.response.Body, nil
		return body
	})
	if answer.err != nil {
		return Response{}, answer.err
	}
	return Response{Status: answer.response.Status, Headers: answer.response.Headers, Body: body}, nil
}

type recorder struct {
	io.ReadCloser
	journal *Journal
	record  *record
}

func (r *recorder) Read(buffer []byte) (int, error) {
	n, err := r.ReadCloser.Read(buffer)
	if r.journal.charge(n) {
		r.record.chunks = append(r.record.chunks, chunk{data: string(buffer[:n]), err: err})
	} else {
		r.record.chunks = nil
	}
	return n, err
}

// playback gives the same chunks as the stream did, so that a replay is charged for the same memory.
type playback struct {
	chunks []chunk
	taken  int // of the first
}

func (p *playback) Read(buffer []byte) (int, error) {
	if len(p.chunks) == 0 {
		return 0, io.EOF
	}
	next := p.chunks[0]
	n := copy(buffer, next.data[p.taken:])
	p.taken += n
	if p.taken < len(next.data) {
		return n, nil
	}
	p.chunks, p.taken = p.chunks[1:], 0
	return n, next.err
}

func (*playback) Close() error { return nil }
