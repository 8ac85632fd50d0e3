package snk

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
)

// The limits of a search whose Unequal leaves them zero.
const (
	DefaultGap      = 1e-6
	DefaultMaxNodes = 200_000
)

// Item is a variable with bounds and a weight of its own. Min and Max are
// finite with Min ≤ Max. Weight is positive; only the ratios of weights matter.
type Item struct{ Min, Max, Weight float64 }

// Unequal is the problem of optimising Σ f(xᵢ) subject to
// Σ Weightᵢ·xᵢ / Σ Weightᵢ = Mean and Minᵢ ≤ xᵢ ≤ Maxᵢ.
type Unequal struct {
	Items []Item
	Mean  float64
	Goal  Goal
	// Gap is how close Value and Bound must come. Zero means DefaultGap.
	Gap float64
	// MaxNodes limits the work. Zero means DefaultMaxNodes.
	MaxNodes int
}

// Allocation is the best solution found to an Unequal problem.
type Allocation struct {
	X     []float64 // feasible, in the order of Items
	Value float64   // Σ f(Xᵢ)
	// Bound is a value that no feasible solution beats: an upper bound when
	// maximising, a lower one when minimising.
	Bound float64
	// Closed reports that Value is within Gap of Bound. It is false when the
	// search stopped at MaxNodes first; X and Bound still hold.
	Closed bool
	Nodes  int // relaxations solved
}

// SolveUnequal solves p by branch and bound. The problem contains the 0-1
// knapsack, so some instances need the limit on work. It stops with the
// context's error if ctx ends.
func SolveUnequal(ctx context.Context, curve Curve, p Unequal) (Allocation, error) {
	lo, hi, err := p.check()
	if err != nil {
		return Allocation{}, err
	}
	f, err := newFrame(curve, lo, hi, p.Goal)
	if err != nil {
		return Allocation{}, err
	}
	gap := cmp.Or(p.Gap, DefaultGap)
	s := newSearch(f, p, gap)
	bound, nodes, err := s.run(ctx, cmp.Or(p.MaxNodes, DefaultMaxNodes))
	if err != nil {
		return Allocation{}, err
	}

	a := Allocation{X: make([]float64, len(p.Items)), Nodes: nodes}
	for i, item := range p.Items {
		a.X[i] = clamp(f.fromUnit(s.best[i]), item.Min, item.Max)
		for _, end := range [2]float64{item.Min, item.Max} {
			if s.best[i] == f.toUnit(end) {
				a.X[i] = end
			}
		}
		a.Value += curve.Value(a.X[i])
	}
	bound = max(bound, f.sign*a.Value)
	a.Bound, a.Closed = f.sign*bound, bound-f.sign*a.Value <= gap*(1+1e-3)
	return a, nil
}

// check validates p and returns the least Min and the greatest Max.
func (p Unequal) check() (lo, hi float64, err error) {
	if len(p.Items) == 0 {
		return 0, 0, errors.New("there must be at least one item")
	}
	if !finite(p.Gap) || p.Gap < 0 || p.MaxNodes < 0 {
		return 0, 0, errors.New("the gap and the limit on nodes must be finite and not negative")
	}
	lo, hi = math.Inf(1), math.Inf(-1)
	var weight, least, most float64
	for i, item := range p.Items {
		switch {
		case !finite(item.Max - item.Min):
			return 0, 0, fmt.Errorf("item %d: min and max must be finite, not %v and %v", i+1, item.Min, item.Max)
		case item.Min > item.Max:
			return 0, 0, fmt.Errorf("%w: item %d: min %v is above max %v", ErrInfeasible, i+1, item.Min, item.Max)
		case !finite(weight+item.Weight) || item.Weight <= 0:
			return 0, 0, fmt.Errorf("item %d: the weight must be positive and finite, not %v", i+1, item.Weight)
		}
		lo, hi = min(lo, item.Min), max(hi, item.Max)
		weight += item.Weight
		least += item.Weight * item.Min
		most += item.Weight * item.Max
	}
	least, most = least/weight, most/weight
	if slack := 1e-13 * max(math.Abs(lo), math.Abs(hi)); !(p.Mean >= least-slack && p.Mean <= most+slack) {
		return 0, 0, fmt.Errorf("%w, the weighted mean of the items' bounds", meanError(p.Mean, least, most))
	}
	return lo, hi, nil
}
