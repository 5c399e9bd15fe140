package compile

import (
	"maps"
	"slices"

	"github.com/esorun/esorun/builder"
)

// A string in the heap, from its tag on. Copies of a string share it, so it may be changed only while
// sharedField is 0. A literal is always shared.
const (
	lengthField = iota
	sharedField
	charactersField
)

// The heap starts with an empty string at tag 0, a zero character after it, and these words. The
// literals follow, and then the strings that the run makes.
const (
	literalsEndWord = charactersField + 1 + iota
	endWord
	collectAtWord // the end beyond which garbage is collected first
	headerWords
)

// minGarbage is how many words are allocated, at least, between two collections.
const minGarbage = 1 << 10

type literalPool struct {
	words []int64
	tags  map[string]int64
}

func newLiteralPool(left Leftovers) literalPool {
	if left == nil {
		left = make([]int64, headerWords)
	}
	return literalPool{words: left, tags: map[string]int64{}}
}

func (p *literalPool) tagOf(text string) int64 {
	if p.tags[text] == 0 {
		characters := []rune(text)
		p.tags[text] = int64(len(p.words))
		p.words = append(slices.Grow(p.words, charactersField+len(characters)), int64(len(characters)), 1)
		for _, character := range characters {
			p.words = append(p.words, int64(character))
		}
	}
	return p.tags[text]
}

// finish returns the heap that a run starts with.
func (p *literalPool) finish() []int64 {
	end := int64(len(p.words))
	p.words[literalsEndWord], p.words[endWord], p.words[collectAtWord] = end, end, end+minGarbage
	return p.words
}

// heap is the string heap of a run. All its state lies in the run's memories.
type heap struct{ words, tags builder.Storage }

func (s Strings) in(m builder.Machine) heap {
	return heap{words: m.Storage(s.heap), tags: m.Storage(s.tags)}
}

// Leftovers is the heap that an entry of a REPL has left.
type Leftovers []int64

// Leftovers returns the heap with only the strings that cells hold. No code is left to need the literals.
func (s Strings) Leftovers(m builder.Machine) Leftovers {
	h := s.in(m)
	overwrite(h.words, literalsEndWord, headerWords)
	h.collect()
	words := make([]int64, h.words.Load(endWord))
	for address := range words {
		words[address] = h.words.Load(int64(address))
	}
	return words
}

// overwrite stores to an element that exists, which cannot fail.
func overwrite(memory builder.Storage, address, value int64) { _ = memory.Store(address, value) }

func (h heap) size(tag int64) int64 { return charactersField + h.words.Load(tag+lengthField) }

// move copies a string to a place that is lower or does not overlap it.
func (h heap) move(to, from int64) {
	for i := range h.size(from) {
		overwrite(h.words, to+i, h.words.Load(from+i))
	}
}

// unshare gives a cell a copy of its string that no other cell has.
func (h heap) unshare(address int64) error {
	size := h.size(h.tags.Load(address))
	makeRoom := func() error { return h.words.Reserve(h.words.Load(endWord) + size) }
	if h.words.Load(endWord)+size > h.words.Load(collectAtWord) || makeRoom() != nil {
		h.collect()
		if err := makeRoom(); err != nil {
			return err
		}
	}
	tag := h.words.Load(endWord)
	h.move(tag, h.tags.Load(address))
	overwrite(h.words, tag+sharedField, 0)
	overwrite(h.words, endWord, tag+size)
	overwrite(h.tags, address, tag)
	return nil
}

// collect slides the strings that some cell still holds down over those that none does.
func (h heap) collect() {
	literalsEnd := h.words.Load(literalsEndWord)
	movedTo := map[int64]int64{}
	examined := h.tags.Scan(func(_, tag int64) {
		if tag >= literalsEnd {
			movedTo[tag] = 0
		}
	})
	end := literalsEnd
	for _, tag := range slices.Sorted(maps.Keys(movedTo)) {
		h.move(end, tag)
		movedTo[tag] = end
		end += h.size(end)
	}
	h.tags.Scan(func(address, tag int64) {
		if tag >= literalsEnd {
			overwrite(h.tags, address, movedTo[tag])
		}
	})
	// Waiting for as much garbage as this collection did work keeps the total cost linear.
	overwrite(h.words, endWord, end)
	overwrite(h.words, collectAtWord, end+max(end-literalsEnd, examined, minGarbage))
}
