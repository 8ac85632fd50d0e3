package snk

// Case names the shape of a solution, as the paper does. "The bounds" are the
// points that [Solver.FromUnit] gives for 0 and 1.
type Case string

// The cases. Solve returns AMinus, C1, C2Minus or C2Plus; the table of
// [Solver.KKT] has A, C1, C2 and C3.
const (
	A       Case = "A"     // every item on a bound, in fractional numbers
	AMinus  Case = "A-"    // ⌊M⌋ items at 1, one at the remainder, the rest at 0
	C1      Case = "C1"    // every item at the mean
	C2      Case = "C2"    // M/d₀ items at d₀, the rest at 0
	C2Minus Case = "C2-"   // ⌈M/d₀⌉ items share M, the rest are at 0
	C2Plus  Case = "C2+"   // ⌊M/d₀⌋ items share M, the rest are at 0
	C3      Case = "C3"    // (n − M)/(1 − d₁) items at d₁, the rest at 1
	Trine   Case = "trine" // three levels, found by Enumerate or Scan
)

// Level is a number of items that take the same value X, in the caller's units.
type Level struct {
	X     float64
	Count int
}

// Result is a solution: at most three levels, however many items there are.
// Optimal solutions need not be unique, but their Value is.
type Result struct {
	Value float64 // Σ f(xᵢ)
	Case  Case

	levels [3]Level // ascending; some may be empty or coincide
}

// Levels returns the distinct values that items take, in ascending order. It
// allocates only if the slice outlives the caller.
func (r Result) Levels() []Level {
	return r.appendLevels(make([]Level, 0, len(r.levels)))
}

func (r *Result) appendLevels(out []Level) []Level {
	for _, l := range r.levels {
		switch last := len(out) - 1; {
		case l.Count == 0:
		case last >= 0 && out[last].X == l.X:
			out[last].Count += l.Count
		default:
			out = append(out, l)
		}
	}
	return out
}

// split puts k1 items at 1, ky at y and the rest at 0. Its value is in the
// frame's sign, so more is always better.
type split struct {
	k1, ky int
	y      float64
	value  float64
}

func (s *Solver) split(n, k1, ky int, y float64) split {
	value := float64(n-k1-ky)*s.f.f0 + float64(k1)*s.f.f1
	if ky > 0 {
		value += float64(ky) * s.f.value(y)
	}
	return split{k1, ky, y, value}
}

func (s *Solver) result(n int, mean float64, p split, c Case) Result {
	y := mean
	if p.ky != n {
		y = s.f.fromUnit(p.y)
	}
	low, high := Level{s.f.from, n - p.k1 - p.ky}, Level{s.f.to, p.k1}
	if low.X > high.X {
		low, high = high, low
	}
	return Result{Value: s.f.sign * p.value, Case: c, levels: [3]Level{low, {y, p.ky}, high}}
}
