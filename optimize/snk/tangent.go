package snk

import "math"

// Tangent returns d_r: the point across the centre from r at which the curve's
// tangent passes through (r, f(r)). It lies between c and 2c − r, and the curve
// must be defined from r to 2c − r. For r = c it is c.
func Tangent(curve Curve, r float64) (float64, error) {
	mirror := 2*curve.Center() - r
	f, err := newFrame(curve, min(r, mirror), max(r, mirror), Maximize)
	if err != nil {
		return 0, err
	}
	if f.from != r {
		f = f.turned()
	}
	d, _ := f.tangent(1e-9)
	return f.fromUnit(d), nil
}

// tangent returns d₀, the root in (c, 2c) of g(x) = f(x) − x·f′(x) − f(0), held
// to [0,1]. It never evaluates the curve outside [0,1]. It ends with a Newton
// step no larger than tolerance·(d₀ − c), so its error is far smaller than that.
// rise is the slope of the line from 0 to d₀, or +Inf if that is not known.
func (f *frame) tangent(tolerance float64) (d0, rise float64) {
	if f.c <= 0 {
		return 0, math.Inf(1)
	}
	lo, hi := f.c, min(2*f.c, 1)
	if f.c >= 1 || 2*f.c > 1 && f.f1-f.slope(1)-f.f0 <= 0 {
		return 1, f.f1 - f.f0
	}

	// A cubic has its root at 1.5c; a steep curve has it about one rise past c.
	// Start from a soft minimum of the two.
	x0, v0, s0 := f.c, f.value(f.c), f.slope(f.c)
	ratio := f.c / 2 * s0 / (v0 - f.f0)
	x := f.c + f.c/2/math.Sqrt(math.Sqrt(1+ratio*ratio*ratio*ratio))

	// Newton's method inside a bracket. g′ = −x·f″, and f″ comes from the cubic
	// through the last two points, so a Curve need not supply it.
	const maxSteps = 200
	for step := range maxSteps {
		if !(x > lo && x < hi) || step > 8 && step%2 == 0 {
			x = lo + (hi-lo)/2
			if x <= lo || x >= hi {
				break
			}
		}
		v, s := f.value(x), f.slope(x)
		g := v - x*s - f.f0
		if g < 0 {
			lo = x
		} else {
			hi = x
		}
		h := x - x0
		bend := (6*(v0-v)/h + 2*s0 + 4*s) / h
		if math.Abs(h) < 1e-4*(x-f.c) { // the difference of values is mostly noise
			bend = (s - s0) / h
		}
		move := g / (x * bend)
		if math.Abs(move) <= tolerance*(x-f.c) && math.Abs(h) <= (x-f.c)/4 { // from afar, bend may be wildly high
			return clamp(x+move, lo, hi), (v - f.f0) / x
		}
		x0, v0, s0, x = x, v, s, x+move
	}
	return hi, math.Inf(1)
}
