// Package suggest helps to write hints: it finds the name that a misspelling was meant to be, by edit
// distance, and knows the characters that word processors put in place of plain ones.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// The characters that word processors make of plain quotes and of a minus.
const (
	TypographicQuotes = "“”„‟«»″‘’‚‛"
	TypographicDashes = "–—−"
)

// maxWork bounds the pairs of bytes that one search compares, since a program chooses the names.
const maxWork = 1 << 22

// Nearest returns the candidate most like word, if one is close enough to be a likely typo.
func Nearest(word string, candidates []string) (string, bool) {
	best, bestDistance := "", max(2, len(word)/3)+1
	workLeft := maxWork
	for _, candidate := range candidates {
		if max(len(word)-len(candidate), len(candidate)-len(word)) >= bestDistance || len(candidate) > workLeft/(len(word)+1) {
			continue
		}
		workLeft -= len(candidate) * (len(word) + 1)
		distance := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(candidate))
		if distance < bestDistance && distance < len(candidate) {
			best, bestDistance = candidate, distance
		}
	}
	return best, best != ""
}

// Hint names the nearest candidate, or else lists them all.
func Hint(word string, candidates []string) string {
	if nearest, ok := Nearest(word, candidates); ok {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	if len(candidates) == 0 {
		return ""
	}
	return "the choices are " + strings.Join(slices.Sorted(slices.Values(candidates)), ", ")
}
