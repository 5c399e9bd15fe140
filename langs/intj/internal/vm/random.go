package vm

import "math/rand/v2"

// generator is the state behind `random`. It belongs to the machine, so that a debugger records only its seed.
type generator struct {
	pcg      rand.PCG
	isSeeded bool
}

// Seed starts the sequence of [Machine.Random], unless it has been started.
func (m *Machine) Seed(seed uint64) {
	if !m.random.isSeeded {
		m.random = generator{pcg: *rand.NewPCG(seed, 0), isSeeded: true}
	}
}

// Random returns a number from 0 up to 1. Without a seed, it takes one from the world.
func (m *Machine) Random() float64 {
	if !m.random.isSeeded {
		m.Seed(m.World.Entropy())
	}
	const mantissaBits = 53
	return float64(m.random.pcg.Uint64()>>(64-mantissaBits)) / (1 << mantissaBits)
}
