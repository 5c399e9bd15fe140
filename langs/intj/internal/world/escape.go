package world

import (
	"net/url"
	"strings"
)

// EscapeComponent percent-encodes all but the unreserved characters of RFC 3986. The result can stand in a
// path, a query or a form.
func EscapeComponent(text string) string {
	return strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
}

// escapeURL percent-encodes what may not stand in the path or the query, and keeps the escapes that are
// there. Package url sends a query as it is written, and forgets a path's %2F if the path also has a space.
func escapeURL(target *url.URL) {
	target.RawPath, target.RawQuery = escapeIllegal(target.RawPath), escapeIllegal(target.RawQuery)
}

func escapeIllegal(text string) string {
	const delimiters = ":/?[]@!$&'()*+,;="
	var escaped strings.Builder
	for i := range len(text) {
		if strings.IndexByte(delimiters, text[i]) >= 0 || startsWithEscape(text[i:]) {
			escaped.WriteByte(text[i])
		} else {
			escaped.WriteString(EscapeComponent(text[i : i+1]))
		}
	}
	return escaped.String()
}

func startsWithEscape(text string) bool {
	return len(text) >= 3 && text[0] == '%' && strings.Trim(text[1:3], "0123456789abcdefABCDEF") == ""
}
