package syntax

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// Linked is the latest of some [Entries] as one program, with all the earlier code that it can reach. Its offsets
// count through Text, which is the texts of those entries in a row.
type Linked struct {
	Program
	Text string

	sources []sdk.Source
	bases   []int // of each source in Text
}

// Locate returns the entry that an offset lies in, and the offset there.
func (l *Linked) Locate(offset int) (sdk.Source, int) {
	i := sort.SearchInts(l.bases, offset+1) - 1
	return l.sources[i], offset - l.bases[i]
}

// Origin returns that place as a position. It has no notes.
func (l *Linked) Origin(offset int) (sdk.Position, []sdk.Diagnostic) {
	source, offset := l.Locate(offset)
	return source.Position(offset), nil
}

type linker struct {
	*Entries
	linked Linked

	needed   map[*entry]bool // with whether its part of the growing MAIN is needed, or only the rest
	worklist []*entry
	indexes  map[*label]int32
}

// Link returns the program that runs the latest entry. It starts with the variables that exist, in their order.
func (s *Entries) Link(variables []string) *Linked {
	l := &linker{Entries: s, needed: map[*entry]bool{}, indexes: map[*label]int32{}}
	for _, name := range variables {
		l.linked.Variables.add(name)
	}
	for _, numbered := range s.numbered {
		l.indexOf(numbered)
	}
	l.findNeeded()

	// The parts that never run into what follows them go first. The growing MAIN ends with the latest entry.
	var text strings.Builder
	var apart, main []Instr
	for _, e := range slices.SortedFunc(maps.Keys(l.needed), func(a, b *entry) int { return cmp.Compare(a.number, b.number) }) {
		base := text.Len()
		l.linked.sources, l.linked.bases = append(l.linked.sources, e.source), append(l.linked.bases, base)
		text.WriteString(e.source.Text + "\n")

		instrs, split := l.relocate(e, int32(base)), e.Start
		if e.isProgram {
			split = 0
		}
		apart = append(apart, instrs[:split]...)
		if e == s.latest {
			l.linked.Start = len(main) + e.Start - split
		}
		if l.needed[e] || e.isProgram {
			main = append(main, instrs[split:]...)
			if e.next == nil && e != s.latest {
				main = append(main, Instr{Op: Done, At: int32(base)})
			}
		}
	}
	apart = append(l.unplacedLabels(apart, main), apart...)
	l.linked.Instrs, l.linked.Start, l.linked.Text = slices.Concat(apart, main), len(apart)+l.linked.Start, text.String()
	return &l.linked
}

// findNeeded follows the calls and jumps from the latest entry, a whole entry at a time.
func (l *linker) findNeeded() {
	l.need(l.latest, true)
	hasComputedJump := false
	for i := 0; i < len(l.worklist); i++ {
		e := l.worklist[i]
		for _, in := range e.Instrs {
			switch target := in.Operands[1]; {
			case in.Op == Call:
				l.need(l.macros[e.Macros.List[in.Operands[0].Number]], false)
			case in.Op == JmpIndex && !in.Operands[0].IsPopped:
				l.needLabel(e.labels[in.Operands[0].Number])
			case target.Role == Target && !target.IsPopped:
				l.needLabel(e.labels[target.Number])
			case target.Role == Target && !hasComputedJump:
				hasComputedJump = true
				for _, numbered := range l.numbered {
					l.needLabel(numbered)
				}
			}
		}
	}
}

func (l *linker) need(e *entry, withMain bool) {
	hadMain, isKnown := l.needed[e]
	if l.needed[e] = hadMain || withMain; !isKnown {
		l.worklist = append(l.worklist, e)
	}
}

func (l *linker) needLabel(target *label) {
	l.need(target.owner, false)
	for e := target.owner; target.isInMain && e != nil && !l.needed[e]; e = e.next {
		l.need(e, true)
	}
}

// indexOf numbers a label. One that a later program has made the REPL forget comes after all the others.
func (l *linker) indexOf(target *label) int32 {
	if _, isKnown := l.indexes[target]; !isKnown {
		l.indexes[target] = l.linked.Labels.add(strconv.Itoa(len(l.indexes)))
	}
	return l.indexes[target]
}

// relocate returns the instructions of an entry with the offsets and numbers of the linked program.
func (l *linker) relocate(e *entry, base int32) []Instr {
	for _, own := range e.labels {
		if own.owner == e {
			l.indexOf(own) // A table of labels has to keep its order.
		}
	}
	instrs := slices.Clone(e.Instrs)
	for i := range instrs {
		instrs[i].At += base
		for j := range instrs[i].Operands {
			switch operand := &instrs[i].Operands[j]; {
			case operand.IsPopped:
			case operand.Role == Variable:
				operand.Number = l.linked.Variables.add(e.Variables.List[operand.Number])
			case operand.Role == Target, operand.Role == NewLabel:
				operand.Number = l.indexOf(e.labels[operand.Number])
			case operand.Role == NewMacro, operand.Role == Callee:
				name := e.Macros.List[operand.Number]
				if operand.Role == NewMacro && l.macros[name] != e {
					name += " " + strconv.Itoa(e.number) // It was defined again. No name in a source holds a blank.
				}
				operand.Number = l.linked.Macros.add(name)
			}
		}
	}
	return instrs
}

// unplacedLabels returns code that nothing reaches, with the labels that only keep the others' indexes right.
func (l *linker) unplacedLabels(parts ...[]Instr) (instrs []Instr) {
	isPlaced := make([]bool, len(l.indexes))
	for _, in := range slices.Concat(parts...) {
		if in.Op == Label {
			isPlaced[in.Operands[0].Number] = true
		}
	}
	for index, placed := range isPlaced {
		if !placed {
			instrs = append(instrs, Instr{Op: Label, Operands: [2]Operand{{Role: NewLabel, Number: int32(index)}}})
		}
	}
	return append(instrs, Instr{Op: Done})
}
