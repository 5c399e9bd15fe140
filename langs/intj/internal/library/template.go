package library

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// piece is a part of the template of `replace`: some text, and then perhaps a group.
type piece struct {
	text   string
	groups []int // the first that took part in the match counts, since groups may share a name
}

// parseTemplate splits the replacement for a pattern at its groups. [regexp.Regexp.Expand] would read $1_ as
// a name, and put nothing for a name that the pattern lacks.
func parseTemplate(m *vm.Machine, text string, groupNames []string) (pieces []piece) {
	known := map[string][]int{}
	for text != "" {
		m.Poll()
		before, after, hasDollar := strings.Cut(text, "$")
		next := piece{text: before}
		name, rest := groupName(after)
		switch {
		case name != "":
			if known[name] == nil {
				known[name] = groupsNamed(name, groupNames)
			}
			next.groups = known[name]
		case hasDollar:
			next.text, rest = text[:len(before)+1], strings.TrimPrefix(after, "$")
		}
		pieces, text = value.Append(m.Meter, pieces, next), rest
	}
	return pieces
}

// groupName reads the number or the name that follows a dollar sign. It is empty if there is none.
func groupName(text string) (name, rest string) {
	isDigit := func(r rune) bool { return '0' <= r && r <= '9' }
	isNamePart := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	if inside, isBraced := strings.CutPrefix(text, "{"); isBraced {
		rest = strings.TrimLeftFunc(inside, isNamePart)
		if !strings.HasPrefix(rest, "}") {
			return "", text
		}
		return inside[:len(inside)-len(rest)], rest[1:]
	}
	rest = strings.TrimLeftFunc(text, isDigit)
	if len(rest) == len(text) {
		rest = strings.TrimLeftFunc(text, isNamePart)
	}
	return text[:len(text)-len(rest)], rest
}

// groupsNamed returns the groups that a number or a name stands for, and raises a fault if there is none.
func groupsNamed(name string, groupNames []string) (groups []int) {
	if number, err := strconv.Atoi(name); err == nil && number < len(groupNames) {
		return []int{number}
	}
	for group, groupName := range groupNames {
		if groupName == name {
			groups = append(groups, group)
		}
	}
	if groups == nil {
		name = value.Shorten(name)
		value.Errorf("the pattern has no group $%s", name).WithHint(groupHint(name, groupNames)).Raise()
	}
	return groups
}

func groupHint(name string, groupNames []string) string {
	names := slices.DeleteFunc(slices.Clone(groupNames), func(name string) bool { return name == "" })
	for end := len(name) - 1; end > 0; end-- {
		start := name[:end]
		if number, err := strconv.Atoi(start); err == nil && number < len(groupNames) || slices.Contains(names, start) {
			return fmt.Sprintf("for the group %s and then text, write ${%s}%s; for a dollar sign, write $$", start, start, name[end:])
		}
	}
	if nearest, ok := suggest.Nearest(name, names); ok {
		return fmt.Sprintf("did you mean ${%s}?", nearest)
	}
	return fmt.Sprintf("its groups are numbered up to %d, and 0 is the whole match; for a dollar sign, write $$", len(groupNames)-1)
}

// captured returns the text of the group of p in a match, which is empty if that took no part.
func (p piece) captured(text string, match []int) string {
	for _, group := range p.groups {
		if start := match[2*group]; start >= 0 {
			return text[start:match[2*group+1]]
		}
	}
	return ""
}
