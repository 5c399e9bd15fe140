package library

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func regexFunctions() []vm.Builtin {
	return []vm.Builtin{
		function("matches s re", "Whether the pattern re occurs anywhere in s. Patterns have Go's syntax, and ^ and $ tie one to the ends.",
			func(m *vm.Machine, a vm.Args) value.Value {
				text, p := a.Text(0), m.Pattern(a.Text(1))
				return value.Bool(m.HasMatch(p, text))
			}),
		function("find_all s re", "The array of the parts of s that match re and do not overlap.", func(m *vm.Machine, a vm.Args) value.Value {
			text, found := a.Text(0), m.AdoptArray(nil)
			for match := range m.Matches(m.Pattern(a.Text(1)), text) {
				m.PushBack(found, newString(m, text[match[0]:match[1]]))
			}
			return found.Value()
		}),
		weak(function("captures s re", "The array of the first match of re in s and of its groups, with null for one that took no part; null if there is no match.", captures)),
		function("replace s re with", "s with each match of re replaced. In with, $1 or $name stands for a group, and $$ for a dollar sign. A number ends at its last digit, and ${1} or ${name} at the brace. A group that re lacks is an error.", replace),
	}
}

func captures(m *vm.Machine, a vm.Args) value.Value {
	text := a.Text(0)
	for match := range m.Matches(m.Pattern(a.Text(1)), text) {
		groups := makeItems(m, len(match)/2)
		for bounds := range slices.Chunk(match, 2) {
			group := value.Null()
			if bounds[0] >= 0 {
				group = newString(m, text[bounds[0]:bounds[1]])
			}
			groups = append(groups, group)
		}
		return m.AdoptArray(groups).Value()
	}
	return value.Null()
}

func replace(m *vm.Machine, a vm.Args) value.Value {
	text, p := a.Text(0), m.Pattern(a.Text(1))
	template, result, copied := parseTemplate(m, a.Text(2), p.Groups()), m.NewBuilder(), 0
	for match := range m.Matches(p, text) {
		result.Add(text[copied:match[0]])
		for _, part := range template {
			result.Add(part.text)
			result.Add(part.captured(text, match))
			m.Poll()
		}
		copied = match[1]
	}
	result.Add(text[copied:])
	return result.Finish().Value()
}
