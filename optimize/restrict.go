package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/snk"
)

// describe returns the rules in words, or "" if there are none.
func (r Restrictions) describe() string {
	var rules []string
	if len(r.Keep) > 0 {
		rules = append(rules, "keep district "+words.List(r.Keep, len(r.Keep)))
	}
	for _, l := range r.Limits {
		rules = append(rules, fmt.Sprintf("district %s between %s and %s", l.District, words.Percent(l.Min), words.Percent(l.Max)))
	}
	if r.RequireCount > 0 {
		rules = append(rules, fmt.Sprintf("%s of at least %s", words.Count(r.RequireCount, "district"), words.Percent(r.RequireShare)))
	}
	if r.MaxMove != nil {
		rules = append(rules, fmt.Sprintf("no share moves by more than %s points", strings.TrimSuffix(words.FinePercent(*r.MaxMove), "%")))
	}
	return strings.Join(rules, "; ")
}

// isNamed reports whether "7", "07" or "AL-7" means d.
func isNamed(d ingest.District, name string) bool {
	name = strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(name)), d.State+"-")
	return name == d.Name || strings.TrimLeft(name, "0") == d.Name
}

// checkNames makes sure that each name means a district in just one state, and in all its plans.
func (r Restrictions) checkNames(states []*stateJob) error {
	if r.describe() != "" && !slices.ContainsFunc(states, func(st *stateJob) bool { return len(st.plans) > 0 }) {
		return errors.New("--keep, --limit, --require and --max-move need a scored plan")
	}
	names := slices.Clone(r.Keep)
	for _, l := range r.Limits {
		names = append(names, l.District)
	}
	for _, name := range names {
		var found []string
		for _, st := range states {
			has := func(p ingest.Plan) bool {
				return slices.ContainsFunc(p.Districts, func(d ingest.District) bool { return isNamed(d, name) })
			}
			if !slices.ContainsFunc(st.plans, has) {
				continue
			}
			if i := slices.IndexFunc(st.plans, func(p ingest.Plan) bool { return !has(p) }); i >= 0 {
				return fmt.Errorf("the plan %q has no district %s", st.plans[i].Name, name)
			}
			found = append(found, st.out.State)
		}
		if len(found) == 0 {
			return fmt.Errorf("no scored plan has a district %s", name)
		} else if len(found) > 1 {
			return fmt.Errorf("several states have a district %s: write it as %s-%[1]s, or choose one with --states", name, found[0])
		}
	}
	return nil
}

// checkRestricted fails if restrictions were asked for and no plan can meet them.
func checkRestricted(states []State) error {
	var reasons []string
	for _, st := range states {
		for _, plan := range st.Plans {
			if plan.Restricted == nil || plan.Restricted.Value != nil {
				return nil
			}
			reasons = append(reasons, fmt.Sprintf("%s, plan %q: %s", st.State, plan.Name, plan.Restricted.Reason))
		}
	}
	if reasons == nil {
		return nil
	}
	return fmt.Errorf("the restrictions are %w:\n%s", snk.ErrInfeasible, strings.Join(reasons, "\n"))
}

func (st *stateJob) restrictPlans(ctx context.Context) error {
	r := st.opts.Restrictions
	if r.describe() == "" {
		return nil
	}
	defer progress.Start(ctx, "searching under the restrictions", 0).Done()
	for i, plan := range st.plans {
		out := &Restricted{Rules: r.describe(), Shares: []float64{}}
		st.out.Plans[i].Restricted = out
		problem, reason := r.problem(plan.Districts, st.out.Min, st.out.Max)
		var best *snk.Allocation
		if reason == "" {
			var err error
			if best, reason, err = r.search(ctx, st.curve(), problem, st.model.Beta > 0); err != nil {
				return err
			}
		}
		if out.Reason = reason; best == nil {
			st.note("the plan %q cannot meet the restrictions: %s.", plan.Name, reason)
			continue
		}
		out.Value, out.UpperBound, out.Closed, out.Shares = &best.Value, &best.Bound, best.Closed, best.X
		if !best.Closed {
			st.note("the search under the restrictions stopped at its limit for the plan %q, %.2g seats short of its upper bound. Raise --max-nodes to go on.", plan.Name, best.Bound-best.Value)
		}
	}
	return nil
}

// problem applies every rule but the required count, or says why that cannot be done.
func (r Restrictions) problem(districts []ingest.District, lo, hi float64) (snk.Unequal, string) {
	p := snk.Unequal{Mean: statewideShare(districts), Gap: r.Gap, MaxNodes: r.MaxNodes}
	for i, weight := range weights(districts) {
		d, item := districts[i], snk.Item{Min: lo, Max: hi, Weight: weight}
		limited := false
		for _, l := range r.Limits {
			if isNamed(d, l.District) {
				item.Min, item.Max, limited = l.Min, l.Max, true
			}
		}
		move := r.MaxMove
		if slices.ContainsFunc(r.Keep, func(name string) bool { return isNamed(d, name) }) {
			if move = new(0.0); !limited {
				item.Min, item.Max = 0, 1
			}
		}
		if move != nil && (d.Share+*move < item.Min || d.Share-*move > item.Max) {
			return p, fmt.Sprintf("district %s, at %s, may not move far enough to lie between %s and %s", d.Name, words.Percent(d.Share), words.Percent(item.Min), words.Percent(item.Max))
		} else if move != nil {
			item.Min, item.Max = max(item.Min, d.Share-*move), min(item.Max, d.Share+*move)
		}
		p.Items = append(p.Items, item)
	}
	return p, ""
}

// search solves the problem for each choice of the districts that must reach
// the required share. It returns nil and a reason if none is feasible.
func (r Restrictions) search(ctx context.Context, curve snk.Curve, p snk.Unequal, rising bool) (*snk.Allocation, string, error) {
	free, err := snk.SolveUnequal(ctx, curve, p)
	if errors.Is(err, snk.ErrInfeasible) {
		return nil, fmt.Sprintf("the districts' limits cannot average the statewide share, %s", words.Percent(p.Mean)), nil
	} else if err != nil {
		return nil, "", err
	}
	reached, needed := 0, r.RequireCount
	var able []int
	for i, item := range p.Items {
		reached += count(free.X[i] >= r.RequireShare)
		if item.Min >= r.RequireShare {
			needed--
		} else if item.Max >= r.RequireShare {
			able = append(able, i)
		}
	}
	if reached >= r.RequireCount {
		return &free, "", nil
	}
	if needed > len(able) {
		return nil, fmt.Sprintf("only %s can reach %s", words.Count(r.RequireCount-needed+len(able), "district"), words.Percent(r.RequireShare)), nil
	}

	// The cheapest districts come first, so if any choice is feasible the first is.
	cost := func(i int) float64 { return p.Items[i].Weight * (r.RequireShare - p.Items[i].Min) }
	slices.SortStableFunc(able, func(i, j int) int {
		a, b := p.Items[i], p.Items[j]
		return cmp.Or(cmp.Compare(cost(i), cost(j)), cmp.Compare(b.Max, a.Max))
	})
	var best *snk.Allocation
	bound, budget := math.Inf(-1), cmp.Or(p.MaxNodes, 200_000)
	finished := eachChoice(p.Items, able, nil, needed, rising, func(chosen []int) bool {
		if budget <= 0 {
			return false
		}
		sub := p
		sub.Items, sub.MaxNodes = slices.Clone(p.Items), budget
		for _, i := range chosen {
			sub.Items[i].Min = r.RequireShare
		}
		var a snk.Allocation
		if a, err = snk.SolveUnequal(ctx, curve, sub); errors.Is(err, snk.ErrInfeasible) {
			budget, err = budget-1, nil
			return best != nil
		}
		if budget, bound = budget-a.Nodes, max(bound, a.Bound); best == nil || a.Value > best.Value {
			best = &a
		}
		return err == nil
	})
	if err != nil {
		return nil, "", err
	}
	if best == nil {
		return nil, fmt.Sprintf("a statewide share of %s is too low for %s of %s", words.Percent(p.Mean), words.Count(r.RequireCount, "district"), words.Percent(r.RequireShare)), nil
	}
	if best.Bound = min(bound, free.Bound); !finished {
		best.Bound = free.Bound
	}
	best.Bound = max(best.Bound, best.Value)
	best.Closed = best.Bound-best.Value <= 1.001*cmp.Or(p.Gap, 1e-6)
	return best, "", nil
}

// eachChoice visits the ways to choose needed more of the items in able, until
// visit returns false. Under a rising curve, a district that is no larger than
// another and has limits no lower can take over its share at no loss, so a choice
// that passes over the one need not consider the other.
func eachChoice(items []snk.Item, able, chosen []int, needed int, rising bool, visit func(chosen []int) bool) bool {
	if needed == 0 {
		return visit(chosen)
	}
	for len(able) >= needed {
		first := items[able[0]]
		if !eachChoice(items, able[1:], append(chosen, able[0]), needed-1, rising, visit) {
			return false
		}
		able = slices.DeleteFunc(slices.Clone(able[1:]), func(j int) bool {
			other := items[j]
			return other == first || rising && first.Weight <= other.Weight && first.Min >= other.Min && first.Max >= other.Max
		})
	}
	return true
}
