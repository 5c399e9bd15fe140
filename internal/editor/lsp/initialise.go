package lsp

import (
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// abilities are those of a client that change an answer.
type abilities struct {
	showsMarkdown bool
	nestsSymbols  bool
}

// initialiseParams is the part of [protocol.InitializeParams] that is read. A later version of the protocol may
// give the rest other shapes.
type initialiseParams struct {
	Capabilities struct {
		TextDocument struct {
			Hover          struct{ ContentFormat []protocol.MarkupKind }
			DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
		}
	}
}

func (s *server) initialise(params initialiseParams) error {
	offered := params.Capabilities.TextDocument
	s.phase, s.client = serving, abilities{
		showsMarkdown: slices.Contains(offered.Hover.ContentFormat, protocol.MarkupKindMarkdown),
		nestsSymbols:  offered.DocumentSymbol.HierarchicalDocumentSymbolSupport,
	}
	return nil
}

func (s *server) introduction() protocol.InitializeResult {
	legend := protocol.SemanticTokensLegend{TokenModifiers: []string{}}
	for _, kind := range classKinds {
		legend.TokenTypes = append(legend.TokenTypes, string(kind.token))
	}
	return protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "esorun", Version: &s.Version},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:       protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: protocol.SaveOptions{}},
			HoverProvider:          true,
			CompletionProvider:     &protocol.CompletionOptions{},
			DefinitionProvider:     true,
			ReferencesProvider:     true,
			DocumentSymbolProvider: true,
			SemanticTokensProvider: protocol.SemanticTokensOptions{Legend: legend, Full: true},
		},
	}
}
