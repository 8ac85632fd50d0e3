package snk

// Enumerate solves the problem in O(n²) time by trying every number of items
// at each bound. It makes no use of d₀, so it is a check on Solve.
func (s *Solver) Enumerate(n int, mean float64) (Result, error) {
	return s.bestOf(n, mean, func(try func(k1, ky int)) {
		for k1 := range n {
			for ky := 1; k1+ky <= n; ky++ {
				try(k1, ky)
			}
		}
	})
}

// Scan solves the problem in O(n) time, also without d₀. It rests on the fact
// that an optimum which uses both bounds leaves at most one item between them.
func (s *Solver) Scan(n int, mean float64) (Result, error) {
	return s.bestOf(n, mean, func(try func(k1, ky int)) {
		for ky := 1; ky <= n; ky++ {
			try(0, ky)
			try(n-ky, ky)
		}
	})
}

// bestOf returns the best of the packed solution and those that visit offers.
func (s *Solver) bestOf(n int, mean float64, visit func(try func(k1, ky int))) (Result, error) {
	m, err := s.mass(n, mean)
	if err != nil {
		return Result{}, err
	}
	best := s.packed(n, m)
	visit(func(k1, ky int) {
		if y := (m - float64(k1)) / float64(ky); y >= 0 && y <= 1 {
			if p := s.split(n, k1, ky, y); p.value > best.value {
				best = p
			}
		}
	})
	return s.result(n, mean, best, Trine), nil
}
