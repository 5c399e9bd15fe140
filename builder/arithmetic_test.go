package builder_test

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

var edges = []int64{
	0, 1, -1, 2, -2, 3, -7, 8, 255, 256, math.MaxInt32, math.MinInt32, 1 << 32, 3037000500, -3037000500, 1 << 62, -1 << 62,
	math.MaxInt64, math.MaxInt64 - 1, math.MinInt64, math.MinInt64 + 1,
}

// exact returns the true result of an operation, which is 0 for a division by zero.
func exact(op builder.Op, x, y int64) *big.Int {
	a, b, result := big.NewInt(x), big.NewInt(y), new(big.Int)
	if isDivision(op) && y == 0 {
		return result
	}
	switch op {
	case builder.Add:
		return result.Add(a, b)
	case builder.Sub:
		return result.Sub(a, b)
	case builder.Mul:
		return result.Mul(a, b)
	case builder.Div:
		return result.Quo(a, b)
	case builder.Rem:
		return result.Rem(a, b)
	case builder.FloorDiv:
		if y < 0 {
			a, b = a.Neg(a), b.Neg(b)
		}
		return result.Div(a, b)
	case builder.FloorRem:
		return result.Sub(a, b.Mul(b, exact(builder.FloorDiv, x, y)))
	case builder.And:
		return result.And(a, b)
	case builder.Or:
		return result.Or(a, b)
	case builder.Xor:
		return result.Xor(a, b)
	}
	return result.Rsh(a, uint(y))
}

func isDivision(op builder.Op) bool { return builder.Div <= op && op <= builder.FloorRem }

func wrap(t builder.Type, value int64) int64 {
	return [...]int64{value, int64(int32(value)), int64(uint32(value)), int64(uint16(value)), int64(uint8(value))}[t]
}

func lowBits(number *big.Int) int64 {
	return int64(new(big.Int).And(number, new(big.Int).SetUint64(math.MaxUint64)).Uint64())
}

// checked returns the result of [builder.Builder.Checked], unless that fails.
func checked(t builder.Type, op builder.Op, x, y int64) (result int64, fits bool) {
	number := exact(op, x, y)
	return number.Int64(), number.IsInt64() && wrap(t, number.Int64()) == number.Int64() && (y != 0 || !isDivision(op))
}

func parseNumbers(args []string) (numbers []int64, err error) {
	for _, arg := range args {
		number, err := strconv.ParseInt(arg, 10, 64)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

// Each operand is an argument of the run, or else a constant, for which the checks differ.
func TestArithmeticAtTheEdges(t *testing.T) {
	const isArgument = 12345
	for op := builder.Add; op <= builder.Xor; op++ {
		shapes := [][2]int64{{isArgument, isArgument}}
		for _, constant := range edges {
			shapes = append(shapes, [2]int64{isArgument, constant}, [2]int64{constant, isArgument})
		}
		for _, shape := range shapes {
			choices := [2][]int64{shape[:1], shape[1:]}
			language := languageOf(func(b *builder.Builder) {
				stack := b.NewStack(builder.StackSpec{})
				b.TakeArguments(builder.Arguments{Parse: parseNumbers, Stack: stack})
				var operands [2]builder.Value
				for i, number := range shape {
					if operands[i] = b.Const(number); number == isArgument {
						operands[i], choices[i] = stack.Peek(b.Const(int64(1-i))), edges
					}
				}
				b.PrintNumberLine(b.Binary(op, operands[0], operands[1]))
				b.PrintNumberLine(b.Checked(builder.Int64, op, operands[0], operands[1]))
				b.PrintNumberLine(b.Checked(builder.Int32, op, operands[0], operands[1]))
			})
			for _, engine := range langtest.Engines() {
				compiled, err := language.Compile(t.Context(), blank(0), engine)
				if err != nil {
					t.Fatal(err)
				}
				for _, x := range choices[0] {
					for _, y := range choices[1] {
						checkOperation(t, compiled, op, x, y)
					}
				}
				compiled.Close()
			}
		}
	}
}

func checkOperation(t *testing.T, compiled sdk.Compiled, op builder.Op, x, y int64) {
	want, mustFail := fmt.Sprintln(lowBits(exact(op, x, y))), false
	for _, typ := range []builder.Type{builder.Int64, builder.Int32} {
		result, fits := checked(typ, op, x, y)
		if mustFail = mustFail || !fits; !mustFail {
			want += fmt.Sprintln(result)
		}
	}
	var output strings.Builder
	_, err := compiled.Run(t.Context(), sdk.Env{Args: []string{fmt.Sprint(x), fmt.Sprint(y)}, Output: &output})
	if output.String() != want || (err != nil) != mustFail {
		t.Errorf("operation %d of %d and %d: got %q and %v, want %q", op, x, y, &output, err, want)
	}
}
