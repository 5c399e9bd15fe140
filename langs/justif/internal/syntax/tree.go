// Package syntax parses JUSTIF.
//
//	LIST        = [ INSTRUCTION { "," INSTRUCTION } [ "," ] ]
//	INSTRUCTION = CONDITION [ "?" LIST ":" LIST ] | NUMBER | STORE | (">" | "!") OPERAND | "<" CELL
//	CONDITION   = CELL | CALL | "~" OPERAND | ("+" | "-" | "*" | "/") CELL "=" (OPERAND | CALL)
//	STORE       = CELL ("=" | "+" | "-" | "*" | "/") (OPERAND | CALL | STRING)
//	CALL        = "=" OPERAND
//	OPERAND     = NUMBER | CELL
//	CELL        = "." OPERAND [ "!" OPERAND ]
//	NUMBER      = DIGIT { DIGIT } | "_" | "$"
//
// An else branch takes all that follows it, so an IF always ends its list. A program is therefore a
// tree of decisions whose branches never join.
package syntax

// Offset is a place in the text, in bytes.
type Offset int32

// Node is an instruction or a part of one.
type Node interface {
	Pos() Offset
}

// Pos returns o. A node embeds the offset of the character that its errors point at.
func (o Offset) Pos() Offset { return o }

// List is a sequence of instructions.
type List struct {
	Instrs []Node

	// LastIndexTest is where the last '~' before the end of the list stands, or -1. A call before it
	// has to preserve the index.
	LastIndexTest Offset
}

// Number is a literal, or what "_" or "$" stood for.
type Number struct {
	Offset
	Value int64
}

// String is a string literal.
type String struct {
	Offset
	Text string
}

// Cell is a cell or, with a Character, one character of its string.
type Cell struct {
	Offset
	Address   Node
	Character Node
}

// Call runs the whole program with another index.
type Call struct {
	Offset
	Index Node
}

// IndexTest compares the current index.
type IndexTest struct {
	Offset
	Index Node
}

// Comparison is less (+), equal (-), greater (*) or unequal (/).
type Comparison struct {
	Offset
	Operator byte
	Left     *Cell
	Right    Node
}

// Store assigns (=) or updates (+ - * /) a cell. Its offset is the operator's.
type Store struct {
	Offset
	Operator byte
	Target   *Cell
	Value    Node
}

// Print writes a number (!) or text (>).
type Print struct {
	Offset
	AsText bool
	Value  Node
}

// Read stores one character of input.
type Read struct {
	Offset
	Target *Cell
}

// If chooses between two lists. Its offset is that of its '?'.
type If struct {
	Offset
	Condition  Node
	Then, Else *List
}

// Literal returns the value of a node that is a [Number].
func Literal(node Node) (int64, bool) {
	if number, ok := node.(*Number); ok {
		return number.Value, true
	}
	return 0, false
}

// Arm is one test in a chain such as ~1?A:~2?B:C.
type Arm struct {
	Index int64
	*If
}

// Chain returns the tests for literal indexes that start at this IF and follow each other with
// nothing between them, and the list that runs if all fail. It has no arms if this IF is no such test.
func (n *If) Chain() (arms []Arm, otherwise *List) {
	for next := n; next != nil; {
		test, isTest := next.Condition.(*IndexTest)
		if !isTest {
			break
		}
		index, isLiteral := Literal(test.Index)
		if !isLiteral {
			break
		}
		arms, otherwise = append(arms, Arm{Index: index, If: next}), next.Else
		if next = nil; len(otherwise.Instrs) == 1 {
			next, _ = otherwise.Instrs[0].(*If)
		}
	}
	return arms, otherwise
}

// Walk visits every node of the list in source order, each before its parts.
func (l *List) Walk(visit func(Node)) {
	for _, instr := range l.Instrs {
		walk(instr, visit)
	}
}

func walk(node Node, visit func(Node)) {
	if node == nil {
		return
	}
	visit(node)
	switch n := node.(type) {
	case *Cell:
		walk(n.Address, visit)
		walk(n.Character, visit)
	case *Call:
		walk(n.Index, visit)
	case *IndexTest:
		walk(n.Index, visit)
	case *Comparison:
		walk(n.Left, visit)
		walk(n.Right, visit)
	case *Store:
		walk(n.Target, visit)
		walk(n.Value, visit)
	case *Print:
		walk(n.Value, visit)
	case *Read:
		walk(n.Target, visit)
	case *If:
		walk(n.Condition, visit)
		n.Then.Walk(visit)
		n.Else.Walk(visit)
	}
}
