package simplify

// This file speeds up a switch. Compilers write one as a chain, in which each link tests a cell for zero and then
// counts it down. Symbolic execution finds what some links do if none of them matches, and a [Bypass] does that
// at once:
//
//	if c0 = 0 { a }; c0--; if c0 = 0 { b }; c0--; …
//
// becomes
//
//	if c0 ≥ 16 { c0 = c0 - 16 } else { if c0 = 0 { a }; c0--; if c0 = 0 { b }; c0--; … }

import "slices"

// Bounds on what one bypass skips. Sixteen links make the fewest tests in a chain of 256.
const (
	minLinks, maxLinks = 8, 16
	minChainNodes      = 3 * minLinks
	maxChainGuards     = 3 // on the scratch cells of the links' tests
	visitsPerCondition = 8 // so that a stretch which tests nothing new is soon given up
)

// withBypasses returns the nodes of a body, with a bypass before each stretch of a chain.
func (e *executor) withBypasses(nodes []Node) []Node {
	var result []Node
	copied := 0
	for start := 0; start+minChainNodes <= len(nodes); {
		length, links := e.measureChain(nodes[start:])
		if links >= minLinks {
			result = append(append(result, nodes[copied:start]...), e.bypass(nodes[start:start+length]))
			copied = start
		}
		start += max(length, 1)
	}
	if result == nil {
		return nodes
	}
	return append(result, nodes[copied:]...)
}

func (e *executor) startChain() {
	e.scratch = e.scratch[:0]
	e.reset(0)
	e.visits, e.isInChain = 0, true
}

func (e *executor) hasLostChain() bool {
	return e.isInChain && e.visits > visitsPerCondition*(1+len(e.conditions))
}

// isSubject reports whether a value depends on the cell that the chain's first link tests.
func (e *executor) isSubject(value *Sum) bool {
	return len(e.conditions) == 0 || value.reads(e.conditions[0].Value.terms[0].Cell)
}

// measureChain returns how many of the first nodes make up whole links, and how many links those are.
func (e *executor) measureChain(nodes []Node) (length, links int) {
	if first := &nodes[0]; first.Kind != If && (first.Kind != Loop || first.Body.Shift == 0) {
		return 0, 0 // A link tests with a conditional, or with a loop that steps aside to end.
	}
	e.startChain()
	base, tests, isFollowed := int32(0), 0, true
	for i := 0; i < len(nodes) && tests <= maxLinks; i++ {
		base, isFollowed = e.run(&Sequence{Nodes: nodes[i : i+1]}, base)
		before := tests
		tests = e.countLinks()
		if tests > before {
			length, links = i, before
		}
		if !isFollowed || len(e.conditions)+len(e.minimums)-tests > maxChainGuards {
			break
		}
	}
	return length, links
}

func (e *executor) isLink(condition Condition) bool {
	return !condition.IsZero && e.isSubject(&condition.Value)
}

func (e *executor) countLinks() (count int) {
	for _, condition := range e.conditions {
		if e.isLink(condition) {
			count++
		}
	}
	return count
}

// bypass returns the node that skips some links, which measureChain has followed.
func (e *executor) bypass(links []Node) Node {
	e.startChain()
	shift, _ := e.run(&Sequence{Nodes: links}, 0)
	var guards Summary
	for _, condition := range e.conditions {
		if e.isLink(condition) {
			guards.Minimums = append(guards.Minimums, Bound{Distance: condition.Value, Stride: Sum{Constant: 1}})
		} else {
			guards.Guards = append(guards.Guards, condition)
		}
	}
	guards.Minimums = append(e.merged(guards.Minimums), e.minimums...)
	return Node{
		Kind: Bypass, At: links[0].At, Cell: links[0].Cell, Constant: uint32(len(links)),
		Effect: slices.Clone(e.effect).pruned(), Body: &Sequence{Summaries: []Summary{guards}, Shift: shift},
	}
}
