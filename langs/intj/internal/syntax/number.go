package syntax

import (
	"math"
	"strconv"
	"strings"
)

// exactDigits is how many decimal digits a float64 always holds exactly.
const exactDigits = 15

var powersOfTen = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// ScanNumber returns the number with which text starts, and its length, which is 0 if there is none.
func ScanNumber(text string, allowOctal bool) (number float64, length int) {
	if text != "" && '1' <= text[0] && text[0] <= '9' {
		return scanDecimal(text)
	}
	rest, sign := text, 1.0
	if rest != "" && (rest[0] == '-' || rest[0] == '+') {
		rest = rest[1:]
		if text[0] == '-' {
			sign = -1
		}
	}
	switch {
	case len(rest) > 2 && rest[0] == '0' && (rest[1] == 'x' || rest[1] == 'X'):
		number, length = scanPowerOfTwo(rest, 4)
	case len(rest) > 2 && rest[0] == '0' && (rest[1] == 'o' || rest[1] == 'O') && allowOctal:
		number, length = scanPowerOfTwo(rest, 3)
	case strings.HasPrefix(rest, "Infinity"):
		number, length = math.Inf(1), len("Infinity")
	case strings.HasPrefix(rest, "NaN"):
		number, length = math.NaN(), len("NaN")
	default:
		number, length = scanDecimal(rest)
	}
	if length == 0 {
		return 0, 0
	}
	return sign * number, len(text) - len(rest) + length
}

// scanPowerOfTwo reads digits of so many bits after a prefix such as 0x.
func scanPowerOfTwo(text string, bits int) (float64, int) {
	var mantissa uint64
	length, exponent := 2, 0
	for ; length < len(text); length++ {
		digit, err := strconv.ParseUint(text[length:length+1], 1<<bits, 8)
		if err != nil {
			break
		}
		if mantissa>>(64-bits) == 0 {
			mantissa = mantissa<<bits | digit
		} else {
			// Of the digits that no longer fit, the rounding needs to know only that one was not zero.
			mantissa, exponent = mantissa|min(digit, 1), exponent+bits
		}
	}
	if length == 2 {
		return 0, 0
	}
	return math.Ldexp(float64(mantissa), exponent), length
}

func scanDecimal(text string) (float64, int) {
	mantissa, length := scanDigits(text, 0, 0)
	if length > 1 && text[0] == '0' {
		return 0, 0
	}
	whole, decimals := length, 0
	if length < len(text) && text[length] == '.' {
		mantissa, length = scanDigits(text, length+1, mantissa)
		decimals = length - whole - 1
	}
	if whole+decimals == 0 {
		return 0, 0
	}
	end := exponentEnd(text, length)
	if end == length && whole+decimals <= exactDigits {
		return float64(mantissa) / powersOfTen[decimals], length // Both are exact, so the quotient is rounded once.
	}
	number, _ := strconv.ParseFloat(text[:end], 64) // Beyond the range it gives Infinity, as JavaScript does.
	return number, end
}

func scanDigits(text string, at int, mantissa int64) (int64, int) {
	for ; at < len(text) && isDigit(rune(text[at])); at++ {
		mantissa = mantissa*10 + int64(text[at]-'0')
	}
	return mantissa, at
}

// exponentEnd returns where the exponent that starts at an offset ends, and that offset if none does.
func exponentEnd(text string, start int) int {
	digits := start + 1
	if digits >= len(text) || text[start] != 'e' && text[start] != 'E' {
		return start
	}
	if text[digits] == '+' || text[digits] == '-' {
		digits++
	}
	if _, end := scanDigits(text, digits, 0); end > digits {
		return end
	}
	return start
}

// MaxNumberBytes is more than [AppendNumber] ever writes.
const MaxNumberBytes = 32

// AppendNumber writes a number as JavaScript does.
func AppendNumber(text []byte, number float64) []byte {
	switch size := math.Abs(number); {
	case size < 1<<53 && number == math.Trunc(number):
		return strconv.AppendInt(text, int64(number), 10)
	case math.IsInf(number, 1):
		return append(text, "Infinity"...)
	case math.IsInf(number, -1):
		return append(text, "-Infinity"...)
	case 1e-6 <= size && size < 1e21, math.IsNaN(number):
		return strconv.AppendFloat(text, number, 'f', -1, 64)
	}
	text = strconv.AppendFloat(text, number, 'e', -1, 64)
	if n := len(text); text[n-4] == 'e' && text[n-2] == '0' {
		text = append(text[:n-2], text[n-1]) // Go pads the exponent to two digits.
	}
	return text
}
