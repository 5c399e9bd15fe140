package ir

// Simplify rewrites a pure instruction as far as its own operands allow: it computes constants, applies
// identities such as x+0 and x-x, and puts a constant second.
func (p *Program) Simplify(in *Instr) {
	if in.Op == Move {
		return
	}
	if in.Op.Compares() {
		p.simplifyComparison(in)
		return
	}
	if in.Op.IsCommutative() && !in.A.IsRegister() {
		in.A, in.B = in.B, in.A
	}
	a, aIsConst := p.ConstValue(in.A)
	b, bIsConst := p.ConstValue(in.B)
	switch op := in.Op; {
	case aIsConst && bIsConst:
		in.BecomeMove(p.Const(in.Eval(a, b)))
	case op == Sub && in.A == in.B:
		in.BecomeMove(p.Const(0))
	case op == Wrap && in.Type == I64:
		in.BecomeMove(in.A)
	case !bIsConst:
	case b == 0 && (op == Add || op == Sub || op == Shift), b == 1 && (op == Mul || op == Div), b == -1 && op == And:
		in.BecomeMove(in.A)
	case b == 0 && (op == Mul || op == And):
		in.BecomeMove(p.Const(0))
	case op == Sub:
		in.Op, in.B = Add, p.Const(-b)
	}
}

func (p *Program) simplifyComparison(in *Instr) {
	if !in.A.IsRegister() && in.B.IsRegister() {
		in.A, in.Cond, in.B = in.B, in.Cond.Mirrored(), in.A
	}
	holds, isKnown := p.Outcome(in.A, in.Cond, in.B)
	switch {
	case isKnown:
		p.Decide(in, holds)
	case in.Op == Select && in.C == in.D:
		in.BecomeMove(in.C)
	}
}

// Decide turns a [Compare] or [Select] into a copy of what it gives for that outcome of its test.
func (p *Program) Decide(in *Instr, holds bool) {
	switch {
	case in.Op == Select && holds:
		in.BecomeMove(in.C)
	case in.Op == Select:
		in.BecomeMove(in.D)
	case holds:
		in.BecomeMove(p.Const(1))
	default:
		in.BecomeMove(p.Const(0))
	}
}

// Outcome returns whether a cond b holds, if the operands alone tell.
func (p *Program) Outcome(a Operand, cond Cond, b Operand) (holds, isKnown bool) {
	if a == b && !cond.TestsBits() {
		return cond.Holds(0, 0), true
	}
	x, aIsConst := p.ConstValue(a)
	y, bIsConst := p.ConstValue(b)
	return cond.Holds(x, y), aIsConst && bIsConst
}
