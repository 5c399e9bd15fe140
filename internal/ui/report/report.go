// Package report formats diagnostics: for a reader with place, message, source line, caret and hint, and for a
// program as JSON. It also colours diffs.
//
// A message or a source line may hold a stranger's control characters, so all text passes through [Escape],
// and long lines are cut around the caret.
package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// The styles, as parameters of the ANSI escape code Select Graphic Rendition.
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
		p.colourise(bold, Escape(place)+":"), p.colourise(colourOf(d.Severity), d.Severity.String()+":"), indentMessage(d.Message))

	text.WriteString(p.excerpt(d.Position))
	if d.Hint != "" {
		fmt.Fprintf(&text, "  %s %s\n", p.colourise(cyan, "hint:"), indentMessage(d.Hint))
	}
	return text.String()
}

// Point returns a message that is no diagnostic, with its place, source line and caret.
func (p Printer) Point(at sdk.Position, message string) string {
	return fmt.Sprintf("%s %s\n%s", p.colourise(bold, Escape(at.String())+":"), indentMessage(message), p.excerpt(at))
}

// Highlight returns text in the colour for what has changed.
func (p Printer) Highlight(text string) string { return p.colourise(yellow, text) }

func (p Printer) excerpt(at sdk.Position) string {
	if at.Line == 0 || at.Excerpt == "" {
		return ""
	}
	line, caretColumn := drawLine(at.Excerpt, at.Column-1-at.Elided, at.Elided > 0)
	number := strconv.Itoa(at.Line)
	text := fmt.Sprintf("  %s | %s\n", number, line)
	if at.Column > 0 {
		text += fmt.Sprintf("  %*s | %*s%s\n", len(number), "", caretColumn, "", p.colourise(green, "^"))
	}
	return text
}

// indentMessage indents all lines but the first, so that none can pass for a diagnostic of its own.
func indentMessage(text string) string {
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

func (p Printer) colourise(style, text string) string {
	if !p.Colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}
