package snk

import (
	"fmt"
	"math"
)

// maxItems keeps every count exact in a float64.
const maxItems = 1 << 53

// Solver is a curve prepared for one pair of bounds and one goal. Make one
// with [Prepare]. It is safe for concurrent use if its curve is.
type Solver struct {
	f      frame
	lo, hi float64
	d0     float64
	rise   float64 // the slope of the line from 0 to d₀
	noise  float64 // rounding error, per item, of the map to [0,1]
}

// Prepare maps [min, max] to [0,1] and finds the tangent point d₀. It
// evaluates the curve only inside the bounds, and trusts its shape: see [Check].
func Prepare(curve Curve, min, max float64, goal Goal) (Solver, error) {
	f, err := newFrame(curve, min, max, goal)
	if err != nil {
		return Solver{}, err
	}
	// An error in d₀ enters the optimum squared, so it need not be found to the last digit.
	s := Solver{f: f, lo: min, hi: max}
	s.d0, s.rise = f.tangent(1e-5)
	s.rise += 1e-6 * math.Abs(s.rise) // Solve needs it to err upward
	if min < max {
		s.noise = 0x1p-51 * (math.Abs(min) + math.Abs(max)) / (max - min)
	}
	return s, nil
}

// ToUnit maps a point of [min, max] to [0,1]. The map runs backwards, taking
// max to 0, when that is what makes the objective convex first: for a falling
// probit, say, or for the minimum of a rising one.
func (s *Solver) ToUnit(r float64) float64 { return s.f.toUnit(r) }

// FromUnit is the inverse of ToUnit.
func (s *Solver) FromUnit(x float64) float64 { return s.f.fromUnit(x) }

// Center returns c, the curve's centre on the unit scale. It may lie outside [0,1].
func (s *Solver) Center() float64 { return s.f.c }

// D0 returns d₀ on the unit scale, held to [0,1]: 0 if the objective is concave
// throughout, and 1 if the tangent point lies beyond the far bound.
func (s *Solver) D0() float64 { return s.d0 }

// Solve returns an optimum for n items with the given mean, in constant time
// and without allocating.
func (s *Solver) Solve(n int, mean float64) (Result, error) {
	m, err := s.mass(n, mean)
	if err != nil {
		return Result{}, err
	}
	if n == 1 || m >= s.d0*float64(n) {
		return s.even(n, mean), nil
	}
	best, winner := split{value: math.Inf(-1)}, AMinus
	if p, ok := s.shared(n, math.Ceil(m/s.d0), m); ok {
		best, winner = p, C2Minus
	}
	if p, ok := s.shared(n, math.Floor(m/s.d0), m); ok && p.value > best.value {
		best, winner = p, C2Plus
	}
	// The curve lies under its tangent line, which often rules A− out unevaluated.
	full := math.Floor(m)
	if !(s.split(n, int(full), 0, 0).value+(m-full)*s.rise < best.value-1e-12*math.Abs(best.value)) {
		if p := s.packed(n, m); p.value >= best.value {
			best, winner = p, AMinus
		}
	}
	return s.result(n, mean, best, winner), nil
}

// mass checks a problem and returns M, the sum of the items on the unit scale.
func (s *Solver) mass(n int, mean float64) (float64, error) {
	if n < 1 || int64(n) > maxItems || !(mean >= s.lo && mean <= s.hi) {
		return 0, s.refuse(n, mean)
	}
	m := float64(n) * s.f.toUnit(mean)
	// Left alone, a whole M that rounding moved would split off a spurious level.
	if whole := math.Floor(m + 0.5); math.Abs(m-whole) <= float64(n)*s.noise {
		m = min(whole, float64(n))
	}
	return m, nil
}

func (s *Solver) refuse(n int, mean float64) error {
	if n < 1 || int64(n) > maxItems {
		return fmt.Errorf("the number of items must be from 1 to 2^53, not %d", n)
	}
	return meanError(mean, s.lo, s.hi)
}

func meanError(mean, lo, hi float64) error {
	switch {
	case !finite(mean):
		return fmt.Errorf("the mean must be finite, not %v", mean)
	case mean < lo:
		return fmt.Errorf("%w: mean %v is below min %v", ErrInfeasible, mean, lo)
	}
	return fmt.Errorf("%w: mean %v is above max %v", ErrInfeasible, mean, hi)
}

// Candidate is one of the solutions that Solve chooses among. When it is not
// Feasible, only its Case is set.
type Candidate struct {
	Result
	Feasible bool
}

// Candidates returns what Solve compares: C1 alone if M ≥ d₀n or n = 1, and otherwise
// A−, C2− and C2+.
func (s *Solver) Candidates(n int, mean float64) ([]Candidate, error) {
	m, err := s.mass(n, mean)
	if err != nil {
		return nil, err
	}
	if n == 1 || m >= s.d0*float64(n) {
		return []Candidate{{s.even(n, mean), true}}, nil
	}
	shared := func(k float64, c Case) Candidate {
		if p, ok := s.shared(n, k, m); ok {
			return Candidate{s.result(n, mean, p, c), true}
		}
		return Candidate{Result: Result{Case: c}}
	}
	return []Candidate{
		{s.result(n, mean, s.packed(n, m), AMinus), true},
		shared(math.Ceil(m/s.d0), C2Minus),
		shared(math.Floor(m/s.d0), C2Plus),
	}, nil
}

// even gives every item the mean.
func (s *Solver) even(n int, mean float64) Result {
	return Result{Value: float64(n) * s.f.curve.Value(mean), Case: C1, levels: [3]Level{{mean, n}}}
}

// packed fills items to 1 until the mass runs out.
func (s *Solver) packed(n int, m float64) split {
	full := math.Floor(m)
	if full == m {
		return s.split(n, int(full), 0, 0)
	}
	return s.split(n, int(full), 1, m-full)
}

// shared divides the mass among k items, if they exist and can hold it.
func (s *Solver) shared(n int, k, m float64) (split, bool) {
	if k < 1 || k > float64(n) || m > k {
		return split{}, false
	}
	return s.split(n, 0, int(k), m/k), true
}
