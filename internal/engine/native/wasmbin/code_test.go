package wasmbin

import (
	"bytes"
	"math"
	"testing"
)

func TestSignedNumbersTakeAsFewBytesAsKeepTheirSign(t *testing.T) {
	for value, want := range map[int64]string{
		0: "\x00", 63: "\x3f", 64: "\xc0\x00", -1: "\x7f", -64: "\x40", -65: "\xbf\x7f",
		math.MinInt64: "\x80\x80\x80\x80\x80\x80\x80\x80\x80\x7f",
	} {
		if got := appendSigned(nil, value); string(got) != want {
			t.Errorf("%d: got % x, want % x", value, got, want)
		}
	}
}

// A browser skips a hint that is out of place, so no run would tell.
func TestHintsPointAtTheirBranches(t *testing.T) {
	var prologue, body Code
	prologue.Get(0)
	body.If(Unlikely)
	loop := body.Loop(body.NewLabel())
	body.Get(0)
	body.BrIf(loop, Likely)
	body.End()
	body.End()
	var m Module
	m.AddFunction(0, nil, &Code{})
	m.AddFunction(0, []Type{I64}, &prologue, &body)

	// An offset counts from the declaration of the locals.
	const function, ifOffset, brIfOffset = "\x01\x01\x7e" + "\x20\x00" + "\x04\x40\x03\x40\x20\x00\x0d\x00\x0b\x0b\x0b", "\x05", "\x0b"
	const hints = "branch_hint" + "\x01" + "\x01\x02" + ifOffset + "\x01\x00" + brIfOffset + "\x01\x01"
	if got := m.Finish(); !bytes.HasSuffix(got, []byte(function)) || !bytes.Contains(got, []byte(hints)) {
		t.Errorf("got % x", got)
	}
}
