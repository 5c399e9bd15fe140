// Package syntax parses INTJ into a tree whose words stand in the order in which they run.
package syntax

import (
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/value"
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

	// MayRebindWords tells that null, true or false may not have their usual values here.
	MayRebindWords bool

	// IdleEscapes are the offsets of escapes such as \d, whose backslash has no effect.
	IdleEscapes []int
}

// Fold returns the spelling under which a name is looked up.
func Fold(name string) string { return strings.ToLower(strings.ToUpper(name)) }

// wordValue returns the usual value of null, true or false.
func wordValue(name string) (value.Value, bool) {
	switch name {
	case "null":
		return value.Null(), true
	case "true", "false":
		return value.Bool(name == "true"), true
	}
	return value.Value{}, false
}
