package ir

// Block is a straight run of instructions and the way out of it.
type Block struct {
	ID     int   // its index in Program.Blocks
	Depth  int32 // an estimate of how many loops it runs in; package flow sets it
	Heat   Heat
	Instrs []Instr
	Exit   Exit
}

// Heat tells whether a block is expected to run at all. Only the optimiser makes blocks that are not.
type Heat uint8

// The heats, in descending order.
const (
	Usual    Heat = iota
	Rare          // it runs when a guard fails
	SlowCopy      // it belongs to the copy of the program that assumes nothing
)

// IsLikelierThan guesses whether b runs more often than another block.
func (b *Block) IsLikelierThan(other *Block) bool {
	if b.Heat != other.Heat {
		return b.Heat < other.Heat
	}
	return b.Depth > other.Depth
}

// Weight estimates how often a block at that depth runs: eight times for each loop around it.
func Weight(depth int32, heat Heat) float64 {
	const maxDepth = 12
	weight := float64(int64(1) << (3 * min(depth, maxDepth)))
	if heat != Usual {
		return weight / (1 << 10)
	}
	return weight
}

// Size counts the block's instructions and its exit.
func (b *Block) Size() int { return len(b.Instrs) + 1 }
