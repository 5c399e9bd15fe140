// Package report draws diagnostics for a reader: place, message, source line, caret and hint.
package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// Select Graphic Rendition parameters.
const (
	bold   = "1"
	red    = "1;31"
	green  = "1;32"
	yellow = "1;33"
	cyan   = "1;36"
)

// Printer writes diagnostics to Out.
type Printer struct {
	Out    io.Writer
	Colour bool
}

// Print writes the diagnostics in order. A failure to write is dropped: there is nowhere left to
// report it, and the exit code still tells.
func (p Printer) Print(diagnostics []sdk.Diagnostic) {
	for _, diagnostic := range diagnostics {
		_, _ = io.WriteString(p.Out, p.format(diagnostic))
	}
}

func (p Printer) format(d sdk.Diagnostic) string {
	place := d.Position.String()
	if place == "" {
		place = "esorun"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s %s %s\n",
		p.paint(bold, Escape(place)+":"), p.paint(colourOf(d.Severity), d.Severity.String()+":"), paragraph(d.Message))

	text.WriteString(p.excerpt(d.Position))
	if d.Hint != "" {
		fmt.Fprintf(&text, "  %s %s\n", p.paint(cyan, "hint:"), paragraph(d.Hint))
	}
	return text.String()
}

// Point returns a message that is no diagnostic, with its place, source line and caret.
func (p Printer) Point(at sdk.Position, message string) string {
	return fmt.Sprintf("%s %s\n%s", p.paint(bold, Escape(at.String())+":"), paragraph(message), p.excerpt(at))
}

// Highlight returns text in the colour for what has changed.
func (p Printer) Highlight(text string) string { return p.paint(yellow, text) }

func (p Printer) excerpt(at sdk.Position) string {
	if at.Line == 0 || at.Excerpt == "" {
		return ""
	}
	line, caretColumn := drawLine(at.Excerpt, at.Column-1-at.Elided, at.Elided > 0)
	number := strconv.Itoa(at.Line)
	text := fmt.Sprintf("  %s | %s\n", number, line)
	if at.Column > 0 {
		text += fmt.Sprintf("  %*s | %*s%s\n", len(number), "", caretColumn, "", p.paint(green, "^"))
	}
	return text
}

// paragraph indents all lines but the first, so that none can pass for a diagnostic of its own.
func paragraph(text string) string {
	return strings.ReplaceAll(EscapeLines(abridge(text)), "\n", "\n    ")
}

func colourOf(severity sdk.Severity) string {
	switch severity {
	case sdk.SeverityWarning:
		return yellow
	case sdk.SeverityNote:
		return cyan
	}
	return red
}

func (p Printer) paint(rendition, text string) string {
	if !p.Colour {
		return text
	}
	return "\x1b[" + rendition + "m" + text + "\x1b[0m"
}
