package hotspots

// Pprof's own Go package compiles some twenty regular expressions when a process starts, which every run would
// pay for. So this file writes the few messages itself, and the tests read them with that package.

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"io"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/esorun/esorun/internal/debug/profile"
	"github.com/esorun/esorun/internal/text/lineindex"
	"github.com/esorun/esorun/internal/ui/report"
)

// The numbers of the fields in pprof's profile.proto, by message.
const (
	profileSampleType, profileSample, profileMapping, profileLocation    = 1, 2, 3, 4
	profileFunction, profileString, profileComment                       = 5, 6, 13
	valueTypeType, valueTypeUnit                                         = 1, 2
	sampleLocationID, sampleValue                                        = 1, 2
	mappingID, mappingHasFunctions, mappingHasFilenames, mappingHasLines = 1, 7, 8, 9
	locationID, locationMappingID, locationLine                          = 1, 2, 4
	lineFunctionID, lineLine, lineColumn                                 = 1, 2, 3
	functionID, functionName, functionFilename                           = 1, 2, 4
)

// earlierCalls names the root of a stack that has been cut.
const earlierCalls = "earlier calls"

// message is an encoded protocol buffer.
type message []byte

func (m message) number(field protowire.Number, value int64) message {
	return protowire.AppendVarint(protowire.AppendTag(m, field, protowire.VarintType), uint64(value))
}

func (m message) bytes(field protowire.Number, value []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, field, protowire.BytesType), value)
}

// pprofWriter writes the fields of a profile as they come. IDs count from 1.
type pprofWriter struct {
	out       *bufio.Writer // keeps the first error
	strings   map[string]int64
	functions map[function]int64
	locations map[location]int64
}

type function struct{ name, file string }

type location struct {
	function
	line, column int
}

// WritePprof writes a profile as "go tool pprof" reads it. A routine is a function there.
func WritePprof(to io.Writer, p *profile.Profile) error {
	packed := gzip.NewWriter(to)
	w := &pprofWriter{out: bufio.NewWriter(packed), strings: map[string]int64{}, functions: map[function]int64{}, locations: map[location]int64{}}
	w.stringIndex("") // The format demands it first.
	w.field(profileSampleType, message{}.number(valueTypeType, w.stringIndex("instructions")).number(valueTypeUnit, w.stringIndex("count")))
	// This tells pprof not to look for a binary with symbols.
	w.field(profileMapping, message{}.number(mappingID, 1).number(mappingHasFunctions, 1).number(mappingHasFilenames, 1).number(mappingHasLines, 1))
	for _, sentence := range heading(p) {
		_, _ = w.out.Write(message{}.number(profileComment, w.stringIndex(sentence)))
	}

	locations := w.locatePlaces(p)
	var ids message
	for _, sample := range p.Samples {
		ids = protowire.AppendVarint(ids[:0], uint64(locations[sample.Place]))
		stack := p.Stacks[sample.Stack]
		for _, call := range stack.Calls {
			ids = protowire.AppendVarint(ids, uint64(locations[call]))
		}
		if stack.IsCut {
			ids = protowire.AppendVarint(ids, uint64(w.locationID(location{function: function{name: earlierCalls}})))
		}
		w.field(profileSample, message{}.bytes(sampleLocationID, ids).number(sampleValue, sample.Count))
	}
	return cmp.Or(w.out.Flush(), packed.Close())
}

// locatePlaces returns the ID of each place's location.
func (w *pprofWriter) locatePlaces(p *profile.Profile) []int64 {
	indexes := make([]*lineindex.Index, len(p.Files))
	for i, source := range p.Files {
		indexes[i] = lineindex.New(source.Text)
	}
	ids := make([]int64, len(p.Places))
	for i, place := range p.Places {
		at := location{function: function{name: cmp.Or(place.Routine, topLevel), file: p.Files[place.File].Name}}
		at.line, at.column = indexes[place.File].Find(place.Offset)
		ids[i] = w.locationID(at)
	}
	return ids
}

func (w *pprofWriter) locationID(at location) int64 {
	return intern(w.locations, at, func(id int64) {
		line := message{}.number(lineFunctionID, w.functionID(at.function)).number(lineLine, int64(at.line)).number(lineColumn, int64(at.column))
		w.field(profileLocation, message{}.number(locationID, id).number(locationMappingID, 1).bytes(locationLine, line))
	})
}

func (w *pprofWriter) functionID(f function) int64 {
	return intern(w.functions, f, func(id int64) {
		w.field(profileFunction, message{}.number(functionID, id).number(functionName, w.stringIndex(f.name)).number(functionFilename, w.stringIndex(f.file)))
	})
}

// stringIndex escapes the text, since pprof prints it as it is.
func (w *pprofWriter) stringIndex(text string) int64 {
	return intern(w.strings, text, func(int64) { w.field(profileString, message(report.Escape(text))) }) - 1
}

func (w *pprofWriter) field(number protowire.Number, value message) {
	_, _ = w.out.Write(message(w.out.AvailableBuffer()).bytes(number, value))
}

// intern returns the ID of a key, and has a new one written first.
func intern[Key comparable](ids map[Key]int64, key Key, write func(id int64)) int64 {
	if ids[key] == 0 {
		ids[key] = int64(len(ids) + 1)
		write(ids[key])
	}
	return ids[key]
}
