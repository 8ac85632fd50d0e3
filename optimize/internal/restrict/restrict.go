// Package restrict solves the knapsack of districts that differ, some number of which must reach a share.
package restrict

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/snk"
)

// Requirement is that Count districts, whichever do best, reach Share.
type Requirement struct {
	Count int
	Share float64
}

// Solve returns the best shares or, if there are none, nil and the reason. rising says whether the curve rises.
//
// It lets each district keep its covariates: its curve is the state's,
// moved sideways by its offset, so the problem is solved in moved shares.
func (r Requirement) Solve(
	ctx context.Context, curve snk.Curve, p snk.Unequal, offsets []float64, rising bool,
) (*snk.Allocation, string, error) {
	moved, levels := p, make([]float64, len(p.Items))
	moved.Items = nil
	var weight, shift float64
	for i, item := range p.Items {
		item.Min, item.Max = item.Min+offsets[i], item.Max+offsets[i]
		moved.Items = append(moved.Items, item)
		levels[i] = r.Share + offsets[i]
		weight += item.Weight
		shift += item.Weight * offsets[i]
	}
	moved.Mean += shift / weight
	best, reason, err := r.search(ctx, curve, moved, levels, rising)
	if best == nil {
		return nil, reason, err
	}
	for i, x := range best.X {
		best.X[i] = min(max(x-offsets[i], p.Items[i].Min), p.Items[i].Max)
		if x >= levels[i] {
			best.X[i] = max(best.X[i], r.Share)
		}
	}
	return best, "", nil
}

// search solves the problem for each choice of the districts that must reach
// the required share, which for item i is levels[i]. It returns nil and a reason if none is feasible.
func (r Requirement) search(
	ctx context.Context, curve snk.Curve, p snk.Unequal, levels []float64, rising bool,
) (*snk.Allocation, string, error) {
	free, err := snk.SolveUnequal(ctx, curve, p)
	if errors.Is(err, snk.ErrInfeasible) {
		return nil, "the districts' limits cannot average the statewide share", nil
	} else if err != nil {
		return nil, "", err
	}
	reached, needed := 0, r.Count
	var able []int
	for i, item := range p.Items {
		if free.X[i] >= levels[i] {
			reached++
		}
		if item.Min >= levels[i] {
			needed--
		} else if item.Max >= levels[i] {
			able = append(able, i)
		}
	}
	if reached >= r.Count {
		return &free, "", nil
	}
	if needed > len(able) {
		return nil, fmt.Sprintf("only %s can reach %s", words.Count(r.Count-needed+len(able), "district"),
			words.Percent(r.Share)), nil
	}

	// The cheapest districts come first, so if any choice is feasible the first is.
	cost := func(i int) float64 { return p.Items[i].Weight * (levels[i] - p.Items[i].Min) }
	slices.SortStableFunc(able, func(i, j int) int {
		a, b := p.Items[i], p.Items[j]
		return cmp.Or(cmp.Compare(cost(i), cost(j)), cmp.Compare(b.Max, a.Max))
	})
	var best *snk.Allocation
	bound, budget := math.Inf(-1), cmp.Or(p.MaxNodes, snk.DefaultMaxNodes)
	// Under a rising curve, a district that is no larger than another and has
	// limits no lower can take over its share at no loss.
	covers := func(i, j int) bool {
		a, b := p.Items[i], p.Items[j]
		return levels[i] == levels[j] && (a == b || rising && a.Weight <= b.Weight && a.Min >= b.Min && a.Max >= b.Max)
	}
	finished := eachChoice(able, nil, needed, covers, func(chosen []int) bool {
		if budget <= 0 {
			return false
		}
		sub := p
		sub.Items, sub.MaxNodes = slices.Clone(p.Items), budget
		for _, i := range chosen {
			sub.Items[i].Min = levels[i]
		}
		var a snk.Allocation
		if a, err = snk.SolveUnequal(ctx, curve, sub); errors.Is(err, snk.ErrInfeasible) {
			budget, err = budget-1, nil
			return best != nil
		}
		budget, bound = budget-a.Nodes, max(bound, a.Bound)
		if best == nil || a.Value > best.Value {
			best = &a
		}
		return err == nil
	})
	if err != nil {
		return nil, "", err
	}
	if best == nil {
		return nil, fmt.Sprintf("the statewide share is too low for %s of %s",
			words.Count(r.Count, "district"), words.Percent(r.Share)), nil
	}
	best.Bound = min(bound, free.Bound)
	if !finished {
		best.Bound = free.Bound
	}
	best.Bound = max(best.Bound, best.Value)
	best.Closed = best.Bound-best.Value <= 1.001*cmp.Or(p.Gap, snk.DefaultGap)
	return best, "", nil
}

// eachChoice visits the ways to choose needed more of able, until visit returns
// false. A choice that passes over i need not consider any j that i covers.
func eachChoice(able, chosen []int, needed int, covers func(i, j int) bool, visit func(chosen []int) bool) bool {
	if needed == 0 {
		return visit(chosen)
	}
	for len(able) >= needed {
		first := able[0]
		if !eachChoice(able[1:], append(chosen, first), needed-1, covers, visit) {
			return false
		}
		able = slices.DeleteFunc(slices.Clone(able[1:]), func(j int) bool { return covers(first, j) })
	}
	return true
}
