package wire

import (
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// MaxAnalysisBytes bounds the answer to Analyse, which has several spans for each word of a text.
const MaxAnalysisBytes = 128 << 20

// EncodeAnalysis returns the answer to Analyse, less its failure.
func EncodeAnalysis(a sdk.Analysis) *pb.AnalyseResponse {
	return &pb.AnalyseResponse{
		Tokens: mapSlice(a.Tokens, func(t sdk.Token) *pb.Token {
			return &pb.Token{Span: encodeSpan(t.Span), Class: encodeClass(t.Class), Expansion: ValidUTF8(t.Expansion)}
		}),
		Scopes: mapSlice(a.Scopes, func(s sdk.Scope) *pb.Scope {
			return &pb.Scope{Symbols: mapSlice(s.Symbols, encodeSymbol), Offered: mapSlice(s.Offered, encodeSpan), Exclusive: s.Exclusive}
		}),
		Included: mapSlice(a.Included, encodeIncluded),
	}
}

// DecodeAnalysis reads what [EncodeAnalysis] wrote. It does not check the spans.
func DecodeAnalysis(a *pb.AnalyseResponse) sdk.Analysis {
	return sdk.Analysis{
		Tokens: mapSlice(a.GetTokens(), func(t *pb.Token) sdk.Token {
			return sdk.Token{Span: decodeSpan(t.GetSpan()), Class: decodeClass(t.GetClass()), Expansion: t.GetExpansion()}
		}),
		Scopes: mapSlice(a.GetScopes(), func(s *pb.Scope) sdk.Scope {
			return sdk.Scope{Symbols: mapSlice(s.GetSymbols(), decodeSymbol), Offered: mapSlice(s.GetOffered(), decodeSpan), Exclusive: s.GetExclusive()}
		}),
		Included: mapSlice(a.GetIncluded(), decodeIncluded),
	}
}

func encodeIncluded(s sdk.Source) *pb.IncludedFile {
	return &pb.IncludedFile{Name: []byte(s.Name), Text: ValidUTF8(s.Text)}
}

func decodeIncluded(f *pb.IncludedFile) sdk.Source {
	return sdk.Source{Name: string(f.GetName()), Text: f.GetText()}
}

func encodeSymbol(s sdk.Symbol) *pb.Symbol {
	return &pb.Symbol{
		Name: ValidUTF8(s.Name), Class: encodeClass(s.Class), Signature: ValidUTF8(s.Signature), Help: ValidUTF8(s.Help),
		Definitions: mapSlice(s.Definitions, encodeSpan), References: mapSlice(s.References, encodeSpan), Extent: encodeSpan(s.Extent),
	}
}

func decodeSymbol(s *pb.Symbol) sdk.Symbol {
	return sdk.Symbol{
		Name: s.GetName(), Class: decodeClass(s.GetClass()), Signature: s.GetSignature(), Help: s.GetHelp(),
		Definitions: mapSlice(s.GetDefinitions(), decodeSpan), References: mapSlice(s.GetReferences(), decodeSpan), Extent: decodeSpan(s.GetExtent()),
	}
}

func encodeSpan(s sdk.Span) *pb.Span {
	return &pb.Span{Start: int32(s.Start), End: int32(s.End), File: int32(s.File)}
}

func decodeSpan(s *pb.Span) sdk.Span {
	return sdk.Span{Start: int(s.GetStart()), End: int(s.GetEnd()), File: int(s.GetFile())}
}

// Both lists of classes have the same order. One that the other side lacks stays a value that is no class.
func encodeClass(c sdk.Class) pb.Class { return pb.Class_CLASS_KEYWORD + pb.Class(c) }
func decodeClass(c pb.Class) sdk.Class { return sdk.Class(c - pb.Class_CLASS_KEYWORD) }
