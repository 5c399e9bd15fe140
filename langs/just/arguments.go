package just

import (
	"fmt"
	"strconv"

	"github.com/esorun/esorun/langs/just/internal/compile"
	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// prestack is how many arguments a program's @PRESTACK asks for.
type prestack struct {
	isBinding bool // otherwise any number will do
	count     int
	at        sdk.Position
}

func prestackOf(parsed *syntax.Program, options compile.Options, source sdk.Source) prestack {
	if parsed.Prestack == nil || options.Original {
		return prestack{}
	}
	wanted := parsed.Prestack.Operands[0]
	return prestack{isBinding: true, count: int(wanted.Number), at: source.Position(int(wanted.At))}
}

// arguments returns the stack that a run starts with, from the bottom up.
func (p prestack) arguments(args []string) ([]int64, error) {
	numbers, err := parseArguments(args)
	if err != nil || !p.isBinding || p.count == len(numbers) {
		return numbers, err
	}
	wanted := fmt.Sprintf("%d arguments", p.count)
	if p.count == 1 {
		wanted = "1 argument"
	}
	return nil, sdk.Errorf(sdk.UsageError, p.at, "the program takes %s, but got %d", wanted, len(numbers))
}

func parseArguments(args []string) ([]int64, error) {
	numbers := make([]int64, len(args))
	for i, arg := range args {
		var err error
		if numbers[i], err = strconv.ParseInt(arg, 10, 32); err != nil {
			return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "argument %d is %s, which is no 32-bit integer", i+1, syntax.Quote(arg))
		}
	}
	return numbers, nil
}
