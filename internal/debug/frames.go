package debug

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

// Frame is the place where the program stands, or a call that is in progress.
type Frame struct {
	Position sdk.Position
	Routine  string // the function or the like in which that lies; may be empty
}

// Frames returns the frames, the innermost first. That of a failed program is the place of its error, and a
// program that has ended in any other way has none.
func (p Pause) Frames() []Frame {
	frames := []Frame{{Position: p.Position}}
	if p.Ended {
		failure, ok := errors.AsType[*sdk.Error](p.Failure)
		if !ok || len(failure.Diagnostics) == 0 || failure.Diagnostics[0].Position.Line == 0 {
			return nil
		}
		frames[0].Position = failure.Diagnostics[0].Position
	}
	for _, call := range p.Calls {
		frames = append(frames, Frame{Position: call})
	}
	for i := range min(len(frames), len(p.Routines)) {
		frames[i].Routine = p.Routines[i]
	}
	return frames
}

// HiddenInstruction returns the next instruction if the source does not show it.
func (p Pause) HiddenInstruction() string {
	line := []rune(p.Position.Excerpt)
	from := line[min(max(p.Position.Column-1-p.Position.Elided, 0), len(line)):]
	if IsHidden(p.Instruction, string(from), func() bool { return len(p.Origin) > 0 }) {
		return p.Instruction
	}
	return ""
}

// IsHidden reports whether the source from an instruction's place on does not show it: where a macro stands for
// it, or where it is written in white space. It asks whether the instruction has an origin only if that decides.
func IsHidden(instruction, source string, hasOrigin func() bool) bool {
	first, _ := utf8.DecodeRuneInString(source)
	return source == "" || unicode.IsSpace(first) || !startsAlike(source, instruction) && hasOrigin()
}

// startsAlike ignores blanks, which a language may leave out of its wording.
func startsAlike(source, instruction string) bool {
	for _, wanted := range []byte(strings.ReplaceAll(instruction, " ", "")) {
		if source = strings.TrimLeft(source, " "); source == "" || source[0] != wanted {
			return false
		}
		source = source[1:]
	}
	return true
}
