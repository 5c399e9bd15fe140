package compile

import (
	"slices"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

var relations = map[byte]builder.Cond{'+': builder.Less, '-': builder.Equal, '*': builder.Greater, '/': builder.NotEqual}

// evaluate compiles any node but an IF, and returns its value. That may be a cell or a variable, so it
// lasts only until the next store or call.
func (c *compiler) evaluate(node syntax.Node, s scope) builder.Value {
	switch n := node.(type) {
	case *syntax.Number:
		return c.Const(n.Value)
	case *syntax.String:
		c.at(n)
		c.Fail(c.literalIsNoNumber)
	case *syntax.Cell:
		return c.read(c.locate(n, s))
	case *syntax.Call:
		return c.call(n, s)
	case *syntax.IndexTest, *syntax.Comparison:
		return c.Compare(c.condition(n, s))
	case *syntax.Store:
		c.store(n, s)
		if literal, isLiteral := syntax.Literal(n.Value); isLiteral && n.Operator == '=' {
			return c.Const(literal)
		}
	case *syntax.Print:
		c.print(n, s)
	case *syntax.Read:
		target := c.locate(n.Target, s)
		c.at(n)
		c.update(target, n, '=', c.InputChar(c.Const(-1)))
	}
	return c.Const(0)
}

// condition returns the comparison that decides whether a node is true.
func (c *compiler) condition(node syntax.Node, s scope) (builder.Value, builder.Cond, builder.Value) {
	switch n := node.(type) {
	case *syntax.IndexTest:
		wanted := c.evaluate(n.Index, s)
		c.at(n)
		return s.index, builder.Equal, wanted
	case *syntax.Comparison:
		left := c.evaluate(n.Left, s)
		right := c.evaluateKeeping(n.Right, s, &left)
		c.at(n)
		return left, relations[n.Operator], right
	}
	return c.evaluate(node, s), builder.NotEqual, c.Const(0)
}

// evaluateKeeping evaluates a node while the given operands keep their values, even across a call.
func (c *compiler) evaluateKeeping(node syntax.Node, s scope, kept ...*builder.Value) builder.Value {
	if _, isCall := node.(*syntax.Call); !isCall {
		return c.evaluate(node, s)
	}
	kept = slices.DeleteFunc(kept, func(value *builder.Value) bool { return *value == builder.Value{} })
	c.at(node)
	var result builder.Value
	c.Keep(func() { result = c.evaluate(node, s) }, kept...)
	return result
}

func (c *compiler) store(n *syntax.Store, s scope) {
	target := c.locate(n.Target, s)
	if n.Operator == '=' && n.Target.Character == nil {
		if literal, isString := n.Value.(*syntax.String); isString {
			c.at(n)
			c.assign(target, c.Const(0), c.Const(c.literals.tagOf(literal.Text)))
			return
		}
		if source := wholeCell(n.Value); source != nil && c.strings.reaches(source) {
			c.copy(target, c.locate(source, s), n)
			return
		}
	}
	value := c.evaluateKeeping(n.Value, s, &target.address, &target.character)
	c.update(target, n, n.Operator, value)
}

func (c *compiler) print(n *syntax.Print, s scope) {
	if cell := wholeCell(n.Value); n.AsText && cell != nil && c.strings.reaches(cell) {
		p := c.locate(cell, s)
		number, tag := c.number(p), c.tag(p)
		c.at(n)
		c.Invoke(c.printText, number, tag)
		return
	}
	value := c.evaluate(n.Value, s)
	c.at(n)
	if n.AsText {
		c.PrintChar(value)
	} else {
		c.PrintNumberLine(value)
	}
}

// wholeCell returns the node if it is a cell without a '!', and else nil.
func wholeCell(node syntax.Node) *syntax.Cell {
	if cell, isCell := node.(*syntax.Cell); isCell && cell.Character == nil {
		return cell
	}
	return nil
}
