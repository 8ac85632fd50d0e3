// Package unitbound bounds what any plan made of a state's units can do.
//
// For a rising curve f, cuts 0 = t₀ < … < t_K = 1, any θ and any μₖ ≥ 0, let
// gₖ = f(tₖ₊₁) − θ and νₖ = gₖ/L if gₖ > 0, else gₖ/U. Then every plan of n
// districts with populations in [L, U] has
//
//	Σ f(share) ≤ nθ + Σᵤ maxₖ [νₖ·pᵤ + μₖ·(bᵤ − tₖ·vᵤ)].
//
// A score may also depend on a second ratio, if the pairs that reach each level form a
// convex set. The term in μ is then that of a line which touches the set: see [Goal].
// A poor choice of t, μ and θ costs tightness, never truth.
package unitbound

import (
	"context"
	"iter"
	"math"

	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/progress"
)

// Unit is a unit's counts. A district's ratios are its Weight and its Margin over its Adults.
type Unit struct{ Population, Adults, Weight, Margin float64 }

// Problem is a state's units and the legal size of a district.
type Problem struct {
	all         iter.Seq[Unit] // not a list, since only proofs about edges need one
	units       []Unit         // like units merged
	seats       float64
	ideal       float64
	least, most float64 // L and U
}

// New prepares n units, whose total population must be positive.
func New(n, seats int, tolerance float64, unit func(i int) Unit) *Problem {
	p := &Problem{seats: float64(seats)}
	p.all = func(yield func(Unit) bool) {
		for i := 0; i < n && yield(unit(i)); i++ {
		}
	}
	for u := range p.all {
		p.ideal += u.Population
	}
	p.ideal /= p.seats
	p.least, p.most = (1-tolerance)*p.ideal, (1+tolerance)*p.ideal
	// Everything here is linear in a unit's size, so equal units can be one.
	p.units = merge(p.all, func(u Unit) Unit { return u })
	return p
}

// scaled returns a unit in ideal districts.
func (p *Problem) scaled(u Unit) Unit {
	return Unit{u.Population / p.ideal, u.Adults / p.ideal, u.Weight / p.ideal, u.Margin / p.ideal}
}

// merge adds up the units that have the same key, and drops the empty ones.
func merge[K comparable](units iter.Seq[Unit], key func(Unit) K) []Unit {
	var merged []Unit
	place := map[K]int{}
	for u := range units {
		if u == (Unit{}) {
			continue
		}
		k := key(u)
		i, seen := place[k]
		if !seen {
			i, merged = len(merged), append(merged, Unit{})
			place[k] = i
		}
		m := merged[i]
		merged[i] = Unit{
			m.Population + u.Population, m.Adults + u.Adults, m.Weight + u.Weight, m.Margin + u.Margin,
		}
	}
	return merged
}

// Prove searches for a tight bound on the goal, over all plans.
func (p *Problem) Prove(ctx context.Context, goal Goal) (Proof, error) {
	found, err := newSearch(p, goal).run(ctx)
	if err != nil {
		return Proof{}, err
	}
	return p.certify(ctx, goal, found, Borders{})
}

// Proof is a choice of t, μ and θ, and the bound that it gives.
type Proof struct {
	Cuts, Mu []float64
	Eta      []float64 // the price of Margin in each cell; nil unless the goal has a Touch
	Theta    float64
	Bound    float64

	// The rest is set only by [Problem.ProveCompact]. Y holds each edge's values
	// at every KnotStep-th cell, as fractions of the largest uint16.
	Lambda   float64
	KnotStep int
	Y        []uint16
}

func (p Proof) eta(cell int) float64 {
	if p.Eta == nil {
		return 0
	}
	return p.Eta[cell]
}

// settle falls back on the bound that needs no search, and rounds up.
func (p *Problem) settle(goal Goal, found Proof) Proof {
	trivial := p.seats * goal.top()
	if !(found.Bound <= trivial) {
		found = Proof{Cuts: []float64{0, 1}, Mu: []float64{0}, Theta: goal.top(), Bound: trivial}
	}
	// Rounding up keeps the claim true however a checker orders the sum.
	found.Bound = math.Ceil(found.Bound*(1+1e-10)*1e9+1) / 1e9
	return found
}

// certify gives a proof its Bound: nθ, each unit's best, and λC.
func (p *Problem) certify(ctx context.Context, goal Goal, proof Proof, limit Borders) (Proof, error) {
	units := p.unitsFor(limit)
	pulls := pullsOf(proof, limit.Edges, len(units))
	planes := make([]plane, len(proof.Mu))
	for k, mu := range proof.Mu {
		gain := goal.at(proof.Cuts[k+1]) - proof.Theta
		planes[k] = goal.tangent(proof.Cuts[k], mu, proof.eta(k)).plane(max(gain/p.least, gain/p.most))
	}
	task := progress.Start(ctx, "certifying a ceiling", int64(len(units)))
	defer task.Done()
	sums := make([]float64, chunksOf(len(units)))
	err := parallel.For(ctx, len(sums), func(c int) error {
		from, to := chunkAt(c, len(units))
		for i := from; i < to; i++ {
			if pulls == nil {
				sums[c] += highest(planes, units[i], 0, 0)
			} else {
				sums[c] += highestPulled(planes, units[i], pulls[i], proof.KnotStep)
			}
		}
		task.Add(to - from)
		return nil
	})
	bound := p.seats * proof.Theta
	for _, sum := range sums {
		bound += sum
	}
	proof.Bound = bound + proof.Lambda*float64(limit.CutEdges)
	return p.settle(goal, proof), err
}

// plane is what a person, a unit of weight and a unit of margin are worth in one cell, and what an adult costs.
type plane struct{ nu, mu, eta, cost float64 }

func (k plane) worth(u Unit) float64 {
	return k.nu*u.Population + k.mu*u.Weight - k.cost*u.Adults + k.eta*u.Margin
}

// highest is a unit's greatest worth in any cell, with a pull that grows by slope in each.
func highest(planes []plane, u Unit, pull, slope float64) float64 {
	best := math.Inf(-1)
	for _, k := range planes {
		value := k.worth(u) + pull
		if value > best {
			best = value
		}
		pull += slope
	}
	return best
}

func highestPulled(planes []plane, u Unit, pulls []float64, step int) float64 {
	best := math.Inf(-1)
	for j := 0; j*step < len(planes); j++ {
		part := planes[j*step : min((j+1)*step, len(planes))]
		best = max(best, highest(part, u, pulls[j], (pulls[j+1]-pulls[j])/float64(step)))
	}
	return best
}

// Units are summed in chunks of a fixed size, and the chunks in order, so that
// no result depends on the number of cores.
const chunkUnits = 1024

func chunksOf(n int) int { return (n + chunkUnits - 1) / chunkUnits }

func chunkAt(c, n int) (from, to int) { return c * chunkUnits, min((c+1)*chunkUnits, n) }
