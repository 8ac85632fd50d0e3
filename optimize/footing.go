package optimize

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// footing is the rules as they can be met, and plans that meet them. Race has no part in it.
type footing struct {
	rules       rules.List
	blind, same foothold // of the sample, and of the one with the first plan's party split
}

// foothold is a first plan for each chain, or else why there is none. It is empty if the chains can find their own.
type foothold struct {
	plans   []*measure.Plan
	failure failure
}

func (f foothold) starts() [][]int32 {
	return lists.Map(f.plans, func(plan *measure.Plan) []int32 { return plan.Assignment })
}

// findFooting steers to the rules, and loosens those that came from the plan if it must.
func findFooting(ctx context.Context, b board, asked rules.List, opts Options) (f footing, err error) {
	f.rules = asked
	if !b.HasGraph() || !opts.Sample.wanted() && !opts.Search {
		return f, nil
	}
	plain := len(asked.Only(rules.Tolerance, rules.CountySplits)) == len(asked) && !opts.LikePlan
	switch {
	case plain:
	case opts.Sample.wanted():
		f.rules, f.blind, err = b.approach(ctx, f.rules, nil, opts.Sample.sampling(opts.Seed))
	default: // a search needs only one plan, and the first may serve
		f.rules, f.blind, err = b.approachFromPlan(ctx, f.rules, opts.Seed)
	}
	if err != nil || !opts.MatchParty || f.blind.failure.reason != "" {
		return f, err
	}
	sampling := opts.Sample.sampling(partySeed(opts.Seed))
	f.rules, f.same, err = b.approach(ctx, f.rules.With(partyRule(b.Place)), nil, sampling)
	f.rules = f.rules.Without(rules.MatchParty)
	return f, err
}

func partySeed(seed uint64) uint64 { return ^seed }

func (b board) approachFromPlan(ctx context.Context, list rules.List, seed uint64) (rules.List, foothold, error) {
	var from [][]int32
	if b.ground.Reference != nil {
		from = [][]int32{measure.Completed(b.Units.Graph, b.ground.Reference)}
	}
	return b.approach(ctx, list, from, redraw.Sampling{Plans: 1, Seed: seed})
}

// approach finds a plan for each chain. If they miss rules that may be loosened, those give way as far
// as the nearest chain needs. The chains then try again, and the rules give way to any that still miss.
func (b board) approach(
	ctx context.Context, list rules.List, from [][]int32, sampling redraw.Sampling,
) (rules.List, foothold, error) {
	if len(list.Only(rules.Core)) > 0 { // a random plan is nowhere near
		from = [][]int32{measure.Completed(b.Units.Graph, b.ground.Reference)}
	}
	plans, err := b.steer(ctx, list, from, sampling)
	if err != nil {
		return list, foothold{}, err
	}
	loosened := list
	if nearest := list.Nearest(plans); list.Firm().MetBy(nearest) && !allMeet(list, plans) {
		loosened = list.LoosenedTo(nearest)
		if plans, err = b.steer(ctx, loosened, foothold{plans: plans}.starts(), sampling); err != nil {
			return list, foothold{}, err
		}
	}
	if failed := lists.Without(plans, list.Firm().MetBy); failed != nil {
		return list, foothold{failure: missed(list.Firm(), list.Firm().Nearest(failed))}, nil
	}
	for _, plan := range plans {
		loosened = loosened.LoosenedTo(plan)
	}
	return loosened, foothold{plans: plans}, nil
}

func allMeet(list rules.List, plans []*measure.Plan) bool {
	return !slices.ContainsFunc(plans, func(plan *measure.Plan) bool { return !list.MetBy(plan) })
}

func (b board) steer(ctx context.Context, list rules.List, from [][]int32, s redraw.Sampling) ([]*measure.Plan, error) {
	problem, err := b.problem(list, s.KeepCounties)
	if err != nil {
		return nil, err
	}
	problem.Starts = from
	plans, err := redraw.Approach(ctx, problem, s)
	measured := lists.Map(plans, func(plan []int32) *measure.Plan { return b.ground.Measure(plan, b.Seats) })
	return measured, explain(err, b.Units)
}

// missed names the first rule that the nearest plan breaks.
func missed(list rules.List, nearest *measure.Plan) failure {
	r := lists.First(list, func(r Rule) bool { return !(rules.List{r}).MetBy(nearest) })
	f := failure{
		reason: "no legal plan was found, though one may exist: the rules ask for " + rules.Words(r) +
			", and the nearest plan had " + rules.Has(r, nearest),
		advice: "Try a looser --" + r.Name,
	}
	if r.Name == rules.Incumbents || r.Name == rules.MatchParty {
		f.advice = "Try fewer other rules, smaller units, or a wider --tolerance"
	}
	return f
}
