// Package syntax reads INTJ, and reads and writes JSON5, which is a subset of it.
//
// [Parse] is a recursive-descent parser. It gives a tree of words in the order in which they run, which is
// from right to left within a line. At each [ or { it first tries the JSON5 decoder, which shares its
// scanner: a bracket of plain data becomes one literal, so a large document costs no word for each item.
// If the bracket turns out to hold code, the parser backtracks and reads it as words.
//
// [DecodeJSON] and [EncodeJSON] serve the library. Like the parser, they work on a [value.Heap], and so
// under the limits of the run.
package syntax

import (
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// Kind tells what a [Word] does.
type Kind uint8

// The kinds of word.
const (
	Literal  Kind = iota // pushes Value, which may be a whole array or object of plain data
	Name                 // pushes or calls what Text is bound to
	Bind                 // pops a value and binds Text to it
	Function             // ( Body )
	Array                // [ Body ]
	Object               // { Body }
	Import               // one entry of #( )
)

// Word is one command.
type Word struct {
	Kind  Kind
	At    int32  // its offset in the source
	Text  string // a name as it is written, or the path of an import
	Value value.Value
	*Detail
}

// Detail holds what few words have.
type Detail struct {
	Body  []Word
	End   int32  // the offset of the closing bracket
	Doc   string // of a Bind: its /// comment
	Alias string // of an Import; empty if it has none
}

// NoPrefix is the alias of an import whose names are used as they are.
const NoPrefix = "_"

// File is a parsed source.
type File struct {
	Words   []Word
	Imports []Word // all of them, also those inside functions

	// MayRebindKeywords tells that null, true or false may not have their usual values here.
	MayRebindKeywords bool

	// UselessEscapes are the offsets of escapes such as \d, whose backslash has no effect.
	UselessEscapes []int

	// Tokens are there only [Options.ForEditor]. Each name is a variable, since it has not been resolved.
	Tokens []sdk.Token
}

// Fold returns the spelling under which a name is looked up.
func Fold(name string) string { return strings.ToLower(strings.ToUpper(name)) }

// keywordValue returns the usual value of null, true or false.
func keywordValue(name string) (value.Value, bool) {
	switch name {
	case "null":
		return value.Null(), true
	case "true", "false":
		return value.Bool(name == "true"), true
	}
	return value.Value{}, false
}
