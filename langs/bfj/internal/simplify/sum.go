package simplify

import (
	"math"
	"slices"
)

// maxTerms bounds a sum. Longer ones would have each cell compute anew what another already holds.
const maxTerms = 4

// NoCell is the Times of a term that is no product.
const NoCell = math.MinInt32

// Term is Factor times a cell, or times the product of two.
type Term struct {
	Factor      uint32
	Cell, Times int32
}

// Sum is a polynomial in the cells: a constant and some terms. Its arithmetic wraps as the cells do.
type Sum struct {
	Constant uint32
	count    int8
	terms    [maxTerms]Term
}

func cellValue(cell int32) Sum {
	return Sum{count: 1, terms: [maxTerms]Term{{Factor: 1, Cell: cell, Times: NoCell}}}
}

// Terms returns the terms, none of whose factors is zero.
func (s *Sum) Terms() []Term { return s.terms[:s.count] }

// IsConstant reports whether the sum has no terms.
func (s *Sum) IsConstant() bool { return s.count == 0 }

// Is reports whether the sum is that constant.
func (s *Sum) Is(constant uint32) bool { return s.count == 0 && s.Constant == constant }

func (s *Sum) reads(cell int32) bool {
	for _, term := range s.Terms() {
		if term.Cell == cell || term.Times == cell {
			return true
		}
	}
	return false
}

// hasTermsOf reports whether two sums differ by a constant at most.
func (s *Sum) hasTermsOf(other *Sum) bool {
	for _, term := range s.Terms() {
		if !slices.Contains(other.Terms(), term) {
			return false
		}
	}
	return s.count == other.count
}

func (s *Sum) equals(other *Sum) bool { return s.Constant == other.Constant && s.hasTermsOf(other) }

func (s *Sum) isCell(cell int32) bool {
	return s.Constant == 0 && s.count == 1 && s.terms[0] == Term{Factor: 1, Cell: cell, Times: NoCell}
}

// Without returns the rest of the sum, and whether it has a term that is just the cell.
func (s *Sum) Without(cell int32) (rest Sum, found bool) {
	rest.Constant = s.Constant
	for _, term := range s.Terms() {
		if term == (Term{Factor: 1, Cell: cell, Times: NoCell}) {
			found = true
			continue
		}
		rest.terms[rest.count] = term
		rest.count++
	}
	return rest, found
}

// minusOne is -1 at any width.
const minusOne = math.MaxUint32

// scaled returns factor times x.
func (m Memory) scaled(x *Sum, factor uint32) (product Sum) {
	m.addMultiple(&product, factor, x) // It has no more terms than x.
	return product
}

// The functions below add to a sum. They report false, and leave it unusable, if the result would have
// too many terms or a product of three cells.

func (m Memory) addTerm(s *Sum, added Term) bool {
	for i, term := range s.Terms() {
		if term.Cell == added.Cell && term.Times == added.Times {
			s.terms[i].Factor = m.Wrap(term.Factor + added.Factor)
			if s.terms[i].Factor == 0 {
				s.count--
				s.terms[i] = s.terms[s.count]
			}
			return true
		}
	}
	added.Factor = m.Wrap(added.Factor)
	if added.Factor == 0 {
		return true
	}
	if s.count == maxTerms {
		return false
	}
	s.terms[s.count] = added
	s.count++
	return true
}

// addMultiple adds factor times x.
func (m Memory) addMultiple(s *Sum, factor uint32, x *Sum) bool {
	s.Constant = m.Wrap(s.Constant + factor*x.Constant)
	fits := true
	for _, term := range x.Terms() {
		term.Factor *= factor
		fits = fits && m.addTerm(s, term)
	}
	return fits
}

// addProduct adds factor times x times y.
func (m Memory) addProduct(s *Sum, factor uint32, x, y *Sum) bool {
	fits := m.addMultiple(s, factor*x.Constant, y)
	for _, left := range x.Terms() {
		fits = fits && m.addTerm(s, Term{Factor: factor * left.Factor * y.Constant, Cell: left.Cell, Times: left.Times})
		for _, right := range y.Terms() {
			product := Term{Factor: factor * left.Factor * right.Factor, Cell: min(left.Cell, right.Cell), Times: max(left.Cell, right.Cell)}
			fits = fits && left.Times == NoCell && right.Times == NoCell && m.addTerm(s, product)
		}
	}
	return fits
}

// substitute returns a sum with each cell replaced by its value.
func (m Memory) substitute(s *Sum, valueOf func(cell int32) Sum) (result Sum, fits bool) {
	result.Constant, fits = s.Constant, true
	for _, term := range s.Terms() {
		if x := valueOf(term.Cell); term.Times == NoCell {
			fits = fits && m.addMultiple(&result, term.Factor, &x)
		} else {
			y := valueOf(term.Times)
			fits = fits && m.addProduct(&result, term.Factor, &x, &y)
		}
	}
	return result, fits
}

// inverse returns the number that gives 1 when multiplied by an odd one. Each of Newton's steps doubles
// the bits that are right, and the number itself has three.
func inverse(odd uint32) uint32 {
	result := odd
	for range 4 {
		result *= 2 - odd*result
	}
	return result
}
