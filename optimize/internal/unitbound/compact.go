package unitbound

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/progress"
)

// Borders narrows a bound to the plans that cut at most CutEdges of the Edges.
//
// Give each edge any function y from cells to [0,1]. Its two ends differ in y by
// nothing if they share a district, and by at most 1 if not. So for any λ ≥ 0,
//
//	Σ f(share) ≤ nθ + λC + Σᵤ maxₖ [νₖ·pᵤ + μₖ·(bᵤ − tₖ·vᵤ) + λ·Σ ±y(k)],
//
// where the last sum is over the unit's edges, with + where it is the first end.
type Borders struct {
	Edges    [][2]int32
	CutEdges int
}

// effort is how finely a search looks, and for how long.
type effort struct {
	gridStep, knotStep int // in cells; knotStep is a multiple of gridStep
	memory             int
	// The search cools through these temperatures, with so many evaluations at each.
	temperatures []float64
	evaluations  int
	// hasty is for a bound that will be rounded down. It stops once the next whole number is far out of reach.
	hasty bool
}

// These are about the most edges among a state's precincts, and among its block groups.
const precincts, blockGroups = 30_000, 120_000

// effortFor keeps time, memory and the certificate within reach as the graph grows.
func effortFor(edges int) effort {
	cooling := []float64{1e-2, 6e-3, 3e-3, 2e-3, 1e-3, 5e-4}
	switch {
	case edges <= precincts:
		// The price of a cut edge moves only between rounds, and needs a few more to settle.
		cooling = append(cooling, 1e-3, 5e-4, 3e-4)
		return effort{gridStep: 50, knotStep: 200, memory: 3, temperatures: cooling, evaluations: 50}
	case edges <= blockGroups:
		return effort{gridStep: 50, knotStep: 400, memory: 3, temperatures: cooling, evaluations: 30}
	}
	// Among small units a border's pull must travel further, which takes more heat.
	cooling = []float64{5e-2, 3e-2, 2e-2, 1e-2, 5e-3}
	return effort{gridStep: 125, knotStep: 500, memory: 2, temperatures: cooling, evaluations: 26}
}

// ProveCompact tightens loose, which [Problem.Prove] gave for the same goal. If
// the limit is too wide to help, the result is loose itself.
func (p *Problem) ProveCompact(ctx context.Context, goal Goal, loose Proof, limit Borders) (Proof, error) {
	if len(loose.Mu) != cells || limit.CutEdges >= len(limit.Edges) {
		return loose, nil
	}
	return p.tighten(ctx, goal, loose, limit, effortFor(len(limit.Edges)))
}

// ProveMajority bounds the number of districts above one half. The limit may have no edges.
func (p *Problem) ProveMajority(ctx context.Context, limit Borders) (Proof, error) {
	goal := Goal{F: majority}
	start := Proof{Cuts: []float64{0, 0.5, 1}, Mu: []float64{0, 2 / p.ideal}, Theta: 0.5, Bound: math.Inf(1)}
	e := effort{gridStep: 1, knotStep: 1, memory: 3, evaluations: 2 * effortFor(len(limit.Edges)).evaluations}
	e.temperatures, e.hasty = []float64{1e-1, 3e-2, 1e-2, 3e-3, 1e-3, 3e-4}, len(limit.Edges) > blockGroups
	loose, err := p.tighten(ctx, goal, start, Borders{}, e)
	if err != nil || limit.CutEdges >= len(limit.Edges) || len(loose.Mu) < 2 {
		return loose, err
	}
	return p.tighten(ctx, goal, loose, limit, e)
}

// tighten searches from a proof, and returns the better of it and what is found.
func (p *Problem) tighten(ctx context.Context, goal Goal, start Proof, limit Borders, e effort) (Proof, error) {
	task := progress.Start(ctx, "searching for a proof", int64(len(e.temperatures)*e.evaluations))
	defer task.Done()
	s := newSmoothed(p, goal, start, limit, e)
	d := descent{clamp: s.clamp, hold: s.hold, stride: e.temperatures[0] * s.unitSize}
	d.objective = func(x, gradient []float64) (float64, error) {
		task.Add(1)
		return s.evaluate(ctx, x, gradient)
	}
	d.prepare(s.start(start), e.memory)
	best := start
	for stage, temperature := range e.temperatures {
		if stage > 0 {
			s.reprice(d.x, d.gradient)
		}
		s.heat = temperature * s.unitSize
		if err := d.run(ctx, e.evaluations); err != nil {
			return Proof{}, err
		}
		if !e.hasty && len(limit.Edges) > precincts && stage < len(e.temperatures)-1 {
			continue
		}
		found, err := p.certify(ctx, goal, s.proof(d.x), limit)
		if err != nil {
			return Proof{}, err
		}
		const patience = 4 // times the last stage's gain
		gain := best.Bound - found.Bound
		if gain > 0 {
			best = found
		}
		if e.hasty && stage > 0 && best.Bound-patience*math.Abs(gain) > math.Floor(best.Bound) {
			break
		}
	}
	return best, nil
}

// unitsFor returns the units that a limit's edges join, or else like units merged.
func (p *Problem) unitsFor(limit Borders) []Unit {
	if len(limit.Edges) == 0 {
		return p.units
	}
	return slices.Collect(p.all)
}

// pullsOf returns each unit's λ·Σ±y at the proof's knots, and a last 0.
func pullsOf(proof Proof, edges [][2]int32, units int) [][]float64 {
	if len(edges) == 0 {
		return nil
	}
	knots := len(proof.Y) / len(edges)
	pulls := make([][]float64, units)
	for u := range pulls {
		pulls[u] = make([]float64, knots+1)
	}
	for e, edge := range edges {
		for j, y := range proof.Y[e*knots : (e+1)*knots] {
			pull := proof.Lambda * float64(y) / math.MaxUint16
			pulls[edge[0]][j] += pull
			pulls[edge[1]][j] -= pull
		}
	}
	return pulls
}
