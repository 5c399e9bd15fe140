package main

import (
	"context"
	"maps"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// Analyse implements [sdk.Analyser]. With it, an editor names the instruction under the mouse, leads from a jump to
// its label, and lists the labels.
func (language) Analyse(ctx context.Context, program sdk.Program) (sdk.Analysis, error) {
	var tokens []sdk.Token
	labels := map[string]sdk.Symbol{}
	for p := (parser{source: program.Source}); p.next < len(p.source.Text) && ctx.Err() == nil; {
		comment := sdk.Span{Start: p.next, End: len(p.source.Text)}
		isFollowed := p.skipComment()
		if isFollowed {
			comment.End = p.next
		}
		if comment.Start < comment.End {
			tokens = append(tokens, sdk.Token{Span: comment, Class: sdk.ClassComment})
		}
		if !isFollowed {
			break
		}
		in, err := p.instruction()
		if err != nil {
			continue // Check reports it. What follows may still make sense.
		}
		span := sdk.Span{Start: in.offset, End: p.next}
		tokens = append(tokens, sdk.Token{Span: span, Class: sdk.ClassKeyword, Expansion: in.String()})
		if in.label != "" {
			labels[in.label] = withMention(labels[in.label], in, span)
		}
	}
	var scope sdk.Scope
	for _, name := range slices.Sorted(maps.Keys(labels)) {
		scope.Symbols = append(scope.Symbols, labels[name])
	}
	return sdk.Analysis{Tokens: tokens, Scopes: []sdk.Scope{scope}}, ctx.Err()
}

// withMention adds to a label's symbol an instruction that defines it or goes there.
func withMention(label sdk.Symbol, in instruction, span sdk.Span) sdk.Symbol {
	label.Name, label.Class = in.label, sdk.ClassLabel
	if in.operation == "label" {
		label.Definitions = append(label.Definitions, span)
		label.Extent = label.Definitions[0]
	} else {
		label.References = append(label.References, span)
	}
	return label
}
