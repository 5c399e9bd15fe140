package lsp

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/sdk"
)

// kinds are the protocol's three words for a class.
type kinds struct {
	token      protocol.SemanticTokenType
	completion protocol.CompletionItemKind
	symbol     protocol.SymbolKind
}

// classKinds is also the legend of the semantic tokens.
var classKinds = [...]kinds{
	sdk.ClassKeyword:  {protocol.SemanticTokenTypeKeyword, protocol.CompletionItemKindKeyword, protocol.SymbolKindOperator},
	sdk.ClassOperator: {protocol.SemanticTokenTypeOperator, protocol.CompletionItemKindOperator, protocol.SymbolKindOperator},
	sdk.ClassNumber:   {protocol.SemanticTokenTypeNumber, protocol.CompletionItemKindValue, protocol.SymbolKindNumber},
	sdk.ClassString:   {protocol.SemanticTokenTypeString, protocol.CompletionItemKindText, protocol.SymbolKindString},
	sdk.ClassComment:  {protocol.SemanticTokenTypeComment, protocol.CompletionItemKindText, protocol.SymbolKindString},
	sdk.ClassVariable: {protocol.SemanticTokenTypeVariable, protocol.CompletionItemKindVariable, protocol.SymbolKindVariable},
	sdk.ClassFunction: {protocol.SemanticTokenTypeFunction, protocol.CompletionItemKindFunction, protocol.SymbolKindFunction},
	sdk.ClassMacro:    {protocol.SemanticTokenTypeMacro, protocol.CompletionItemKindConstant, protocol.SymbolKindConstant},
	sdk.ClassLabel:    {"label", protocol.CompletionItemKindReference, protocol.SymbolKindKey},
	sdk.ClassModule:   {protocol.SemanticTokenTypeNamespace, protocol.CompletionItemKindModule, protocol.SymbolKindModule},
	sdk.ClassProperty: {protocol.SemanticTokenTypeProperty, protocol.CompletionItemKindProperty, protocol.SymbolKindProperty},
}

// kindsOf takes a symbol of an unknown class for a variable.
func kindsOf(class sdk.Class) kinds {
	if class.String() == "" {
		class = sdk.ClassVariable
	}
	return classKinds[class]
}

// question is a request about a text that has been analysed.
type question struct {
	*snapshot
	ctx    context.Context
	client abilities
	others []*snapshot // all that were open

	offset          int
	withDefinitions bool
}

// ask returns the work of a request about a text. The parameters of each are a part of those for references.
func (s *server) ask(request *jsonrpc2.Request, answer func(question) any) (work answerFunc, err error) {
	err = withParams(request, func(params protocol.ReferenceParams) error {
		t, err := s.find(params.TextDocument.URI)
		if err != nil {
			return err
		}
		q := question{snapshot: t, client: s.client, others: slices.Collect(maps.Values(s.open)), withDefinitions: params.Context.IncludeDeclaration}
		work = func(ctx context.Context) (any, error) {
			document, err := t.await(ctx)
			if err != nil {
				return nil, err
			}
			q.ctx, q.offset = ctx, document.Lines(0).Offset(query.Point{Line: int(params.Position.Line), Column: int(params.Position.Character)})
			return answer(q), nil
		}
		return nil
	})
	return work, err
}

func (q question) hover() any {
	hover, found := q.document.Hover(q.offset)
	if !found {
		return nil
	}
	content := protocol.MarkupContent{Kind: protocol.MarkupKindPlainText}
	code, prose := strings.TrimSpace, strings.TrimSpace
	if q.client.showsMarkdown {
		content.Kind, code, prose = protocol.MarkupKindMarkdown, markdownCode, markdownText
	}
	var parts []string
	if hover.Signature != "" {
		parts = append(parts, code(hover.Signature))
	}
	if hover.Help != "" {
		parts = append(parts, prose(hover.Help))
	}
	if hover.Expansion != "" {
		parts = append(parts, "Stands for:\n"+code(hover.Expansion))
	}
	content.Value = strings.Join(parts, "\n\n")
	return protocol.Hover{Contents: content, Range: new(rangeOf(q.document, hover.Span))}
}

// markdownCode fences code, with more backticks than any run of them in it.
func markdownCode(code string) string {
	longest, run := 2, 0
	for _, r := range code {
		if run++; r != '`' {
			run = 0
		}
		longest = max(longest, run)
	}
	fence := strings.Repeat("`", longest+1)
	return fence + "\n" + code + "\n" + fence
}

// markdownText keeps a program's comment from becoming a link, an image or HTML. Some editors show the
// backslashes, so text without such signs is left alone.
func markdownText(text string) string {
	var escaped strings.Builder
	startsLine := true
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<&~|", r) || startsLine && strings.ContainsRune("#>+-=", r) {
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(r)
		startsLine = r == '\n' || startsLine && r == ' '
	}
	return escaped.String()
}

func (q question) completions() any {
	typed, symbols := q.document.Complete(q.offset)
	list := protocol.CompletionList{Items: []protocol.CompletionItem{}}
	for _, symbol := range symbols {
		item := protocol.CompletionItem{
			Label: symbol.Name, Kind: new(kindsOf(symbol.Class).completion), Detail: optional(symbol.Signature),
			TextEdit: protocol.TextEdit{Range: rangeOf(q.document, typed), NewText: symbol.Name},
		}
		if symbol.Help != "" {
			item.Documentation = symbol.Help
		}
		list.Items = append(list.Items, item)
	}
	return list
}

func optional(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func (q question) definitions() any { return q.locations(q.document.Definitions(q.offset)) }

// references also looks in the other open texts, which may include the file that defines the symbol.
func (q question) references() any {
	locations := q.locations(q.document.References(q.offset, q.withDefinitions))
	definitions := q.document.Definitions(q.offset)
	for _, other := range q.others {
		if other == q.snapshot || len(definitions) == 0 {
			continue
		}
		if document, err := other.await(q.ctx); err == nil {
			locations = append(locations, other.locations(document.ReferencesTo(q.document.Source(definitions[0].File), definitions[0]))...)
		}
	}
	compare := func(a, b protocol.Location) int {
		p, q := a.Range.Start, b.Range.Start
		return cmp.Or(strings.Compare(pathOf(a.URI), pathOf(b.URI)), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Character, q.Character))
	}
	slices.SortStableFunc(locations, compare)
	return slices.CompactFunc(locations, func(a, b protocol.Location) bool { return compare(a, b) == 0 })
}

func (q question) outline() any {
	if q.client.nestsSymbols {
		return q.nestedSymbols(q.document.Outline())
	}
	return q.appendFlatSymbols([]protocol.SymbolInformation{}, q.document.Outline(), "")
}

func (q question) nestedSymbols(headings []query.Heading) []protocol.DocumentSymbol {
	symbols := []protocol.DocumentSymbol{}
	for _, h := range headings {
		symbols = append(symbols, protocol.DocumentSymbol{
			Name: h.Name, Detail: optional(h.Signature), Kind: kindsOf(h.Class).symbol,
			Range: rangeOf(q.document, h.Extent), SelectionRange: rangeOf(q.document, h.Definitions[0]), Children: q.nestedSymbols(h.Children),
		})
	}
	return symbols
}

func (q question) appendFlatSymbols(symbols []protocol.SymbolInformation, headings []query.Heading, container string) []protocol.SymbolInformation {
	for _, h := range headings {
		symbols = append(symbols, protocol.SymbolInformation{
			Name: h.Name, Kind: kindsOf(h.Class).symbol, ContainerName: optional(container),
			Location: protocol.Location{URI: q.item.URI, Range: rangeOf(q.document, h.Extent)},
		})
		symbols = q.appendFlatSymbols(symbols, h.Children, h.Name)
	}
	return symbols
}

// tokens gives five numbers for each line of each token: its line and column, relative to the last one, its
// length, its type and its modifiers.
func (q question) tokens() any {
	data, lines, last := []protocol.UInteger{}, q.document.Lines(0), query.Point{}
	for _, token := range q.document.Tokens() {
		start := token.Start
		for line := range strings.SplitSeq(q.source.Text[token.Start:token.End], "\n") {
			if at := lines.Point(start); line != "" {
				if at.Line != last.Line {
					last.Column = 0
				}
				for _, number := range [...]int{at.Line - last.Line, at.Column - last.Column, lines.Units(start+len(line)) - lines.Units(start), int(token.Class), 0} {
					data = append(data, protocol.UInteger(number))
				}
				last = at
			}
			start += len(line) + 1
		}
	}
	return protocol.SemanticTokens{Data: data}
}
