package simplify

// This file reads the text, with a builder for each loop that is open. It holds back only as many nodes as a
// proof could use, so the tree of a large program never exists as a whole.

import (
	"iter"

	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// maxHeldNodes is the size beyond which a body is streamed: it leaves in pieces, after a [Begin].
const maxHeldNodes = 1 << 12

// Program simplifies a text that has passed [syntax.Check]. It yields the nodes piece by piece, and each
// piece is valid until the next.
func Program(text string, grammar syntax.Grammar, memory Memory) iter.Seq[[]Node] {
	return func(yield func([]Node) bool) {
		r := reader{Scanner: syntax.Scanner{Text: text, Grammar: grammar}, memory: memory, yield: yield}
		r.accelerator = newAccelerator(memory, len(text))
		r.read()
	}
}

type reader struct {
	syntax.Scanner
	memory      Memory
	accelerator *accelerator
	arena       arena
	idle        []*builder // to be used again, since most bodies fold away at once

	yield     func([]Node) bool
	isStopped bool // by yield
}

func (r *reader) read() {
	b := r.newBuilder()
	b.isStreamed = true
	for !r.isStopped {
		command, at := r.Next()
		b.at = at
		switch command {
		case '+':
			b.add(uint32(1 + r.Repeats()))
		case '-':
			b.add(uint32(-1 - r.Repeats()))
		case '>':
			b.move(1 + r.Repeats())
		case '<':
			b.move(-1 - r.Repeats())
		case '[':
			b = b.openBody()
		case ']':
			b = b.closeBody()
		case 0:
			b.flush()
			b.stream()
			return
		default:
			b.command(command)
		}
		if b.held > maxHeldNodes && !b.mayBeDead {
			b.stream()
		}
	}
}

// openBody returns a builder for the body of a loop at the pointer.
func (b *builder) openBody() *builder {
	value, isKnown := b.constantAt(0)
	body := b.reader.newBuilder()
	body.outer, body.mayBeDead = b, b.mayBeDead || isKnown && value == 0
	return body
}

// closeBody adds a body's loop to the builder around it, and returns that.
func (b *builder) closeBody() *builder {
	outer := b.outer
	b.flush()
	if b.isStreamed {
		b.stream()
		outer.endStreamed(b)
	} else {
		outer.loop(b, b.reader.Text[outer.at:b.at])
	}
	b.release()
	return outer
}

// stream yields the nodes, after all that comes before them. B is the innermost builder.
func (b *builder) stream() {
	b.yieldNodes()
	b.reader.arena.reset()
}

func (b *builder) yieldNodes() {
	if !b.isStreamed {
		b.outer.open(Begin, nil)
		b.outer.yieldNodes()
	}
	r, nodes := b.reader, b.nodes
	if b.outer != nil {
		nodes = r.accelerator.withBypasses(nodes) // The rest runs only once.
	}
	r.isStopped = r.isStopped || !r.yield(nodes)
	b.nodes, b.held, b.isStreamed = b.nodes[:0], 0, true
}
