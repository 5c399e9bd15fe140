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

	instructions []spelling // by position, once the build has ended
	texts        []wording  // each once, since a program may have millions of instructions
	textIndex    map[wording]int32
	breakpoints  []sdk.Site
	places       []namedPlace
}

type spelling struct {
	pos  ir.Pos
	text int32
}

type wording struct{ text, routine string }

type namedPlace struct {
	name   string
	offset int
}

func (s *source) add(instruction Instruction) {
	if s.textIndex == nil {
		s.textIndex = map[wording]int32{}
	}
	words := wording{text: instruction.Text, routine: instruction.Routine}
	if words.text == "" {
		rest := s.text[instruction.At:]
		_, size := utf8.DecodeRuneInString(rest)
		words.text = rest[:size]
	}
	index, isKnown := s.textIndex[words]
	if !isKnown {
		index = int32(len(s.texts))
		s.texts, s.textIndex[words] = append(s.texts, words), index
	}
	s.instructions = append(s.instructions, spelling{pos: ir.Pos(instruction.At), text: index})
	if instruction.IsBreakpoint {
		s.breakpoints = append(s.breakpoints, sdk.Site(instruction.At))
	}
}

func (s *source) sortInstructions() {
	slices.SortStableFunc(s.instructions, func(x, y spelling) int { return cmp.Compare(x.pos, y.pos) })
	s.textIndex = nil
}

// search returns the index of the first instruction from an offset on, and whether it starts there.
func (s *source) search(offset int) (index int, isThere bool) {
	return slices.BinarySearchFunc(s.instructions, offset, func(x spelling, offset int) int { return cmp.Compare(int(x.pos), offset) })
}

func (s *source) instruction(pos ir.Pos) (instruction sdk.Instruction) {
	instruction.Source, instruction.Offset = s.sourceMap.Locate(int(pos))
	if i, found := s.search(int(pos)); found {
		instruction.Text = s.texts[s.instructions[i].text].text
	}
	return instruction
}

// routine returns that of the instruction in which a site lies.
func (s *source) routine(site sdk.Site) string {
	if after, _ := s.search(int(site) + 1); after > 0 {
		return s.texts[s.instructions[after-1].text].routine
	}
	return ""
}

func (s *source) labels(yield func(string, sdk.Site) bool) {
	for _, place := range s.places {
		if i, _ := s.search(place.offset); i < len(s.instructions) && !yield(place.name, sdk.Site(s.instructions[i].pos)) {
			return
		}
	}
}

func (s *source) locate(pos ir.Pos) (sdk.Position, []sdk.Diagnostic) {
	return s.sourceMap.Origin(int(pos))
}
