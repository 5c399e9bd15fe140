package debug

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/esorun/esorun/internal/text/lineindex"
	"github.com/esorun/esorun/sdk"
)

// Places finds the lines and columns of many instructions. It holds an index for each source by name.
type Places map[string]*lineindex.Index

// Of returns a position without an excerpt.
func (p Places) Of(in sdk.Instruction) sdk.Position {
	index := p[in.Source.Name]
	if index == nil {
		index = lineindex.New(in.Source.Text)
		p[in.Source.Name] = index
	}
	line, column := index.Find(in.Offset)
	return sdk.Position{File: in.Source.Name, Line: line, Column: column}
}

// Locate implements [Target].
func (s *Stepper) Locate(_ context.Context, wanted sdk.Position) (Location, error) {
	var best sdk.Position
	var sites []sdk.Site
	places, isFileKnown := Places{}, wanted.File == ""
	for site := range s.program.Sites() {
		in := s.program.Instruction(site)
		if !s.isNamed(in.Source, wanted.File) {
			continue
		}
		isFileKnown = true
		switch at := places.Of(in); {
		case compare(at, wanted) < 0:
		case at == best:
			sites = append(sites, site)
		case sites == nil, at.Line < best.Line, wanted.Column > 0 && compare(at, best) < 0:
			best, sites = at, []sdk.Site{site}
		}
	}
	if !isFileKnown {
		return Location{}, usageErrorf("no instruction comes from a file named %s", wanted.File)
	}
	if sites == nil {
		wanted.File = cmp.Or(wanted.File, s.name)
		return Location{}, usageErrorf("there is no instruction at or after %v", wanted)
	}
	return Location{Position: s.position(sites[0]), Sites: s.firstOfEachUse(sites)}, nil
}

// LocateName implements [Target].
func (s *Stepper) LocateName(_ context.Context, name string) (Location, error) {
	sites, err := s.Find(name)
	if err != nil {
		return Location{}, err
	}
	return Location{Position: s.position(sites[0]), Sites: sites}, nil
}

// Text implements [Target].
func (s *Stepper) Text(_ context.Context, file string) (string, error) {
	for site := range s.program.Sites() {
		if source := s.program.Instruction(site).Source; source.Name == file {
			return source.Text, nil
		}
	}
	return "", usageErrorf("no instruction comes from a file named %s", file)
}

func compare(a, b sdk.Position) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) }

// isNamed reports whether file is the end of a source's path, or is empty and the source is the program.
func (s *Stepper) isNamed(source sdk.Source, file string) bool {
	if file == "" {
		return source.Name == s.name
	}
	slashed := func(path string) string { return "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Clean(path)), "/") }
	return strings.HasSuffix(slashed(source.Name), slashed(file))
}

// firstOfEachUse spares a breakpoint on a macro from stopping at every instruction that it expands to.
func (s *Stepper) firstOfEachUse(sites []sdk.Site) (firsts []sdk.Site) {
	var last []sdk.Diagnostic
	for _, site := range sites {
		origin := s.program.Origin(site)
		if len(origin) == 0 || !slices.Equal(origin, last) {
			firsts = append(firsts, site)
		}
		last = origin
	}
	return firsts
}
