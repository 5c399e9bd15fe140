package main

import (
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// listing is a [builder.SourceMap] that lets an error show what nobody can see in the source.
type listing struct {
	source       sdk.Source
	instructions []instruction
}

func (l listing) Locate(offset int) (sdk.Source, int) { return l.source, offset }

func (l listing) Origin(offset int) (sdk.Position, []sdk.Diagnostic) {
	at := position(l.source, offset)
	i, found := slices.BinarySearchFunc(l.instructions, offset, func(in instruction, offset int) int { return in.offset - offset })
	if !found {
		return at, nil
	}
	return at, []sdk.Diagnostic{{Severity: sdk.SeverityNote, Position: sdk.Position{File: at.File}, Message: "the instruction is " + l.instructions[i].String()}}
}

// position is [sdk.Source.Position], with a sign for each white character of the line.
func position(source sdk.Source, offset int) sdk.Position {
	at := source.Position(offset)
	at.Excerpt = strings.NewReplacer(" ", "·", "\t", "→").Replace(at.Excerpt)
	if strings.Contains(source.Text[offset:], "\n") {
		at.Excerpt += "¶"
	}
	return at
}
