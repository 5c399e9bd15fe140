package builder_test

// This file makes random programs. Each part of one can describe itself to a builder, and run itself on a model.

import (
	"fmt"
	"strings"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/internal/testkit/langtest"
)

const (
	variableCount = 3
	cellCount     = 4
	routineCount  = 2
)

// shape is what a random program declares.
type shape struct {
	variable, memory, tape builder.Type
	stacks                 [2]builder.Type
	hasTape                bool
	ring                   int
	arraysFrom             int64
}

// parts is a shape as a builder has it.
type parts struct {
	*builder.Builder
	variables []builder.Value // the last are cells
	counters  int
	memory    builder.Memory
	side      builder.Memory
	stacks    [2]*builder.Stack
	tape      *builder.Tape
	mark      builder.Mark
	routines  [routineCount]builder.Label
	note      builder.Function // adds its operand to element 0 of side
}

// model is a shape as plain Go has it.
type model struct {
	shape
	variables      [variableCount]int64
	memory, cells  map[int64]int64
	side           int64
	stacks         [2][]int64
	pointer, mark  int64
	output         strings.Builder
	current, steps int
}

// failure is the panic of a model whose program fails.
type failure struct{}

type expression struct {
	build func(*parts) builder.Value
	eval  func(*model) int64
}

type statement struct {
	build func(*parts)
	run   func(*model)
}

type generator struct {
	langtest.Random
	shape
	statements int
	routines   [routineCount]statement
	callable   int // how many routines
}

func (s shape) declare(b *builder.Builder) *parts {
	p := &parts{Builder: b}
	p.memory = b.NewMemory(builder.MemorySpec{Type: s.memory, Cells: cellCount, ArraysFrom: s.arraysFrom, ArraysTo: s.arraysFrom * 8})
	p.side = b.NewMemory(builder.MemorySpec{})
	if s.hasTape {
		p.tape = b.NewTape(builder.TapeSpec{Type: s.tape, Ring: s.ring})
		p.mark = p.tape.NewMark("mark")
	}
	for i, t := range s.stacks {
		p.stacks[i] = b.NewStack(builder.StackSpec{Name: fmt.Sprint("s", i), Type: t})
	}
	for i := range variableCount {
		p.variables = append(p.variables, b.NewVariable(fmt.Sprint("v", i), s.variable))
	}
	for i := range cellCount {
		p.variables = append(p.variables, p.memory.Cell(i))
	}
	for i := range p.routines {
		p.routines[i] = b.NewLabel()
	}
	p.note = b.NewFunction(builder.FunctionSpec{Writes: []builder.Memory{p.side}, Run: func(m builder.Machine, x, _ int64) (int64, error) {
		return 0, m.Storage(p.side).Store(0, m.Storage(p.side).Load(0)+x)
	}})
	return p
}

func (m *model) failUnless(holds bool) {
	if !holds {
		panic(failure{})
	}
}

func (m *model) get(variable int) int64 {
	if variable < variableCount {
		return m.variables[variable]
	}
	return m.memory[int64(variable-variableCount)]
}

func (m *model) address(number int64) int64 {
	if size := int64(m.ring); size > 0 {
		return (number%size + size) % size
	}
	return number
}

func (g *generator) anyType() builder.Type {
	return langtest.Pick(g.Random, builder.Int64, builder.Type(g.IntN(int(builder.Uint8)+1)))
}

func constant(number int64) expression {
	return expression{func(p *parts) builder.Value { return p.Const(number) }, func(*model) int64 { return number }}
}

func holds(x int64, cond builder.Cond, y int64) bool {
	return [...]bool{x == y, x < y, x > y, uint64(x) < uint64(y), uint64(x) > uint64(y)}[cond/2] == (cond%2 == 0)
}

// small is mostly a count that a stack can serve.
func (g *generator) small() expression {
	if g.IntN(2) == 0 {
		return constant(langtest.Pick(g.Random, 0, 1, 2, 9, int64(g.IntN(14)), int64(g.IntN(300)/299*-1)))
	}
	x := g.expression(1)
	return expression{
		func(p *parts) builder.Value { return p.Binary(builder.And, x.build(p), p.Const(7)) },
		func(m *model) int64 { return x.eval(m) & 7 },
	}
}

func (g *generator) offset() int {
	return langtest.Pick(g.Random, 0, 0, 1, -1, 2, g.IntN(9)-4, g.IntN(1401)-700)
}

// expression has no effect but to pop, so a variable in it keeps its value until it is used.
func (g *generator) expression(depth int) expression {
	s, variable := g.IntN(4)/3, g.IntN(variableCount+cellCount)
	switch kind := g.IntN(4 + 9*min(depth, 1)); {
	case kind == 0:
		return constant(langtest.Pick(g.Random, int64(g.IntN(20)-4), int64(g.IntN(20)), langtest.Pick(g.Random, edges...)))
	case kind == 1 && g.hasTape:
		offset := g.offset()
		return langtest.Pick(g.Random,
			expression{func(p *parts) builder.Value { return p.tape.Load(offset) }, func(m *model) int64 { return m.cells[m.address(m.pointer+int64(offset))] }},
			expression{func(p *parts) builder.Value { return p.tape.Address(offset) }, func(m *model) int64 { return m.address(m.pointer + int64(offset)) }})
	case kind == 2:
		return expression{func(p *parts) builder.Value { return p.stacks[s].Pop() }, func(m *model) int64 {
			last := len(m.stacks[s]) - 1
			m.failUnless(last >= 0)
			top := m.stacks[s][last]
			m.stacks[s] = m.stacks[s][:last]
			return top
		}}
	case kind <= 3:
		return expression{func(p *parts) builder.Value { return p.variables[variable] }, func(m *model) int64 { return m.get(variable) }}
	case kind == 4:
		under := g.small()
		return expression{func(p *parts) builder.Value { return p.stacks[s].Peek(under.build(p)) }, func(m *model) int64 {
			n := under.eval(m)
			m.failUnless(uint64(n) < uint64(len(m.stacks[s])))
			return m.stacks[s][int64(len(m.stacks[s]))-1-n]
		}}
	case kind == 5:
		return langtest.Pick(g.Random,
			expression{func(p *parts) builder.Value { return p.stacks[s].Depth() }, func(m *model) int64 { return int64(len(m.stacks[s])) }},
			expression{func(p *parts) builder.Value { return p.side.Load(p.Const(0)) }, func(m *model) int64 { return m.side }})
	case kind == 6:
		address, offset := langtest.Pick(g.Random, g.small(), g.expression(depth-1)), g.IntN(6)
		return expression{
			func(p *parts) builder.Value { return p.memory.Offset(offset).Load(address.build(p)) },
			func(m *model) int64 { return m.memory[address.eval(m)+int64(offset)] },
		}
	case kind == 7 && g.ring > 0:
		address := g.expression(depth - 1)
		return expression{func(p *parts) builder.Value { return p.tape.LoadAt(address.build(p)) }, func(m *model) int64 { return m.cells[m.address(address.eval(m))] }}
	}
	return g.operation(g.expression(depth-1), g.expression(depth-1))
}

func (g *generator) operation(x, y expression) expression {
	t, op, cond := g.anyType(), langtest.Pick(g.Random, builder.Add, builder.Sub, builder.Op(g.IntN(int(builder.ShiftRight)+1))), builder.Cond(g.IntN(10))
	if op == builder.ShiftRight {
		y = constant(int64(g.IntN(64)))
	}
	switch g.IntN(12) {
	case 0:
		t = langtest.Pick(g.Random, builder.Int64, builder.Int64, t)
		return expression{func(p *parts) builder.Value { return p.Checked(t, op, x.build(p), y.build(p)) }, func(m *model) int64 {
			result, fits := checked(t, op, x.eval(m), y.eval(m))
			m.failUnless(fits)
			return result
		}}
	case 1:
		return expression{func(p *parts) builder.Value {
			first, second := x.build(p), y.build(p)
			return p.Select(first, cond, second, second, p.Compare(first, builder.Less, second))
		}, func(m *model) int64 {
			first, second := x.eval(m), y.eval(m)
			if holds(first, cond, second) {
				return second
			} else if first < second {
				return 1
			}
			return 0
		}}
	}
	return expression{
		func(p *parts) builder.Value { return p.Wrapped(t, op, x.build(p), y.build(p)) },
		func(m *model) int64 { return wrap(t, lowBits(exact(op, x.eval(m), y.eval(m)))) },
	}
}

// marked makes a statement an instruction with an offset of its own.
func (g *generator) marked(s statement) statement {
	at := g.statements
	g.statements++
	return statement{
		func(p *parts) { p.Instruction(builder.Instruction{At: at}); s.build(p) },
		func(m *model) { m.current = at; m.steps++; s.run(m) },
	}
}

func sequence(statements ...statement) statement {
	return statement{func(p *parts) {
		for _, s := range statements {
			s.build(p)
		}
	}, func(m *model) {
		for _, s := range statements {
			s.run(m)
		}
	}}
}

func (g *generator) block(depth int) statement {
	statements := make([]statement, 1+g.IntN(5))
	for i := range statements {
		statements[i] = g.statement(depth)
	}
	return sequence(statements...)
}

func push(s int, x expression) statement {
	return statement{
		func(p *parts) { p.stacks[s].Push(x.build(p)) },
		func(m *model) { value := x.eval(m); m.stacks[s] = append(m.stacks[s], wrap(m.shape.stacks[s], value)) },
	}
}

func printed(x expression) statement {
	return statement{func(p *parts) { p.PrintNumberLine(x.build(p)) }, func(m *model) { fmt.Fprintln(&m.output, x.eval(m)) }}
}

func (g *generator) statement(depth int) statement {
	if depth > 0 && g.IntN(3) == 0 {
		return g.marked(g.control(depth - 1))
	}
	if g.hasTape && g.IntN(2) == 0 {
		return g.marked(g.onTape())
	}
	x, s, variable := g.expression(2), g.IntN(4)/3, g.IntN(variableCount+cellCount)
	count, address := g.small(), langtest.Pick(g.Random, g.small(), g.small(), g.expression(1))
	set := statement{func(p *parts) { p.Set(p.variables[variable], x.build(p)) }, func(m *model) {
		if value := x.eval(m); variable < variableCount {
			m.variables[variable] = wrap(m.variable, value)
		} else {
			m.memory[int64(variable-variableCount)] = wrap(m.shape.memory, value)
		}
	}}
	store := statement{
		func(p *parts) { p.memory.Store(address.build(p), x.build(p)) },
		func(m *model) { at := address.eval(m); m.memory[at] = wrap(m.shape.memory, x.eval(m)) },
	}
	drop := statement{func(p *parts) { p.stacks[s].Drop(count.build(p)) }, func(m *model) {
		n := count.eval(m)
		m.failUnless(uint64(n) <= uint64(len(m.stacks[s])))
		m.stacks[s] = m.stacks[s][:int64(len(m.stacks[s]))-n]
	}}
	note := statement{func(p *parts) { p.InvokeIf(count.build(p), p.note, x.build(p)) }, func(m *model) {
		if guard, value := count.eval(m), x.eval(m); guard != 0 {
			m.side += value
		}
	}}
	return g.marked(langtest.Pick(g.Random, set, set, set, store, store, push(s, x), push(s, x), push(s, x), push(s, x), printed(x), drop, note))
}

func (g *generator) onTape() statement {
	x, offset, stride := g.expression(1), g.offset(), langtest.Pick(g.Random, 1, -1, 2, -3, 600)
	at := func(m *model, from int64) int64 { return m.address(from + int64(offset)) }
	add := func(m *model, address int64) { m.cells[address] = wrap(m.tape, m.cells[address]+x.eval(m)) }
	choices := []statement{
		{func(p *parts) { p.tape.Store(offset, x.build(p)) }, func(m *model) { m.cells[at(m, m.pointer)] = wrap(m.tape, x.eval(m)) }},
		{func(p *parts) { p.tape.Add(offset, x.build(p)) }, func(m *model) { add(m, at(m, m.pointer)) }},
		{func(p *parts) { p.tape.Move(offset) }, func(m *model) { m.pointer = at(m, m.pointer) }},
		{func(p *parts) { p.tape.Charge(offset); p.mark.Set() }, func(m *model) { m.mark = m.pointer }},
		{func(p *parts) { p.mark.Add(offset, x.build(p)) }, func(m *model) { add(m, at(m, m.mark)) }},
		{func(p *parts) {
			found := p.NewLabel()
			p.tape.Store(offset, p.Const(0)) // On a ring, the seek ends here at the latest.
			p.tape.Seek(offset, stride, found)
			p.Place(found)
		}, func(m *model) {
			m.cells[at(m, m.pointer)] = 0
			for m.pointer = m.address(m.pointer + int64(stride)); m.cells[at(m, m.pointer)] != 0; {
				m.pointer = m.address(m.pointer + int64(stride))
			}
		}},
	}
	if g.ring > 0 {
		choices = append(choices, statement{func(p *parts) { p.tape.MoveTo(x.build(p)) }, func(m *model) { m.pointer = m.address(x.eval(m)) }})
	}
	return langtest.Pick(g.Random, choices...)
}

func (g *generator) control(depth int) statement {
	x, y, cond, body := g.expression(1), g.expression(1), builder.Cond(g.IntN(10)), g.block(depth)
	switch kind := g.IntN(6); {
	case kind == 0:
		return statement{func(p *parts) {
			after := p.NewLabel()
			p.JumpIf(x.build(p), cond.Negated(), y.build(p), after)
			body.build(p)
			p.Place(after)
		}, func(m *model) {
			if holds(x.eval(m), cond, y.eval(m)) {
				body.run(m)
			}
		}}
	case kind == 1:
		selector := g.small()
		return statement{func(p *parts) {
			taken, after := p.NewLabel(), p.NewLabel()
			p.Switch(selector.build(p), map[int64]builder.Label{0: taken, 1: after, 2: taken, 5: taken}, after)
			p.Place(taken)
			body.build(p)
			p.Place(after)
		}, func(m *model) {
			if n := selector.eval(m); n == 0 || n == 2 || n == 5 {
				body.run(m)
			}
		}}
	case kind == 2 && g.callable > 0:
		routine := g.IntN(g.callable)
		return statement{func(p *parts) {
			kept := x.build(p)
			p.Keep(func() { p.Call(p.routines[routine]) }, &kept)
			p.PrintNumberLine(kept)
		}, func(m *model) {
			kept := x.eval(m)
			g.routines[routine].run(m)
			fmt.Fprintln(&m.output, kept)
		}}
	}
	turns := int64(1 + g.IntN(6))
	return statement{func(p *parts) {
		counter, again := p.NewVariable(fmt.Sprint("counter", p.counters), builder.Int64), p.NewLabel()
		p.counters++
		p.Set(counter, p.Const(0))
		p.Place(again)
		body.build(p)
		p.Increase(counter, 1)
		p.JumpIf(counter, builder.Less, p.Const(turns), again)
	}, func(m *model) {
		for range turns {
			body.run(m)
		}
	}}
}

// generate returns a generator that has made its routines, and the statements of a program that may call them.
func generate(r langtest.Random) (*generator, []statement) {
	g := &generator{Random: r}
	g.shape = shape{
		variable: g.anyType(), memory: g.anyType(), tape: g.anyType(), stacks: [2]builder.Type{g.anyType(), g.anyType()},
		hasTape: g.IntN(2) == 0, arraysFrom: langtest.Pick[int64](g.Random, 0, 2),
	}
	if g.hasTape {
		g.ring = langtest.Pick(g.Random, 0, 0, 0, 0, 1, 7, 16, 256, 300, 40_000)
	}
	for ; g.callable < routineCount; g.callable++ {
		g.routines[g.callable] = g.block(1)
	}
	var fill []statement
	for i := range int64(120) {
		fill = append(fill, push(int(i%3/2), constant(i*i-50)))
	}
	statements := []statement{g.marked(sequence(fill...))}
	for range 6 {
		statements = append(statements, g.block(3))
	}
	for range 10 {
		statements = append(statements, g.marked(printed(g.expression(1))))
	}
	return g, statements
}
