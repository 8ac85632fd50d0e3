package optimize

import (
	"cmp"
	"context"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// search is the best plan that was found, or else why there is none. It is empty if none was asked for.
type search struct {
	plan    *measure.Plan
	failure failure
}

// startingPlans are the scored plans, each chain's best sampled plan, and any that were steered to the rules.
func startingPlans(p *place.Place, f footing, list rules.List, samples ...sample) (starts [][]int32) {
	for _, plan := range p.Plans {
		if assignment := plan.Assignment(p.State); assignment != nil && p.HasGraph() {
			starts = append(starts, measure.Completed(p.Units.Graph, assignment))
		}
	}
	for _, s := range samples {
		for _, front := range s.fronts {
			starts = append(starts, front.best(list.Count(rules.CutEdges)))
		}
	}
	return append(starts, f.blind.starts()...)
}

// searchPlans looks for the best plan. Missing a limit is a result, not an error.
func searchPlans(
	ctx context.Context, b board, l *curve.Local, list rules.List, starts [][]int32, opts Options,
) (search, error) {
	if !opts.Search || !b.HasGraph() {
		return search{}, nil
	}
	objective, searching := newObjective(b.Units, l, opts), redraw.Searching{
		MaxCutEdges: atMost(list.Count(rules.CutEdges)), Starts: starts, Effort: opts.Effort, Seed: opts.Seed,
	}
	plan, err := b.search(ctx, list.Without(rules.CutEdges), objective, searching)
	if advice := adviceOnLimit(err); advice != "" {
		return search{failure: failure{err.Error(), advice}}, nil
	}
	switch {
	case err != nil:
		return search{}, explain(err, b.Units)
	case !list.Without(rules.Tolerance).MetBy(plan):
		return search{failure: missed(list.Without(rules.Tolerance), plan)}, nil
	case slices.ContainsFunc(plan.Districts, func(d district.District) bool { return d.VAP == 0 }):
		return search{failure: failure{
			"the best plan that was found has a district with no adults, which cannot be scored",
			"Check the units' columns, and name them with --column",
		}}, nil
	}
	return search{plan: plan}, nil
}

// search measures what it finds. The search's Polsby-Popper scores are sums, which can be a little
// above the true ones. If that lets a plan through, it goes on briefly with a higher limit.
func (b board) search(
	ctx context.Context, list rules.List, objective redraw.Objective, s redraw.Searching,
) (plan *measure.Plan, err error) {
	const (
		retries    = 4
		mostError  = 0.02
		briefShare = 0.2
	)
	steered, shape := slices.Clone(list), slices.IndexFunc(list, func(r Rule) bool { return r.Name == rules.PolsbyPopper })
	for range 1 + retries {
		problem, err := b.problem(steered, false)
		if err != nil {
			return nil, err
		}
		best, err := redraw.Search(ctx, problem, objective, s)
		if err != nil {
			return nil, err
		}
		plan = b.ground.Measure(best.Plan, b.Seats)
		if shape < 0 {
			break
		}
		miss := rules.Miss(list[shape], plan)
		if miss == nil || *miss == 0 || *miss > mostError {
			break
		}
		steered[shape].Limit += 2**miss + 1e-7
		s.Starts, s.Effort = append(s.Starts, best.Plan), briefShare*min(cmp.Or(s.Effort, 1), 1)
	}
	return plan, nil
}

func newObjective(units *district.Units, l *curve.Local, opts Options) redraw.Objective {
	c := l.OnUnits()
	o := redraw.Objective{Curve: c.Race.Value}
	if c.Party != nil {
		o.Gate = &redraw.Gate{Chance: c.Party.Value, Otherwise: c.Other}
	}
	for u, sums := range unitSums(units, l) {
		o.Weight, o.Size = append(o.Weight, sums.Weight), append(o.Size, sums.Adults)
		if o.Gate != nil {
			o.Gate.Weight = append(o.Gate.Weight, sums.Margin)
		}
		if opts.Objective == MostMajority {
			o.Members = append(o.Members, units.List[u].BVAP)
		}
	}
	return o
}
