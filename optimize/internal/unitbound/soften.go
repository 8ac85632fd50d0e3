package unitbound

import (
	"context"
	"math"

	"github.com/seatbound/seatbound/internal/parallel"
)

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
	if err := parallel.For(ctx, len(s.parts), func(chunk int) error { return s.soften(chunk, x[s.shared:]) }); err != nil {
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
	err := parallel.For(ctx, chunksOf(len(s.Edges)), func(chunk int) error {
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
