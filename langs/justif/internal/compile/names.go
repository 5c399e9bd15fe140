package compile

import (
	"fmt"
	"slices"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/opp"
)

// nameBranch names the branch of a test for a literal index, as "index 3". It returns the routine of that branch.
func (c *compiler) nameBranch(n *syntax.If, outer string) string {
	test, isTest := n.Condition.(*syntax.IndexTest)
	if !c.hasSteps || !isTest || len(n.Then.Instrs) == 0 {
		return outer
	}
	index, isLiteral := syntax.Literal(test.Index)
	if !isLiteral {
		return outer
	}
	name := fmt.Sprint(indexName, " ", index)
	c.Name(name, int(syntax.Start(n.Then.Instrs[0])))
	return name
}

// NameMacros gives the name of a macro to the first instruction of each of its uses. A use that is only a part
// of an instruction names that.
func NameMacros(b *builder.Builder, parsed *syntax.Program, uses []opp.Use) {
	var starts []int
	addStarts := func(list *syntax.List) {
		for _, instr := range list.Instrs {
			starts = append(starts, int(syntax.Start(instr)))
		}
	}
	addStarts(parsed.Body)
	parsed.Body.Walk(func(node syntax.Node) {
		if choice, isIf := node.(*syntax.If); isIf {
			addStarts(choice.Then)
			addStarts(choice.Else)
		}
	})
	slices.Sort(starts)
	for _, use := range uses {
		first, _ := slices.BinarySearch(starts, use.Start)
		if first == len(starts) || starts[first] >= use.End {
			first--
		}
		if first >= 0 {
			b.Name(use.Macro, starts[first])
		}
	}
}
