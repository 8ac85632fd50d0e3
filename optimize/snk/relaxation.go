package snk

// Point is a solution of the continuous relaxation, in which the numbers of
// items may be fractional: K0 items at 0, K1 at 1 and Ky at Y, on the unit
// scale. When it is not Feasible, only its Case is set.
type Point struct {
	Case       Case
	Feasible   bool
	K0, K1, Ky float64
	Y          float64
	Value      float64 // K0·f(0) + K1·f(1) + Ky·f(Y)
}

// KKT returns the relaxation's Karush–Kuhn–Tucker points A, C1, C2 and C3, in
// that order, with d₀ and d₁ held to [0,1]. (The paper's case B, with all three
// counts positive, has no such point.)
func (s *Solver) KKT(n int, mean float64) ([4]Point, error) {
	m, err := s.mass(n, mean)
	if err != nil {
		return [4]Point{}, err
	}
	count := float64(n)
	point := func(c Case, k1, ky, y float64) Point {
		k0 := max(count-k1-ky, 0)
		return Point{c, true, k0, k1, ky, y, s.f.sign * (k0*s.f.f0 + k1*s.f.f1 + ky*s.f.value(y))}
	}
	table := [4]Point{point(A, m, 0, 0), point(C1, 0, count, m/count), {Case: C2}, {Case: C3}}
	if s.d0 > 0 && m <= s.d0*count {
		table[2] = point(C2, 0, m/s.d0, s.d0)
	}
	turned := s.f.turned()
	mirrored, _ := turned.tangent(1e-9)
	if d1 := 1 - mirrored; d1 < 1 && m >= d1*count {
		ky := min((count-m)/(1-d1), count)
		table[3] = point(C3, count-ky, ky, d1)
	}
	return table, nil
}

// Relax returns the optimum of the continuous relaxation: C2 where that is
// feasible, and otherwise C1. No integer solution is better.
func (s *Solver) Relax(n int, mean float64) (Point, error) {
	table, err := s.KKT(n, mean)
	if table[2].Feasible {
		return table[2], err
	}
	return table[1], err
}
