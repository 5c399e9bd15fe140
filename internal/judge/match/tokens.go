package match

import (
	"math"
	"strconv"
	"strings"
)

// maxNumberBytes bounds a token that is read as a number. The longest float64, written out in full, has a quarter of that.
const maxNumberBytes = 4 << 10

func (c comparison) tokens() *Mismatch {
	for {
		c.skipIdentical(isSpace)
		c.answer.skip(isSpace)
		c.output.skip(isSpace)
		mismatch := c.here()
		if c.answer.peek() == end || c.output.peek() == end {
			return c.unlessAtEnd(mismatch)
		}
		if !c.sameToken() {
			return mismatch
		}
		c.answer.skip(isInToken)
		c.output.skip(isInToken)
	}
}

// sameToken compares the tokens that come next, and may pass a part of each.
func (c comparison) sameToken() bool {
	if c.Tolerance != nil {
		if want, isNumber := c.answer.number(); isNumber {
			got, isNumber := c.output.number()
			off := math.Abs(got - want)
			return isNumber && (off <= *c.Tolerance || off <= *c.Tolerance*math.Abs(want))
		}
	}
	c.skipCommon(isInsignificant)
	return c.answer.endsToken() && c.output.endsToken()
}

func (c *cursor) endsToken() bool { return c.peek() == end || isInsignificant(byte(c.peek())) }

// number reads the next token as C's strtod would, without passing it. Neither NaN nor an infinity is a number.
func (c *cursor) number() (float64, bool) {
	ahead := c.window(maxNumberBytes + 1)
	length := prefixLength(ahead, func(b byte) bool { return !isInsignificant(b) })
	text := string(ahead[:min(length, maxNumberBytes)])
	if strings.ContainsAny(text, "xX") && !strings.ContainsAny(text, "pP") {
		text += "p0" // Go wants an exponent of a hexadecimal number.
	}
	value, err := strconv.ParseFloat(text, 64)
	isFinite := !math.IsNaN(value) && !math.IsInf(value, 0)
	return value, err == nil && isFinite && length <= maxNumberBytes && !strings.Contains(text, "_")
}

// isSpace is C's isspace.
func isSpace(b byte) bool   { return b == ' ' || '\t' <= b && b <= '\r' }
func isInToken(b byte) bool { return !isSpace(b) }

// isInsignificant reports whether a byte ends the part of a token that is compared. Kattis's validator compares
// C strings, so it overlooks a NUL and the rest of its token.
func isInsignificant(b byte) bool { return b == 0 || isSpace(b) }
