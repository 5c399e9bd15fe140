package main

import (
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/config"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/web/internal/integers"
	"github.com/esorun/esorun/web/internal/worker"
)

// wasmModule is a folder of web/modules, with the languages that it serves.
type wasmModule struct {
	name      string
	languages []sdk.Language
}

func modules() []wasmModule {
	return []wasmModule{{"integers", integers.Languages()}, {"intj", []sdk.Language{intj.Language{}}}}
}

func (m wasmModule) file() string { return m.name + ".wasm.gz" }

// language is an entry of catalog.json, from which the page is drawn before any module has loaded.
// web/src/catalog.ts mirrors it.
type language struct {
	Name            string    `json:"name"`
	Base            string    `json:"base"` // the language that runs it, which differs for a dialect
	Title           string    `json:"title"`
	Summary         string    `json:"summary"`
	Extension       string    `json:"extension"`
	Module          string    `json:"module"`
	HasPreprocessor bool      `json:"hasPreprocessor"`
	Options         []option  `json:"options"`
	Examples        []example `json:"examples"`
}

// option is an [sdk.Option] that is no permission. Its values are text, with a line for each item of a list.
type option struct {
	Name    string   `json:"name"`
	Help    string   `json:"help"`
	Type    string   `json:"type"`
	Default string   `json:"default"`
	Choices []string `json:"choices,omitempty"`
	Domain  string   `json:"domain"`
}

// catalog lists the built-in languages, each followed by its dialects.
func catalog(repository fs.FS) ([]language, error) {
	var all []language
	for _, m := range modules() {
		for _, implementation := range m.languages {
			descriptor := implementation.Describe()
			family := []language{describe(implementation, m)}
			for _, dialect := range config.BuiltinDialects() {
				if dialect.Language.Value.Text() == descriptor.Name {
					family = append(family, family[0].asDialect(dialect))
				}
			}
			for _, l := range family {
				var err error
				if l.Title, err = titleOf(repository, l); err != nil {
					return nil, err
				}
				if l.Examples, err = examplesOf(repository, l, implementation); err != nil {
					return nil, fmt.Errorf("the examples of %s: %w", l.Name, err)
				}
				all = append(all, l)
			}
		}
	}
	return all, nil
}

func describe(implementation sdk.Language, m wasmModule) language {
	d := implementation.Describe()
	l := language{Name: d.Name, Base: d.Name, Summary: d.Summary, Extension: d.Extensions[0], Module: m.file(), Options: []option{}}
	_, l.HasPreprocessor = implementation.(worker.Expander)
	types := [...]string{sdk.BoolType: "bool", sdk.IntType: "int", sdk.TextType: "text", sdk.ListType: "list"}
	for _, o := range d.Options {
		if !o.Permission {
			l.Options = append(l.Options, option{
				Name: o.Name, Help: o.Help, Type: types[o.Default.Type()], Default: textOf(o.Default), Choices: o.Choices, Domain: o.Domain(),
			})
		}
	}
	return l
}

// asDialect returns the language under a dialect's name, with the dialect's options as its defaults.
func (l language) asDialect(dialect config.Dialect) language {
	l.Name, l.Summary, l.Extension, l.Options = dialect.Name, dialect.Summary, dialect.Name, slices.Clone(l.Options)
	for _, entry := range dialect.Options {
		l.Options[slices.IndexFunc(l.Options, func(o option) bool { return o.Name == entry.Key })].Default = textOf(entry.Value)
	}
	return l
}

func textOf(value sdk.Value) string {
	switch value.Type() {
	case sdk.BoolType:
		return strconv.FormatBool(value.Bool())
	case sdk.IntType:
		return strconv.FormatInt(value.Int(), 10)
	case sdk.ListType:
		return strings.Join(value.List(), "\n")
	}
	return value.Text()
}
