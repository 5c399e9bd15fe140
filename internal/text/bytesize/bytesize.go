// Package bytesize reads and writes sizes such as 256MiB. Unlike the usual libraries it never
// rounds what it writes, so a printed limit can be pasted back as the same limit.
package bytesize

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
)

var units = []struct {
	name  string
	bytes int64
}{
	{"TiB", 1 << 40}, {"TB", 1e12}, {"GiB", 1 << 30}, {"GB", 1e9}, {"MiB", 1 << 20}, {"MB", 1e6},
	{"KiB", 1 << 10}, {"kB", 1e3}, {"B", 1},
	{"T", 1 << 40}, {"G", 1 << 30}, {"M", 1 << 20}, {"K", 1 << 10}, {"", 1},
}

// Parse reads a decimal number with an optional unit in any letter case.
func Parse(text string) (int64, error) {
	text = strings.TrimSpace(text)
	unitName := strings.TrimLeft(text, "0123456789.")
	number, isNumber := new(big.Rat).SetString(strings.TrimSuffix(text, unitName))
	for _, unit := range units {
		if !isNumber || !strings.EqualFold(unit.name, strings.TrimSpace(unitName)) {
			continue
		}
		number.Mul(number, big.NewRat(unit.bytes, 1))
		whole := new(big.Int).Quo(number.Num(), number.Denom())
		switch {
		case !whole.IsInt64():
			return 0, errors.New("the size is too large")
		case whole.Sign() == 0 && number.Sign() != 0:
			return 0, errors.New("the size is less than a byte")
		}
		return whole.Int64(), nil
	}
	return 0, errors.New("expected a size such as 4096, 64KiB or 1GiB")
}

// Format writes bytes in the largest unit that divides it.
func Format(bytes int64) string {
	for _, unit := range units {
		if bytes >= unit.bytes && bytes%unit.bytes == 0 {
			return strconv.FormatInt(bytes/unit.bytes, 10) + unit.name
		}
	}
	return strconv.FormatInt(bytes, 10)
}
