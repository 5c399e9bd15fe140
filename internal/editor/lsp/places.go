package lsp

import (
	"net/url"
	"path/filepath"
	"runtime"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/sdk"
)

// pathOf returns the file on this machine that a URI names, or nothing if it names none.
func pathOf(uri protocol.DocumentUri) string {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return ""
	}
	path := parsed.Path
	if parsed.Host != "" && parsed.Host != "localhost" {
		if runtime.GOOS != "windows" {
			return ""
		}
		path = "//" + parsed.Host + path
	} else if runtime.GOOS == "windows" {
		path = strings.TrimPrefix(path, "/") // It stands before the drive.
	}
	if path = filepath.Clean(filepath.FromSlash(path)); !filepath.IsAbs(path) {
		return ""
	}
	return path
}

// uriOf returns the URI of a file that a text's plugin has named. The text's own keeps the client's spelling.
func (t *snapshot) uriOf(name string) protocol.DocumentUri {
	if name == t.source.Name {
		return t.item.URI
	}
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	uri := url.URL{Scheme: "file", Path: filepath.ToSlash(name)}
	if shared, isShared := strings.CutPrefix(uri.Path, "//"); isShared {
		uri.Host, uri.Path, _ = strings.Cut(shared, "/")
	}
	uri.Path = "/" + strings.TrimPrefix(uri.Path, "/")
	return uri.String()
}

func positionOf(point query.Point) protocol.Position {
	return protocol.Position{Line: protocol.UInteger(point.Line), Character: protocol.UInteger(point.Column)}
}

func rangeOf(document *query.Document, span sdk.Span) protocol.Range {
	lines := document.Lines(span.File)
	return protocol.Range{Start: positionOf(lines.Point(span.Start)), End: positionOf(lines.Point(span.End))}
}

// locations translates spans of a text that has been analysed.
func (t *snapshot) locations(spans []sdk.Span) []protocol.Location {
	locations := []protocol.Location{}
	for _, span := range spans {
		locations = append(locations, protocol.Location{URI: t.uriOf(t.document.Source(span.File).Name), Range: rangeOf(t.document, span)})
	}
	return locations
}
