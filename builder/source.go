package builder

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/sdk"
)

// Instruction is one instruction of the source, and one step of the debugger.
type Instruction struct {
	At   int    // its offset in the source, in bytes
	Text string // as the debugger and --trace show it; if empty, the source's character at that offset

	// Nesting counts the loops around it that the debugger's "next" should run to their end.
	Nesting int

	// Routine names the function or the like that it belongs to, for the debugger's calls and for a profile.
	Routine string

	// IsBreakpoint makes the debugger stop before it, unasked.
	IsBreakpoint bool
}

// Instruction starts the code of an instruction. Errors in that code point at it.
func (b *Builder) Instruction(instruction Instruction) {
	code := b.current()
	if instruction.Nesting < 0 || instruction.Nesting > sdk.MaxNesting {
		refuse("the nesting %d is not from 0 to %d", instruction.Nesting, sdk.MaxNesting)
	}
	b.checkNotKeeping()
	if b.purpose != ForRun {
		b.flushStacks()
	}
	if code.IsBlockLong() {
		b.Place(b.NewLabel())
	}
	b.epoch++
	b.At(instruction.At)
	if b.purpose == ForDebugger {
		b.source.add(instruction)
		code.Step(instruction.Nesting)
	}
}

// Name lets the user of a debugger put a breakpoint on a label, a function or the like. That stops at the first
// instruction from an offset on. Several places may have one name, which should not be a
// number, since that means a line.
func (b *Builder) Name(name string, offset int) {
	b.checkOffset(offset)
	if b.purpose == ForDebugger {
		b.source.places = append(b.source.places, namedPlace{name: name, offset: offset})
	}
}

// At makes the errors of the code that follows point at an offset in the source, such as an operand's.
func (b *Builder) At(offset int) {
	b.checkOffset(offset)
	b.code.Pos = ir.Pos(offset)
}

func (b *Builder) checkOffset(offset int) {
	b.checkOpen()
	if offset < 0 || offset > len(b.source.text) {
		refuse("the offset %d lies outside the source, which has %d bytes", offset, len(b.source.text))
	}
}

// SourceMap leads from a text that a front end has put together, as a preprocessor does, back to what the user wrote.
type SourceMap interface {
	// Locate returns the file that an offset came from, and the offset there. It must not search the text.
	Locate(offset int) (sdk.Source, int)
	// Origin returns that place as a position, with any notes on how it came into the text.
	Origin(offset int) (sdk.Position, []sdk.Diagnostic)
}

// MapSource says that all offsets are in this text, and not in the program's source. It precedes the first of them.
func (b *Builder) MapSource(text string, sourceMap SourceMap) {
	b.checkOpen()
	switch {
	case sourceMap == nil:
		refuse("the source map is nil")
	case b.code.Pos != 0:
		refuse("an offset has already been given")
	case len(text) > maxTextBytes:
		panic(abort{sdk.Errorf(sdk.LimitReached, sdk.Position{File: b.source.name}, "the program is too large")})
	}
	b.source.text, b.source.sourceMap = text, sourceMap
}

// maxTextBytes keeps an offset within an [ir.Pos].
const maxTextBytes = 1 << 30

type plainSource struct{ sdk.Source }

func (s plainSource) Locate(offset int) (sdk.Source, int) { return s.Source, offset }

func (s plainSource) Origin(offset int) (sdk.Position, []sdk.Diagnostic) {
	return s.Position(offset), nil
}

// source is the text that positions refer to and, for the debugger, its instructions.
type source struct {
	name, text string
	sourceMap  SourceMap

	program     *ir.Program // once it is packed, it has the sites of all instructions
	spellings   []spelling  // of those whose wording is not the plain one; by position, once the build has ended
	wordings    []wording   // each once, since a program may have millions of instructions
	wordingOf   map[wording]int32
	breakpoints []sdk.Site
	places      []namedPlace
}

type spelling struct {
	pos     ir.Pos
	wording int32
}

type wording struct{ text, routine string }

type namedPlace struct {
	name   string
	offset int
}

// plainWording is that of an instruction which says nothing of itself.
func (s *source) plainWording(offset int) wording {
	_, size := utf8.DecodeRuneInString(s.text[offset:])
	return wording{text: s.text[offset : offset+size]}
}

func (s *source) add(instruction Instruction) {
	if instruction.IsBreakpoint {
		s.breakpoints = append(s.breakpoints, sdk.Site(instruction.At))
	}
	plain := s.plainWording(instruction.At)
	words := wording{text: cmp.Or(instruction.Text, plain.text), routine: instruction.Routine}
	if words == plain {
		return
	}
	if s.wordingOf == nil {
		s.wordingOf = map[wording]int32{}
	}
	index, isKnown := s.wordingOf[words]
	if !isKnown {
		index = int32(len(s.wordings))
		s.wordings, s.wordingOf[words] = append(s.wordings, words), index
	}
	s.spellings = append(s.spellings, spelling{pos: ir.Pos(instruction.At), wording: index})
}

func (s *source) sortInstructions() {
	slices.SortStableFunc(s.spellings, func(x, y spelling) int { return cmp.Compare(x.pos, y.pos) })
	s.wordingOf = nil
}

func (s *source) wordingAt(pos ir.Pos) wording {
	if i, found := slices.BinarySearchFunc(s.spellings, pos, func(x spelling, pos ir.Pos) int { return cmp.Compare(x.pos, pos) }); found {
		return s.wordings[s.spellings[i].wording]
	}
	return s.plainWording(int(pos))
}

func (s *source) instruction(pos ir.Pos) (instruction sdk.Instruction) {
	instruction.Source, instruction.Offset = s.sourceMap.Locate(int(pos))
	instruction.Text = s.wordingAt(pos).text
	return instruction
}

// routine returns that of the instruction in which a site lies.
func (s *source) routine(site sdk.Site) string {
	sites := s.program.Sites()
	if after, _ := slices.BinarySearch(sites, ir.Pos(site)+1); after > 0 {
		return s.wordingAt(sites[after-1]).routine
	}
	return ""
}

func (s *source) labels(yield func(string, sdk.Site) bool) {
	sites := s.program.Sites()
	for _, place := range s.places {
		if i, _ := slices.BinarySearch(sites, ir.Pos(place.offset)); i < len(sites) && !yield(place.name, sdk.Site(sites[i])) {
			return
		}
	}
}

func (s *source) locate(pos ir.Pos) (sdk.Position, []sdk.Diagnostic) {
	return s.sourceMap.Origin(int(pos))
}
