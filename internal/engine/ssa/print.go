package ssa

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Listing returns the module as text: the cold blocks, and then each function. If place is given, it
// describes the position of each line where that changes.
func (m *Module) Listing(place func(ir.Pos) string) string {
	isEntry := map[*ir.Block]bool{}
	for _, f := range m.Functions {
		for _, entry := range f.Blocks[0].Succs {
			isEntry[entry.Entry] = true
		}
	}
	w := &ir.Printer{Program: m.Program, Place: place}
	for _, block := range m.Program.Blocks {
		if !isEntry[block] {
			w.Block(block)
		}
	}
	for i, f := range m.Functions {
		if w.Len() > 0 {
			w.WriteString("\n")
		}
		fmt.Fprintf(w, "function %d%s\n", i, map[ir.Heat]string{ir.SlowCopy: ", in the slow copy"}[f.Heat])
		f.print(w)
	}
	return w.String()
}

func (f *Function) String() string {
	w := &ir.Printer{Program: f.Program}
	f.print(w)
	return w.String()
}

// String names an entry as the program does, and any other block by its place in the function.
func (b *Block) String() string {
	if b.Entry != nil {
		return b.Entry.String()
	}
	return "s" + strconv.Itoa(b.ID)
}

// isShown reports whether a listing has the block. It leaves out those that only stand for an edge.
func (b *Block) isShown() bool {
	return b.IsBoundary() || len(b.Phis)+len(b.Instrs) > 0 || b.Exit.IsChoice() || len(b.Succs[0].Phis) > 0
}

func (f *Function) print(w *ir.Printer) {
	p := f.Program
	for _, block := range f.Blocks[1:] {
		if !block.isShown() {
			continue
		}
		if block.IsRare {
			w.Label(block.String() + " (rare)")
		} else {
			w.Label(block.String())
		}
		for _, phi := range block.Phis {
			args := make([]string, len(phi.Args))
			for i, arg := range phi.Args {
				args[i] = fmt.Sprintf("%v: %s", block.Preds[i], p.OperandText(arg))
			}
			fmt.Fprintf(w, "    %s = phi(%s)\n", p.OperandText(phi.Dst), strings.Join(args, ", "))
		}
		w.Instrs(block.Instrs)
		w.Line(p.ExitText(&block.Exit, block.targetName), block.Exit.Pos)
	}
}

func (b *Block) targetName(edge int) string {
	if b.Leaves() {
		return (*b.Exit.Edge(edge)).String()
	}
	target := b.Succs[edge]
	for !target.isShown() {
		target = target.Succs[0]
	}
	return target.String()
}
