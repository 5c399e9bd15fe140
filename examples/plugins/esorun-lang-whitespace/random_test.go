package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// interpret runs a listing with integers of any size. It reports whether that has reached "end" with all results in
// 64 bits, or else gives up after so many instructions.
func interpret(listing []string, fuel int) (output string, hasEnded, hasGivenUp bool) {
	var stack []*big.Int
	var calls []int
	heap := map[int64]*big.Int{}
	needs := map[string]int{
		"dup": 1, "copy": 1, "slide": 1, "drop": 1, "retrieve": 1, "jz": 1, "jn": 1, "printn": 1,
		"swap": 2, "add": 2, "sub": 2, "mul": 2, "div": 2, "mod": 2, "store": 2,
	}
	for next := 0; fuel > 0; fuel-- {
		operation, operand, _ := strings.Cut(listing[next], " ")
		next++
		number, _ := new(big.Int).SetString(operand, 10)
		rest := len(stack) - needs[operation]
		if rest < 0 || (operation == "copy" || operation == "slide") && int(number.Int64()) > rest {
			return output, false, false
		}
		taken := slices.Clone(stack[rest:])
		stack = stack[:rest]
		jumps := operation == "jump" || operation == "call" || operation == "jz" && taken[0].Sign() == 0 || operation == "jn" && taken[0].Sign() < 0
		switch operation {
		case "push":
			stack = append(stack, number)
		case "dup":
			stack = append(stack, taken[0], taken[0])
		case "copy":
			stack = append(stack, taken[0])
			stack = append(stack, stack[rest-int(number.Int64())])
		case "slide":
			stack = append(stack[:rest-int(number.Int64())], taken[0])
		case "swap":
			stack = append(stack, taken[1], taken[0])
		case "add", "sub", "mul", "div", "mod":
			result := calculate(operation, taken[0], taken[1])
			if result == nil || !result.IsInt64() {
				return output, false, false
			}
			stack = append(stack, result)
		case "store", "retrieve":
			if taken[0].Sign() < 0 {
				return output, false, false
			}
			if address := taken[0].Int64(); operation == "store" {
				heap[address] = taken[1]
			} else if stack = append(stack, heap[address]); heap[address] == nil {
				stack[rest] = new(big.Int)
			}
		case "call":
			calls = append(calls, next)
		case "ret":
			if len(calls) == 0 {
				return output, false, false
			}
			next, calls = calls[len(calls)-1], calls[:len(calls)-1]
		case "printn":
			output += taken[0].String()
		case "end":
			return output, true, false
		}
		if jumps {
			next = slices.Index(listing, "label "+operand)
		}
	}
	return output, false, true
}

// calculate returns nil for a division by zero.
func calculate(operation string, x, y *big.Int) *big.Int {
	result := new(big.Int)
	switch {
	case operation == "add":
		return result.Add(x, y)
	case operation == "sub":
		return result.Sub(x, y)
	case operation == "mul":
		return result.Mul(x, y)
	case y.Sign() == 0:
		return nil
	}
	// Div is Euclid's division, which rounds down if the divisor is positive.
	sign := big.NewInt(int64(y.Sign()))
	if result.Div(new(big.Int).Mul(x, sign), new(big.Int).Abs(y)); operation == "div" {
		return result
	}
	return result.Sub(x, result.Mul(result, y))
}

// randomListing returns a program that makes some turns of a loop, whose body has random instructions.
func randomListing(r *rand.Rand) []string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	push := func() string {
		if r.IntN(12) == 0 {
			return "push " + pick(highest, lowest, "4611686018427387904", "-4294967296", "3037000500", "2147483648", "16777216")
		}
		return fmt.Sprint("push ", r.IntN(14)-2)
	}
	labels := []string{"label @0", "label @1", "label @10"}
	var body []string
	for range 4 + r.IntN(20) {
		body = append(body, pick(
			push(), push(), push()+";"+pick("add", "sub", "mul", "div", "mod", "retrieve", "swap;store"),
			pick("add", "sub", "mul", "div", "mod"), pick("dup", "swap", "drop", "store", "retrieve"), "dup;printn",
			fmt.Sprint(pick("copy ", "copy ", "slide "), r.IntN(1+r.IntN(12))),
			pick("dup;jz ", "dup;jn ", "jn ")+pick("@0", "@1", "@10"), "call @11",
		))
	}
	for _, label := range labels {
		body = slices.Insert(body, len(body)-r.IntN(len(body)/2), label)
	}
	var start []string
	for range r.IntN(40) {
		start = append(start, push())
	}
	turns := pick("5", "100") // the address of the counter
	return strings.Split(strings.Join(slices.Concat(start, []string{"label @"}, body, []string{
		"push " + turns, "dup;retrieve;push 1;add;store;push " + turns, "retrieve;push 6;sub;jn @", "printn;printn;end",
		"label @11", push(), pick("add", "swap", "mul", "slide 1"), "ret",
	}), ";"), ";")
}

// TestRandomPrograms holds that a number is either right or an error, whatever the optimiser makes of a program.
func TestRandomPrograms(t *testing.T) {
	const programs = 3000
	var ended, failed int
	for seed := range uint64(programs) {
		listing := randomListing(rand.New(rand.NewPCG(seed, seed)))
		want, hasEnded, hasGivenUp := interpret(listing, 2000)
		if hasGivenUp {
			continue
		}
		if got, failure := run(t, assemble(strings.Join(listing, ";")), "", nil); got != want || (failure == nil) != hasEnded {
			t.Fatalf("%s\ngot %q and %v\nwant %q, and that it ends is %t", strings.Join(listing, "; "), got, failure, want, hasEnded)
		}
		if hasEnded {
			ended++
		} else {
			failed++
		}
	}
	if min(ended, failed) < programs/10 {
		t.Errorf("%d programs ended and %d failed, want many of each", ended, failed)
	}
}
