package opp

import (
	"strings"
	"unicode"

	"github.com/esorun/esorun/sdk"
)

// conditionParser evaluates a condition by recursive descent. The only operator, ~A|~B, is NAND:
//
//	CONDITION = "~" OPERAND "|~" OPERAND
//	OPERAND   = NAME | "(" CONDITION ")"
type conditionParser struct {
	rest      line
	depth     int
	isDefined func(name string) bool
}

func (p *processor) evaluate(condition line) (bool, error) {
	parser := conditionParser{rest: condition, isDefined: p.isDefined}
	holds, err := parser.condition()
	if err == nil && parser.rest.text != "" {
		err = parser.malformed("the end of the line")
	}
	return holds, err
}

func (p *processor) isDefined(name string) bool {
	if p.macros.byName[name] != nil {
		return true
	}
	if p.options.LookupEnv == nil || p.undefined[name] {
		return false
	}
	_, isSet := p.options.LookupEnv(name)
	return isSet
}

func (r *conditionParser) condition() (bool, error) {
	left, err := r.operandAfter("~")
	if err != nil {
		return false, err
	}
	right, err := r.operandAfter("|~")
	return !(left && right), err
}

func (r *conditionParser) operandAfter(operator string) (bool, error) {
	if !r.accept(operator) {
		return false, r.malformed("'" + operator + "'")
	}
	if r.accept("(") {
		return r.parenthesised()
	}
	name := r.rest.text
	if end := strings.IndexFunc(name, endsConditionName); end >= 0 {
		name = name[:end]
	}
	if name == "" {
		return false, r.malformed("a name or '('")
	}
	r.rest = r.rest.after(len(name))
	return r.isDefined(name), nil
}

func endsConditionName(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("|()", r) }

func (r *conditionParser) parenthesised() (bool, error) {
	r.depth++
	if r.depth > sdk.MaxNesting {
		return false, r.rest.start.errorf(sdk.LimitReached, "the condition passes the nesting limit of %d", sdk.MaxNesting)
	}
	holds, err := r.condition()
	if err == nil && !r.accept(")") {
		err = r.malformed("')'")
	}
	r.depth--
	return holds, err
}

func (r *conditionParser) accept(token string) bool {
	found := strings.HasPrefix(r.rest.text, token)
	if found {
		r.rest = r.rest.after(len(token))
	}
	return found
}

func (r *conditionParser) malformed(expected string) error {
	return r.rest.start.errorf(sdk.SyntaxError, "malformed condition: expected %s", expected).
		WithHint("~A|~A holds if A is undefined, ~(~A|~A)|~(~A|~A) if it is defined; blanks are not allowed")
}
