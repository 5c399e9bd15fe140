package contract

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// Listed holds that a program has a listing, before and after optimisation.
func Listed(ctx context.Context, disassembler sdk.Disassembler, program sdk.Program) error {
	for _, optimised := range []bool{false, true} {
		listing, err := disassembler.Disassemble(ctx, program, optimised)
		if err != nil {
			return err
		}
		if strings.TrimSpace(listing) == "" {
			return errors.New("the listing is empty")
		}
	}
	return nil
}

// Explained holds that a language which recognises a source says why.
func Explained(explainer sdk.RecognitionExplainer, source sdk.Source) error {
	recogniser, ok := explainer.(sdk.Recogniser)
	if !ok {
		return errors.New("the language is no Recogniser, so it is never asked to explain")
	}
	if recogniser.Recognise(source) && explainer.ExplainRecognition(source) == "" {
		return errors.New("the language recognises the program, and does not say why")
	}
	return nil
}

// Analysed holds that an editor can use the analysis of a program, also while that is being typed.
func Analysed(ctx context.Context, analyser sdk.Analyser, program sdk.Program) error {
	analyse := func(program sdk.Program) error {
		analysis, err := analyser.Analyse(ctx, program)
		if err != nil {
			return fmt.Errorf("the analysis fails: %w", err)
		}
		return wellSpanned(analysis, program.Source)
	}
	if err := analyse(program); err != nil {
		return err
	}
	return whenCut(program, analyse)
}

func wellSpanned(analysis sdk.Analysis, source sdk.Source) error {
	var spans []sdk.Span
	for i, token := range analysis.Tokens {
		if token.File != 0 || i > 0 && token.Start < analysis.Tokens[i-1].End {
			return fmt.Errorf("the token at offset %d is out of order, overlaps another, or lies in another file", token.Start)
		}
		spans = append(spans, token.Span)
	}
	for _, scope := range analysis.Scopes {
		spans = append(spans, scope.Offered...)
		for _, symbol := range scope.Symbols {
			spans = append(append(append(spans, symbol.Extent), symbol.Definitions...), symbol.References...)
		}
	}
	files := slices.Concat([]sdk.Source{source}, analysis.Included)
	for _, span := range spans {
		if span.File < 0 || span.File >= len(files) || span.Start < 0 || span.Start > span.End || span.End > len(files[span.File].Text) {
			return fmt.Errorf("the span %+v lies outside its file", span)
		}
	}
	return nil
}
