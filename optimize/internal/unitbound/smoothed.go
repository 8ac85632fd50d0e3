package unitbound

import (
	"context"
	"math"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
)

const (
	// mostShared keeps θ and μ within what a checker can trust, where a cell
	// that no unit can reach would let them run away.
	mostShared = 1e3
	// mostLambda is the price, in seats, at which one cut edge pays for any district.
	mostLambda = 1
	// A cell this many temperatures below a unit's best has no weight to speak of.
	negligible = 14
	// firstPrice is a first guess at λC for each seat.
	firstPrice = 0.025
	// sharedStride makes the bound about as curved in θ and μ as in an edge's values.
	sharedStride = 0.04
)

// smoothed is the bound on a grid of cells, with each unit's maximum softened
// into a log-sum-exp. Counts are in ideal districts, and scores rise from 0 to 1.
//
// Its variables are θ, then μ and any η at each point of the grid, and then λ·y by edge
// and knot. The first kinds bear on every unit, and so are divided by scale.
type smoothed struct {
	*Problem
	Borders
	effort
	goal       Goal
	cuts       []float64
	base, rise float64

	units    []Unit
	unitSize float64 // the mean population
	grid     []point
	knots    int
	shared   int // the number of variables before the edges'
	scale    float64

	heat, lambda float64
	// excess is the ratio of edges cut to edges allowed when λ last moved, and
	// eagerness the power of it by which λ moves.
	excess, eagerness float64

	// weight is by unit and knot: the slope of the bound in the unit's Σ±λ·y.
	weight []float64
	// ends has each unit's edges, as twice the edge's place, plus 1 if it is the second end.
	ends  [][]int32
	decay *decay
	parts []part // by chunk of units
}

// point is one cell of the grid.
type point struct {
	t, height float64
	knot      int     // the knot at or below it
	toward    float64 // how far it lies toward the next
	perPerson float64 // 1/L or 1/U
	touch     Tangent
	plane
}

// part is what one chunk of units adds to the value and to the shared gradient.
type part struct {
	value    float64
	gradient []float64
}

func newSmoothed(p *Problem, goal Goal, start Proof, limit Borders, e effort) *smoothed {
	s := &smoothed{Problem: p, Borders: limit, effort: e, goal: goal, cuts: start.Cuts}
	s.base, s.rise = goal.span()
	last := len(start.Mu) - 1
	for k := 0; k < last+e.gridStep; k += e.gridStep {
		cell := min(k, last)
		s.grid = append(s.grid, point{
			t: s.cuts[cell], height: (goal.at(s.cuts[cell+1]) - s.base) / s.rise,
			knot: cell / e.knotStep, toward: float64(cell%e.knotStep) / float64(e.knotStep),
		})
	}
	s.knots = (last+e.knotStep-1)/e.knotStep + 1
	s.shared = 1 + goal.prices()*len(s.grid)

	s.units = lists.Map(p.unitsFor(limit), p.scaled)
	n := len(s.units)
	s.ends, s.decay = make([][]int32, n), newDecay()
	for e, edge := range limit.Edges {
		for end, unit := range edge {
			s.ends[unit] = append(s.ends[unit], int32(2*e+end))
		}
	}
	s.unitSize = p.seats / float64(n)
	s.scale = 1 / (sharedStride * s.unitSize * math.Sqrt(float64(n)))
	s.lambda = min(firstPrice*p.seats/float64(max(limit.CutEdges, 1)), mostLambda)
	s.excess, s.eagerness = 1, 0.8
	s.weight = make([]float64, n*(s.knots+1))
	s.parts = make([]part, chunksOf(n))
	for c := range s.parts {
		s.parts[c].gradient = make([]float64, s.shared)
	}
	return s
}

// start returns the variables of a proof that makes no use of edges.
func (s *smoothed) start(proof Proof) []float64 {
	x := make([]float64, s.shared+len(s.Edges)*s.knots)
	x[0] = (proof.Theta - s.base) / s.rise / s.scale
	for i := range s.shared - 1 {
		price, g := [][]float64{proof.Mu, proof.Eta}[i/len(s.grid)], i%len(s.grid)
		x[1+i] = price[min(g*s.gridStep, len(price)-1)] * s.ideal / s.rise / s.scale
	}
	for i := s.shared; i < len(x); i++ {
		x[i] = s.lambda / 2
	}
	s.clamp(x, 0)
	return x
}

// proof returns the variables in the certificate's own terms, with no Bound.
func (s *smoothed) proof(x []float64) Proof {
	proof := Proof{Cuts: s.cuts, Theta: s.base + s.rise*s.scale*x[0], Mu: s.byCell(x[1:])}
	if s.goal.Touch != nil {
		proof.Eta = s.byCell(x[1+len(s.grid):])
	}
	if len(s.Edges) == 0 {
		return proof
	}
	proof.Lambda, proof.KnotStep = s.lambda*s.rise, s.knotStep
	proof.Y = make([]uint16, len(x)-s.shared)
	for i, z := range x[s.shared:] {
		proof.Y[i] = uint16(math.Round(min(z/s.lambda, 1) * math.MaxUint16))
	}
	return proof
}

// byCell interpolates a price from the points of the grid.
func (s *smoothed) byCell(x []float64) []float64 {
	last := len(s.cuts) - 2
	price := make([]float64, last+1)
	for k := range price {
		g := min(k/s.gridStep, len(s.grid)-2)
		from, to := g*s.gridStep, min((g+1)*s.gridStep, last)
		toward := float64(k-from) / float64(to-from)
		price[k] = ((1-toward)*x[g] + toward*x[g+1]) * s.scale * s.rise / s.ideal
	}
	return price
}

// box returns the range of a shared variable. Each of the others lies in [0, λ].
func (s *smoothed) box(i int) (lo, hi float64) {
	switch {
	case i == 0:
		return -mostShared / s.scale, mostShared / s.scale
	case (i-1)%len(s.grid) == 0 && s.goal.Open:
		return 0, 0
	}
	return 0, mostShared / s.scale
}

// clamp moves into the box the variables from a place on.
func (s *smoothed) clamp(x []float64, from int) {
	own := min(max(s.shared-from, 0), len(x))
	for i := range own {
		lo, hi := s.box(from + i)
		x[i] = min(max(x[i], lo), hi)
	}
	edges, lambda := x[own:], s.lambda
	for i, z := range edges {
		edges[i] = min(max(z, 0), lambda)
	}
}

func (s *smoothed) hold(v, x, gradient []float64, from int) {
	own := min(max(s.shared-from, 0), len(x))
	for i := range own {
		lo, hi := s.box(from + i)
		if x[i] <= lo && gradient[i] >= 0 || x[i] >= hi && gradient[i] <= 0 {
			v[i] = 0
		}
	}
	// Which side an edge's variable presses on is a coin toss, so this does not branch on it.
	for i := own; i < len(v); i++ {
		low := lists.OneIf(x[i] <= 0) & lists.OneIf(gradient[i] >= 0)
		high := lists.OneIf(x[i] >= s.lambda) & lists.OneIf(gradient[i] <= 0)
		v[i] *= float64(1 - (low | high))
	}
}

// reprice moves λ toward its best. There, the softened plan cuts just as many
// edges as are allowed. Searched together with y, λ would fall to 0 at once.
func (s *smoothed) reprice(x, gradient []float64) {
	var cut float64
	for i := s.shared; i < len(x); i++ {
		cut -= gradient[i] * x[i] / s.lambda
	}
	excess := max(cut, 0) / max(float64(s.CutEdges), 0.1)
	if (excess-1)*(s.excess-1) < 0 { // the last move went too far
		s.eagerness /= 2
	}
	s.excess = excess
	factor := math.Pow(min(max(excess, 0.25), 4), s.eagerness)
	factor = min(factor, mostLambda/s.lambda)
	s.lambda *= factor
	for i := s.shared; i < len(x); i++ {
		x[i] *= factor
	}
}

// evaluate returns the softened bound, and writes its gradient.
func (s *smoothed) evaluate(ctx context.Context, x, gradient []float64) (float64, error) {
	theta := s.scale * x[0]
	for g := range s.grid {
		p := &s.grid[g]
		gain, mu, eta := p.height-theta, s.scale*x[1+g], 0.0
		if s.goal.Touch != nil {
			eta = s.scale * x[1+len(s.grid)+g]
		}
		p.perPerson = s.ideal / s.most
		if gain > 0 {
			p.perPerson = s.ideal / s.least
		}
		p.touch = s.goal.tangent(p.t, mu, eta)
		p.plane = p.touch.plane(gain * p.perPerson)
	}
	err := parallel.For(ctx, len(s.parts), func(chunk int) error { return s.soften(chunk, x[s.shared:]) })
	if err != nil {
		return 0, err
	}

	value := s.seats*theta + s.lambda*float64(s.CutEdges)
	clear(gradient[:s.shared])
	gradient[0] = s.scale * s.seats
	for _, part := range s.parts {
		value += part.value
		for i, slope := range part.gradient {
			gradient[i] += s.scale * slope
		}
	}
	err = parallel.For(ctx, chunksOf(len(s.Edges)), func(chunk int) error {
		from, to := chunkAt(chunk, len(s.Edges))
		for e := from; e < to; e++ {
			slopes := gradient[s.shared+e*s.knots:][:s.knots]
			first, second := s.row(s.Edges[e][0])[:len(slopes)], s.row(s.Edges[e][1])[:len(slopes)]
			for j := range slopes {
				slopes[j] = first[j] - second[j]
			}
		}
		return nil
	})
	return value, err
}

// row is one unit's weights by knot, and a spare one so that the last needs no case of its own.
func (s *smoothed) row(unit int32) []float64 { return s.weight[int(unit)*(s.knots+1):][:s.knots+1] }

// gatherPull writes a unit's Σ±λ·y at each knot, given the edges' variables.
func (s *smoothed) gatherPull(pull []float64, unit int, edges []float64) {
	clear(pull)
	for _, end := range s.ends[unit] {
		sign := float64(1 - 2*(end&1))
		for j, z := range edges[int(end>>1)*s.knots:][:s.knots] {
			pull[j] += sign * z
		}
	}
}

// soften works out one chunk's part, and its units' weights.
func (s *smoothed) soften(chunk int, edges []float64) error {
	sum := &s.parts[chunk]
	clear(sum.gradient)
	scores, pull := make([]float64, len(s.grid)), make([]float64, s.knots+1)
	sums, near := make([]Unit, len(s.grid)), make([]int, len(s.grid)+1)
	// The logarithms of the units' totals are taken a few at a time, as that of their product.
	bests, logs, product := 0.0, 0.0, 1.0
	from, to := chunkAt(chunk, len(s.units))
	for i := from; i < to; i++ {
		u, weight := s.units[i], s.row(int32(i))
		s.gatherPull(pull, i, edges)
		best := s.score(scores, u, pull)
		floor, cold, count := best-negligible*s.heat, 1/s.heat, 0
		for g, score := range scores {
			near[count] = g
			if score > floor {
				count++
			}
		}
		var total float64
		for _, g := range near[:count] {
			scores[g] = s.decay.at((best - scores[g]) * cold)
			total += scores[g]
		}
		bests, product = bests+best, product*total
		if product > 1e200 {
			logs, product = logs+math.Log(product), 1
		}
		clear(weight)
		share := 1 / total
		for _, g := range near[:count] {
			p, w, in := &s.grid[g], scores[g]*share, &sums[g]
			in.Population += w * u.Population
			in.Adults += w * u.Adults
			in.Weight += w * u.Weight
			in.Margin += w * u.Margin
			weight[p.knot] += w * (1 - p.toward)
			weight[p.knot+1] += w * p.toward
		}
	}
	sum.value = bests + s.heat*(logs+math.Log(product))
	for g, in := range sums {
		p := &s.grid[g]
		sum.gradient[0] -= p.perPerson * in.Population
		sum.gradient[1+g] = in.Weight - p.touch.Weight*in.Adults
		if s.goal.Touch != nil {
			sum.gradient[1+len(s.grid)+g] = in.Margin - p.touch.Margin*in.Adults
		}
	}
	return nil
}

// score writes a unit's worth at each point of the grid, and returns the greatest.
func (s *smoothed) score(scores []float64, u Unit, pull []float64) float64 {
	best, grid := math.Inf(-1), s.grid[:len(scores)]
	for g := range scores {
		p := &grid[g]
		below := pull[p.knot]
		score := p.worth(u) + below + p.toward*(pull[p.knot+1]-below)
		scores[g] = score
		if score > best {
			best = score
		}
	}
	return best
}

const decaySteps = 256 // for each unit of x

// decay is a table of exp(−x) up to negligible. It only steers the search: the proof's bound is worked out exactly.
type decay [negligible*decaySteps + 2]float64

func newDecay() *decay {
	var d decay
	for i := range d {
		d[i] = math.Exp(-float64(i) / decaySteps)
	}
	return &d
}

func (d *decay) at(x float64) float64 {
	step := min(int(x*decaySteps), len(d)-1)
	rest := x - float64(step)/decaySteps
	return d[step] * (1 - rest*(1-rest*(0.5-rest*(1.0/6))))
}
