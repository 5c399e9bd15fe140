package syntax

import (
	"fmt"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// Program is a parsed text.
type Program struct {
	Body  *List
	Slips []Problem // warnings about spelling that the tree no longer shows
}

type parser struct {
	scanner
	depth         int
	awaitedElses  int
	lastIndexTest Offset
	recovery
}

// Parse parses a program, or returns its errors.
func Parse(text string) (*Program, []Problem) {
	p := parser{scanner: newScanner(text), lastIndexTest: -1}
	body := p.list()
	if p.problems != nil {
		return nil, p.problems
	}
	return &Program{Body: body, Slips: p.slips}, nil
}

// list reads instructions up to the ':' that is awaited, or else the end of the text.
func (p *parser) list() *List {
	list, depth := &List{}, p.depth
	for {
		problem := attempt(func() { p.instructions(list) })
		if problem == nil {
			break
		}
		p.depth = depth
		p.recoverFrom(*problem)
	}
	list.LastIndexTest = p.lastIndexTest
	return list
}

func (p *parser) instructions(list *List) {
	if p.next == '?' && p.isAdrift {
		p.maybeIf(nil) // Its condition had the mistake.
	}
	for p.next != ':' && p.next != endOfText {
		list.Instrs = append(list.Instrs, p.instruction())
		if !p.accept(',') {
			break
		}
	}
	switch {
	case p.next == endOfText:
	case p.awaitedElses == 0:
		p.expectedComma("',' or the end of the program")
	case p.next != ':':
		p.expectedComma("',' or ':'")
	}
}

func (p *parser) instruction() Node {
	switch p.next {
	case '>', '!':
		asText := p.next == '>'
		return &Print{AsText: asText, Offset: p.take(), Value: p.operand()}
	case '<':
		return &Read{Offset: p.take(), Target: p.cell()}
	case '=':
		return p.maybeIf(p.call())
	case '~':
		p.lastIndexTest = p.take()
		at := p.lastIndexTest
		return p.maybeIf(&IndexTest{Offset: at, Index: p.operand()})
	case '+', '-', '*', '/':
		return p.maybeIf(p.comparison())
	case '.':
		cell := p.cell()
		if strings.ContainsRune("=+-*/", p.next) {
			return p.store(cell)
		}
		return p.maybeIf(cell)
	}
	if !p.atNumber() {
		p.expected("an instruction")
	}
	return p.number()
}

func (p *parser) maybeIf(condition Node) Node {
	if p.next != '?' {
		return condition
	}
	choice := &If{Offset: p.take(), Condition: condition}
	p.descend(choice.Offset)
	p.awaitedElses++
	choice.Then = p.list()
	if !p.accept(':') {
		p.reportMissingElse(choice.Offset)
	}
	p.awaitedElses--
	choice.Else = p.list()
	p.depth--
	return choice
}

func (p *parser) descend(at Offset) {
	if p.depth++; p.depth > sdk.MaxNesting {
		panic(&Problem{At: at, Message: fmt.Sprintf("the program passes the nesting limit of %d", sdk.MaxNesting), IsLimit: true})
	}
}

func (p *parser) comparison() *Comparison {
	operator := byte(p.next)
	comparison := &Comparison{Operator: operator, Offset: p.take(), Left: p.cell()}
	if !p.accept('=') {
		p.expected("the '=' of a comparison")
	}
	comparison.Right = p.operandOrCall("a number, a cell or a call")
	return comparison
}

func (p *parser) store(target *Cell) *Store {
	operator := byte(p.next)
	store := &Store{Operator: operator, Offset: p.take(), Target: target}
	if p.next == '"' {
		store.Value = p.string()
	} else {
		store.Value = p.operandOrCall("a number, a string, a cell or a call")
	}
	return store
}

func (p *parser) call() *Call { return &Call{Offset: p.take(), Index: p.operand()} }

func (p *parser) operandOrCall(allowed string) Node {
	if p.next == '=' {
		return p.call()
	}
	return p.operandAmong(allowed)
}

func (p *parser) operand() Node { return p.operandAmong("a number or a cell") }

func (p *parser) operandAmong(allowed string) Node {
	switch {
	case p.atNumber():
		return p.number()
	case p.next == '-':
		fail(Offset(p.at), "expected "+allowed+", found '-'", "there are no negative literals; subtract instead, as in .0=0,.0-5")
	case p.next != '.':
		p.expected(allowed)
	}
	return p.cell()
}

func (p *parser) cell() *Cell {
	if p.next != '.' {
		p.expected("a cell, such as .0")
	}
	cell := &Cell{Offset: p.take()}
	p.descend(cell.Offset)
	cell.Address = p.operand()
	if p.accept('!') {
		cell.Character = p.operand()
	}
	p.depth--
	return cell
}
