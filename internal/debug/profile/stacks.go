package profile

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/esorun/esorun/sdk"
)

const (
	// MaxCalls is how many calls are examined for a sample, from the innermost on.
	MaxCalls = 256

	// maxStoredCalls bounds the memory of all stacks together. Beyond it a new stack keeps only its innermost call.
	maxStoredCalls = 1 << 20
)

type stack struct {
	sites []sdk.Site
	isCut bool
}

// stackTable numbers the different stacks of a run.
type stackTable struct {
	all     []stack
	indexes map[string]int // by key
	stored  int            // calls in all

	// Most samples have the calls of the one before.
	previous      []sdk.Site
	previousIndex int

	// Buffers.
	calls, folded []sdk.Site
	key           []byte
}

func newStackTable() stackTable {
	t := stackTable{indexes: map[string]int{}}
	t.add(stack{})
	return t
}

// indexOf returns the number of the stack with these calls in progress.
func (t *stackTable) indexOf(calls iter.Seq[sdk.Site]) int {
	t.calls = t.calls[:0]
	for site := range calls {
		if t.calls = append(t.calls, site); len(t.calls) > MaxCalls {
			break
		}
	}
	if !slices.Equal(t.calls, t.previous) {
		t.folded = foldRecursion(t.folded[:0], t.calls[:min(len(t.calls), MaxCalls)])
		t.previousIndex = t.add(stack{sites: t.folded, isCut: len(t.calls) > MaxCalls})
		t.calls, t.previous = t.previous, t.calls
	}
	return t.previousIndex
}

func (t *stackTable) add(s stack) int {
	t.key = t.key[:0]
	for _, site := range s.sites {
		t.key = binary.LittleEndian.AppendUint64(t.key, uint64(site))
	}
	if s.isCut {
		t.key = append(t.key, 0)
	}
	if index, isKnown := t.indexes[string(t.key)]; isKnown {
		return index
	}
	if t.stored > maxStoredCalls && len(s.sites) > 1 {
		return t.add(stack{sites: s.sites[:1], isCut: true})
	}
	t.indexes[string(t.key)] = len(t.all)
	t.all, t.stored = append(t.all, stack{sites: slices.Clone(s.sites), isCut: s.isCut}), t.stored+len(s.sites)
	return len(t.all) - 1
}

// foldRecursion appends calls to an empty list, less each cycle that has only calls which are already there.
// A recursion with two calls would otherwise have a stack of its own for nearly every sample. Each call still
// occurs, and only beside calls that it was beside before, so cumulative counts and the call graph stay true.
//
//	a b a b b a c     becomes     a b a c
func foldRecursion(folded, calls []sdk.Site) []sdk.Site {
	newest := 0 // the last call in folded that does not occur before
	for _, site := range calls {
		if i := slices.Index(folded[newest:], site); i >= 0 {
			folded = folded[:newest+i+1]
			continue
		}
		if !slices.Contains(folded[:newest], site) {
			newest = len(folded)
		}
		folded = append(folded, site)
	}
	return folded
}
