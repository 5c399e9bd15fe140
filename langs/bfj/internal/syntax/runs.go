package syntax

// Run is a command. For + - < and >, it is also the copies that follow with only comments between them.
type Run struct {
	Symbol    byte
	At, Count int32
}

// Change returns what the run adds to the cell or to the pointer.
func (r Run) Change() int32 {
	if r.Symbol == '-' || r.Symbol == '<' {
		return -r.Count
	}
	return r.Count
}

// IsMove reports whether the run moves the pointer.
func (r Run) IsMove() bool { return r.Symbol == '>' || r.Symbol == '<' }

// IsAddition reports whether the run adds to the cell, or subtracts.
func (r Run) IsAddition() bool { return r.Symbol == '+' || r.Symbol == '-' }

// Runs returns all that is left of the text.
func (s Scanner) Runs() (runs []Run) {
	for symbol, at := s.Next(); symbol != 0; symbol, at = s.Next() {
		run := Run{Symbol: symbol, At: at, Count: 1}
		if run.IsMove() || run.IsAddition() {
			run.Count += s.Repeats()
			if last := len(runs) - 1; last >= 0 && runs[last].Symbol == symbol {
				runs[last].Count += run.Count
				continue
			}
		}
		runs = append(runs, run)
	}
	return runs
}

// Skip returns the offset of the command that comes so many after the one at an offset.
func (s Scanner) Skip(from int32, commands int64) (at int32) {
	s.offset = int(from)
	for range commands + 1 {
		_, at = s.Next()
	}
	return at
}
