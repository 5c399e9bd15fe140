package judge

import (
	"cmp"
	"os"
	"strings"
)

// compareNaturally orders paths as a person would: a run of digits by its value, so that 2 comes before 10, and
// all that is in one folder together.
func compareNaturally(a, b string) int {
	for a != "" && b != "" {
		order, lengthA, lengthB := cmp.Compare(rank(a[0]), rank(b[0])), 1, 1
		if digitsA, digitsB := leadingDigits(a), leadingDigits(b); digitsA != "" && digitsB != "" {
			order, lengthA, lengthB = compareNumbers(digitsA, digitsB), len(digitsA), len(digitsB)
		}
		if order != 0 {
			return order
		}
		a, b = a[lengthA:], b[lengthB:]
	}
	return cmp.Compare(len(a), len(b))
}

// rank puts the end of a folder's name before any way that the name could go on.
func rank(b byte) int {
	if os.IsPathSeparator(b) {
		return -1
	}
	return int(b)
}

func leadingDigits(text string) string {
	return text[:len(text)-len(strings.TrimLeft(text, "0123456789"))]
}

// compareNumbers compares decimal numbers of any length.
func compareNumbers(a, b string) int {
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}
