package lsp

import (
	"context"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/sdk"
)

// diagnose checks a text and publishes what is wrong with it, unless ctx ends first.
func (s *server) diagnose(ctx context.Context, t *snapshot) {
	var warnings []sdk.Diagnostic
	notify := func(diagnostic sdk.Diagnostic) {
		if diagnostic.Severity == sdk.SeverityWarning { // The note on how the language was chosen is no problem.
			warnings = append(warnings, diagnostic)
		}
	}
	failure := s.withHost(ctx, t, notify, func(ctx context.Context, h *host.Host) error {
		if len(t.source.Text) > sdk.MaxSourceBytes {
			return sdk.Errorf(sdk.LimitReached, sdk.Position{}, "the text is larger than the source limit of %d MiB", sdk.MaxSourceBytes>>20)
		}
		found, err := h.Check(ctx, t.source)
		warnings = append(warnings, found...)
		return err
	})
	if ctx.Err() != nil {
		return
	}
	params := protocol.PublishDiagnosticsParams{URI: t.item.URI, Version: new(protocol.UInteger(max(t.item.Version, 0))), Diagnostics: []protocol.Diagnostic{}}
	if failure != nil || len(warnings) > 0 {
		document, err := t.await(ctx) // Its tokens tell how much to underline.
		if err != nil {
			return
		}
		for _, problem := range document.Problems(warnings, failure) {
			params.Diagnostics = append(params.Diagnostics, t.diagnostic(problem))
		}
	}
	s.publish(ctx, params)
}

// publish sends diagnostics, unless the end of ctx has outdated them.
func (s *server) publish(ctx context.Context, params protocol.PublishDiagnosticsParams) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if ctx.Err() == nil {
		s.sent(s.connection.Notify(ctx, protocol.ServerTextDocumentPublishDiagnostics, params))
	}
}

// diagnostic translates a problem of a text that has been analysed.
func (t *snapshot) diagnostic(problem query.Problem) protocol.Diagnostic {
	diagnostic := protocol.Diagnostic{
		Range: rangeOf(t.document, problem.Span), Severity: new(protocol.DiagnosticSeverityError), Source: new("esorun"), Message: problem.Message,
	}
	switch problem.Severity {
	case sdk.SeverityWarning:
		*diagnostic.Severity = protocol.DiagnosticSeverityWarning
	case sdk.SeverityNote:
		*diagnostic.Severity = protocol.DiagnosticSeverityInformation
	}
	if problem.Hint != "" {
		diagnostic.Message += "\nhint: " + problem.Hint
	}
	for _, note := range problem.Notes {
		if note.File == "" {
			diagnostic.Message += "\nnote: " + note.Message
			continue
		}
		at := positionOf(note.Point)
		diagnostic.RelatedInformation = append(diagnostic.RelatedInformation, protocol.DiagnosticRelatedInformation{
			Location: protocol.Location{URI: t.uriOf(note.File), Range: protocol.Range{Start: at, End: at}}, Message: note.Message,
		})
	}
	return diagnostic
}
