package unitbound

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/seatbound/seatbound/internal/lists"
)

const (
	gridStep = 20  // the search looks at every 20th cut
	knotStep = 100 // and makes μ linear between every 100th
	knots    = cells/knotStep + 1
)

// search minimises a smoothed bound over θ and the knots of μ, and then of any η. Its
// variables are θ and the knots' square roots, which keeps the prices from going negative.
type search struct {
	*Problem
	cuts        []float64
	bins        []Unit    // in ideal districts
	height      []float64 // f on the grid, scaled to rise from 0 to 1
	base, rise  float64
	goal        Goal
	temperature float64
}

// sizeOf is positive for a unit that has anything to count.
func sizeOf(u Unit) float64 {
	return max(u.Population, u.Adults, math.Abs(u.Weight), math.Abs(u.Margin))
}

func newSearch(p *Problem, goal Goal) *search {
	s := &search{Problem: p, cuts: spaceCuts(goal.F), goal: goal}
	s.base, s.rise = goal.span()
	for k := 0; k <= cells; k += gridStep {
		s.height = append(s.height, (goal.at(s.cuts[k])-s.base)/s.rise)
	}
	// Units of like make-up choose like cells, so the search can treat them as one.
	s.bins = merge(slices.Values(p.units), func(u Unit) [3]int {
		size := sizeOf(u)
		return [3]int{
			int(80 * u.Weight / size),
			int(20 * (u.Adults - u.Population) / size),
			int(20 * u.Margin / size),
		}
	})
	s.bins = lists.Map(s.bins, p.scaled)
	return s
}

func (s *search) run(ctx context.Context) (Proof, error) {
	price := slices.Repeat([]float64{1.2 / math.Sqrt(float64(s.goal.prices()))}, knots)
	if s.goal.Open {
		price[0] = 0 // and there it stays, since its gradient is then 0
	}
	x := append([]float64{0.5}, slices.Repeat(price, s.goal.prices())...)
	var at, gradient []float64
	var value float64
	update := func(x []float64) {
		if !slices.Equal(x, at) {
			at = slices.Clone(x)
			value, gradient = s.smoothed(x)
		}
	}
	problem := optimize.Problem{
		Func:   func(x []float64) float64 { update(x); return value },
		Grad:   func(into, x []float64) { update(x); copy(into, gradient) },
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}
	for _, s.temperature = range []float64{1e-2, 2e-3, 4e-4, 1e-4} {
		at = nil
		// A line search that stalls still leaves a usable point, so its error is not one here.
		result, _ := optimize.Minimize(problem, x, &optimize.Settings{FuncEvaluations: 200},
			&optimize.LBFGS{Store: 30})
		if err := ctx.Err(); err != nil {
			return Proof{}, err
		}
		if result != nil && !math.IsNaN(result.F-result.F) {
			x = result.X
		}
	}

	// A cell that no unit can reach lets its μ run away, past what a checker can trust.
	for j := range x {
		x[j] = min(max(x[j], -90), 90)
	}
	proof := Proof{Cuts: s.cuts, Theta: s.base + s.rise*x[0]}
	for k := range cells {
		proof.Mu = append(proof.Mu, priceAt(x, k)*s.rise/s.ideal)
		if s.goal.Touch != nil {
			proof.Eta = append(proof.Eta, priceAt(x[knots:], k)*s.rise/s.ideal)
		}
	}
	return proof, nil
}

// between returns the variable for the knot at or below cut k, and the weight of the next.
func between(k int) (knot int, weight float64) {
	knot = min(k/knotStep, knots-2)
	return knot + 1, float64(k-knot*knotStep) / knotStep
}

// priceAt returns μ, or η if x starts so many knots later.
func priceAt(x []float64, k int) float64 {
	j, w := between(k)
	return (1-w)*x[j]*x[j] + w*x[j+1]*x[j+1]
}

// smoothed returns the bound for each seat, with its maxima softened into
// log-sum-exps, and its gradient.
func (s *search) smoothed(x []float64) (value float64, gradient []float64) {
	type point struct {
		Tangent
		nu, perPerson, byMu, byEta, score float64
	}
	grid := make([]point, len(s.height))
	for g := range grid {
		gain, perPerson := s.height[g]-x[0], s.ideal/s.most
		if gain > 0 {
			perPerson = s.ideal / s.least
		}
		k, eta := g*gridStep, 0.0
		if s.goal.Touch != nil {
			eta = priceAt(x[knots:], k)
		}
		grid[g] = point{
			Tangent: s.goal.tangent(s.cuts[k], priceAt(x, k), eta), nu: gain * perPerson, perPerson: perPerson,
		}
	}
	gradient = make([]float64, len(x))
	var near []int
	for _, u := range s.bins {
		heat, best := s.temperature*sizeOf(u), math.Inf(-1)
		for g := range grid {
			p := &grid[g]
			p.score = p.nu*u.Population + p.Mu*(u.Weight-p.Weight*u.Adults) + p.Eta*(u.Margin-p.Margin*u.Adults)
			if p.score > best {
				best = p.score
			}
		}
		var total float64
		near = near[:0]
		for g := range grid {
			if p := &grid[g]; best-p.score < 25*heat {
				p.score = math.Exp((p.score - best) / heat)
				total, near = total+p.score, append(near, g)
			}
		}
		value += (best + heat*math.Log(total)) / s.seats
		for _, g := range near {
			p := &grid[g]
			weight := p.score / total / s.seats
			gradient[0] -= weight * p.perPerson * u.Population
			p.byMu += weight * (u.Weight - p.Weight*u.Adults)
			p.byEta += weight * (u.Margin - p.Margin*u.Adults)
		}
	}
	gradient[0]++
	for g, p := range grid {
		j, w := between(g * gridStep)
		for _, slope := range []float64{p.byMu, p.byEta}[:s.goal.prices()] {
			gradient[j] += 2 * x[j] * (1 - w) * slope
			gradient[j+1] += 2 * x[j+1] * w * slope
			j += knots
		}
	}
	return value + x[0], gradient
}
