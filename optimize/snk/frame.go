package snk

import (
	"errors"
	"fmt"
	"math"
)

// Goal says whether the sum is maximised or minimised.
type Goal int

// The zero Goal is Maximize.
const (
	Maximize Goal = iota
	Minimize
)

// ErrInfeasible is wrapped by every error that says the constraints have no solution.
var ErrInfeasible = errors.New("infeasible")

// frame views a curve as the paper needs it: to be maximised on [0,1], convex
// below c and concave above. Minimising negates the curve, and a curve that is
// then concave first is read from right to left.
type frame struct {
	curve    Curve
	from, to float64 // the points that 0 and 1 stand for
	sign     float64 // +1 to maximise, −1 to minimise
	c        float64 // the centre, which may lie outside [0,1]
	f0, f1   float64 // value(0) and value(1)
}

func newFrame(curve Curve, lo, hi float64, goal Goal) (frame, error) {
	if !finite(hi - lo) {
		return frame{}, fmt.Errorf("min and max must be finite, not %v and %v", lo, hi)
	}
	if lo > hi {
		return frame{}, fmt.Errorf("%w: min %v is above max %v", ErrInfeasible, lo, hi)
	}
	f := frame{curve: curve, from: lo, to: hi, sign: 1}
	if goal == Minimize {
		f.sign = -1
	}
	f.f0, f.f1 = f.sign*curve.Value(lo), f.sign*curve.Value(hi)

	// A curve that is convex first is steeper near its centre than far from it.
	c := curve.Center()
	near, far := clamp(c, lo, hi), lo
	if c-lo < hi-c {
		far = hi
	}
	bend := f.sign * (curve.Slope(near) - curve.Slope(far))
	if !finite(f.f0) || !finite(f.f1) || math.IsNaN(bend) || math.IsNaN(c) {
		return frame{}, fmt.Errorf("the curve's value, slope and centre must be finite on [%v, %v]", lo, hi)
	}
	if bend < 0 || bend == 0 && f.f1 < f.f0 {
		f.from, f.to, f.f0, f.f1 = hi, lo, f.f1, f.f0
	}
	f.c = f.toUnit(c)
	return f, nil
}

func (f *frame) toUnit(r float64) float64 {
	if f.from == f.to {
		return 0
	}
	return (r-f.from)/(f.to-f.from) + 0 // adding zero turns −0 into 0
}

// fromUnit never leaves the bounds, whatever rounding does.
func (f *frame) fromUnit(x float64) float64 {
	r := f.from + x*(f.to-f.from)
	if x >= 1 || (r > f.to) == (f.to > f.from) {
		return f.to
	}
	return r
}

func (f *frame) value(x float64) float64 { return f.sign * f.curve.Value(f.fromUnit(x)) }

func (f *frame) slope(x float64) float64 {
	return f.sign * (f.to - f.from) * f.curve.Slope(f.fromUnit(x))
}

// turned rotates the frame by half a turn, which exchanges the roles of 0 and 1.
func (f *frame) turned() frame {
	return frame{curve: f.curve, from: f.to, to: f.from, sign: -f.sign, c: 1 - f.c, f0: -f.f1, f1: -f.f0}
}

func clamp(x, lo, hi float64) float64 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}
