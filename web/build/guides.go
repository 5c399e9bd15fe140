package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// excerpt is a part of a page of docs/: from a heading, or from the top, up to the next line that starts so.
type excerpt struct{ page, from, until string }

// excerptsOf tells what a language's guide is made of. A manual describes its language first, and from "Options" on
// what is esorun's own, which the page shows by other means.
func excerptsOf(l language) []excerpt {
	opening := func(page string) excerpt { return excerpt{page: page, from: "# ", until: "## Options"} }
	switch {
	case l.Name != l.Base:
		title, _, _ := strings.Cut(l.Summary, ",")
		return []excerpt{{page: "configuration", from: "### " + title, until: "```"}, opening(l.Base)}
	case l.HasPreprocessor:
		return []excerpt{opening(l.Name), {page: "opp", from: "# ", until: "## Includes"}}
	}
	return []excerpt{opening(l.Name)}
}

// read returns the excerpt's heading, and the Markdown below it.
func (e excerpt) read(repository fs.FS) (title, body string, err error) {
	file := "docs/" + e.page + ".md"
	content, err := fs.ReadFile(repository, file)
	if err != nil {
		return "", "", err
	}
	page := "\n" + string(content)
	start := strings.Index(page, "\n"+e.from)
	heading, rest, _ := strings.Cut(page[start+1:], "\n")
	body, _, hasEnd := strings.Cut(rest, "\n"+e.until)
	if start < 0 || !hasEnd {
		return "", "", fmt.Errorf("%s has no part from %q to %q, which the playground shows as a guide", file, e.from, e.until)
	}
	return strings.TrimLeft(heading, "# "), body, nil
}

// titleOf returns a language's name as its manual writes it.
func titleOf(repository fs.FS, l language) (string, error) {
	title, _, err := excerptsOf(l)[0].read(repository)
	return title, err
}

// guide returns a language's guide as a fragment of HTML. The renderer drops any raw HTML of the source.
func guide(repository fs.FS, l language) ([]byte, error) {
	var source []byte
	for _, e := range excerptsOf(l) {
		title, body, err := e.read(repository)
		if err != nil {
			return nil, err
		}
		source = fmt.Appendf(source, "# %s\n%s\n", title, body)
	}
	markdown := goldmark.New(goldmark.WithExtensions(extension.Table))
	document := markdown.Parser().Parse(text.NewReader(source))
	fitIntoPage(document)
	var html bytes.Buffer
	err := markdown.Renderer().Render(&html, source, document)
	return html.Bytes(), err
}

// fitIntoPage puts the headings below those of the page, and turns links into text, since they lead into the
// repository.
func fitIntoPage(node ast.Node) {
	for child := node.FirstChild(); child != nil; {
		next := child.NextSibling()
		fitIntoPage(child)
		switch child := child.(type) {
		case *ast.Heading:
			child.Level += 2
		case *ast.Link:
			for child.HasChildren() {
				node.InsertBefore(node, child, child.FirstChild())
			}
			node.RemoveChild(node, child)
		}
		child = next
	}
}
