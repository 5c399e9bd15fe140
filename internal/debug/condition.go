package debug

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// A condition is the same in every language, since it sees values only as the text that a watch gives:
//
//	either     = both { "||" both }
//	both       = comparison { "&&" comparison }
//	comparison = "(" either ")" | NAME [ OPERATOR ( LITERAL | NAME ) ]
//
// What stands left of an operator is always a name, because most of these languages name a cell by a number.

const conditionHint = `a condition compares a name with a value or a name, as in n > 5 && word == "end"`

// maxConditionBytes also bounds how deep the parser recurses.
const maxConditionBytes = 1000

// watchFunc finds a cell or a variable; see [sdk.TracedRun.Watch].
type watchFunc func(name string) (read func() string, err error)

// compileCondition returns a function that tells whether a condition holds at present.
func compileCondition(text string, watch watchFunc) (holds func() bool, err error) {
	if len(text) > maxConditionBytes {
		return nil, usageErrorf("the condition is longer than %d bytes", maxConditionBytes)
	}
	p := &conditionParser{rest: text, watch: watch}
	p.advance()
	holds, err = p.either()
	if err == nil && p.token != "" {
		err = p.expected("&& or ||")
	}
	return holds, err
}

type conditionParser struct {
	token string // empty at the end
	rest  string
	watch watchFunc
}

// symbols are the tokens that need no space around them. One that starts another comes after it.
var symbols = [...]string{"==", "!=", "<=", ">=", "&&", "||", "<", ">", "=", "(", ")"}

func symbolAt(text string) string {
	for _, symbol := range symbols {
		if strings.HasPrefix(text, symbol) {
			return symbol
		}
	}
	return ""
}

// advance takes the next token. Quoted text is part of a word, as in table["a b"].
func (p *conditionParser) advance() {
	text := strings.TrimLeft(p.rest, " \t")
	end := len(symbolAt(text))
	if end == 0 {
		for end < len(text) && text[end] != ' ' && text[end] != '\t' && symbolAt(text[end:]) == "" {
			quoted, _ := strconv.QuotedPrefix(text[end:])
			end += max(len(quoted), 1)
		}
	}
	p.token, p.rest = text[:end], text[end:]
}

func (p *conditionParser) expected(what string) *sdk.Error {
	if p.token == "" {
		return usageErrorf("expected %s at the end of the condition", what).WithHint(conditionHint)
	}
	return usageErrorf("expected %s in the condition, found %.60q", what, p.token).WithHint(conditionHint)
}

func (p *conditionParser) either() (func() bool, error) { return p.chain("||", true, p.both) }
func (p *conditionParser) both() (func() bool, error)   { return p.chain("&&", false, p.comparison) }

// chain parses parts with an operator between them. The first part that gives the decisive result decides.
func (p *conditionParser) chain(operator string, decisive bool, parsePart func() (func() bool, error)) (func() bool, error) {
	var parts []func() bool
	for {
		part, err := parsePart()
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
		if p.token != operator {
			break
		}
		p.advance()
	}
	return func() bool {
		return slices.ContainsFunc(parts, func(part func() bool) bool { return part() == decisive }) == decisive
	}, nil
}

func (p *conditionParser) comparison() (func() bool, error) {
	if p.token == "(" {
		p.advance()
		inner, err := p.either()
		if err == nil && p.token != ")" {
			err = p.expected(`")"`)
		}
		p.advance()
		return inner, err
	}
	left, err := p.name("a name")
	if err != nil {
		return nil, err
	}
	compare := comparer(p.token)
	if compare == nil {
		return func() bool { return isTrue(left()) }, nil
	}
	p.advance()
	right, err := p.literalOrName()
	return func() bool { return compare(left(), right()) }, err
}

func (p *conditionParser) name(what string) (func() string, error) {
	name := p.token
	if name == "" || symbolAt(name) != "" {
		return nil, p.expected(what)
	}
	p.advance()
	return p.watch(name)
}

func (p *conditionParser) literalOrName() (func() string, error) {
	value, isLiteral := literal(p.token)
	if !isLiteral {
		return p.name("a value or a name")
	}
	p.advance()
	return func() string { return value }, nil
}

// literal returns the value that a token spells, as a watch would give it. 'A' is the number of that character.
func literal(token string) (value string, ok bool) {
	if text, err := strconv.Unquote(token); err == nil && token[0] == '\'' && text != "" {
		return strconv.Itoa(int([]rune(text)[0])), true
	} else if err == nil {
		return strconv.Quote(text), true
	}
	_, isNumber := number(token)
	return token, isNumber || token == "true" || token == "false" || token == "null"
}

// number takes only what starts with a digit, since .5 is a cell and nan may be a variable.
func number(text string) (value float64, ok bool) {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || digits[0] < '0' || digits[0] > '9' {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}

func isTrue(value string) bool {
	return value != "" && value != "0" && value != "false" && value != "null"
}

// comparer returns the meaning of an operator, or nil for any other token.
func comparer(operator string) func(a, b string) bool {
	ordered := func(accepts func(order int) bool) func(a, b string) bool {
		return func(a, b string) bool {
			order, ok := orderOf(a, b)
			return ok && accepts(order)
		}
	}
	switch operator {
	case "==", "=":
		return areEqual
	case "!=":
		return func(a, b string) bool { return !areEqual(a, b) }
	case "<":
		return ordered(func(order int) bool { return order < 0 })
	case "<=":
		return ordered(func(order int) bool { return order <= 0 })
	case ">":
		return ordered(func(order int) bool { return order > 0 })
	case ">=":
		return ordered(func(order int) bool { return order >= 0 })
	}
	return nil
}

func areEqual(a, b string) bool {
	if a == b {
		return true
	}
	order, ok := orderOf(a, b)
	return ok && order == 0
}

// orderOf compares two numbers or two strings. Other values have no order.
func orderOf(a, b string) (order int, ok bool) {
	if x, err := strconv.ParseInt(a, 10, 64); err == nil {
		if y, err := strconv.ParseInt(b, 10, 64); err == nil {
			return cmp.Compare(x, y), true // A float would lose the last digits.
		}
	}
	if x, isNumber := number(a); isNumber {
		y, isNumber := number(b)
		return cmp.Compare(x, y), isNumber
	}
	x, errA := strconv.Unquote(a)
	y, errB := strconv.Unquote(b)
	return strings.Compare(x, y), errA == nil && errB == nil
}
