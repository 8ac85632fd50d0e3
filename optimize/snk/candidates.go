package snk

import "math"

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
