package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"reflect"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/optimize/verify"
)

// groundOf is ready to measure plans from a state's stored shapes, if those are wanted and can be used.
func (p *Pipeline) groundOf(ctx context.Context, units *district.Units, withShapes bool) measure.Geography {
	on := measure.Geography{Units: units}
	if plans, _ := p.districtsIn(units.State); len(plans) > 0 {
		on.Reference = plans[0].Assignment(units.State)
	}
	if withShapes {
		on, _ = on.WithShapes(ctx) // a claim that needs them then fails
	}
	return on
}

// statedRules are what a state's rules must be. A limit on cut edges that was not
// given, or that of a rule which had to be loosened, is taken as it is stated.
func statedRules(
	tolerance rules.Rule, st *optimize.State, s *optimize.Options, on measure.Geography, plans []district.Plan,
) rules.List {
	list := rules.List{tolerance}
	var first *measure.Plan
	if s.LikePlan && on.Reference != nil {
		first = on.MeasureGiven(&plans[0], st.Seats)
	}
	add := func(name string, given *float64) {
		r := rules.Rule{Name: name, From: rules.FromPlan}
		if given != nil {
			list = list.With(rules.Rule{Name: name, Limit: *given, From: rules.Given})
		} else if first != nil && rules.Value(r, first) != nil {
			r.Limit = *rules.Value(r, first)
			list = list.With(asLoosened(r, first, st.Rules))
		}
	}
	if s.LikePlan && s.MaxCutEdges == nil {
		add(rules.CutEdges, nil)
	} else if limit := st.MaxCutEdges; limit != nil {
		list = list.With(rules.Rule{Name: rules.CutEdges, Limit: float64(*limit), From: st.MaxCutEdgesFrom})
	}
	var splits *float64
	if s.MaxCountySplits != nil {
		splits = new(float64(*s.MaxCountySplits))
	}
	add(rules.CountySplits, splits)
	add(rules.PolsbyPopper, s.MinPolsbyPopper)
	for _, p := range s.PartySeats {
		list = list.With(rules.Rule{
			Name: rules.PartySeats, Limit: float64(p.Count), From: rules.Given, Party: p.Party, Share: cmp.Or(p.Share, 0.5),
		})
	}
	if len(on.Units.Incumbents) > 0 {
		add(rules.Incumbents, new(0.0))
	}
	if s.MinCore != nil {
		add(rules.Core, s.MinCore)
	}
	return list
}

// asLoosened returns the stated form of a rule from the plan, if that owns up to the plan's measure and allows the plan.
func asLoosened(r rules.Rule, first *measure.Plan, stated rules.List) rules.Rule {
	for _, s := range stated.Only(r.Name) {
		asked := *cmp.Or(s.Asked, &s.Limit)
		if s.From == r.From && near(asked, r.Limit) && (rules.List{s}).MetBy(first) {
			return s
		}
	}
	return r
}

func sameRules(a, b []rules.Rule) bool { return reflect.DeepEqual(a, b) }

// withRules adds the state's rules to what a found plan is checked for. Its Polsby-Popper score is checked apart.
func (a *audit) withRules(asked verify.Rules) verify.Rules {
	list := rules.List(a.state.Rules)
	asked.MaxCutEdges, asked.MaxCountySplits = list.Count(rules.CutEdges), list.Count(rules.CountySplits)
	for _, r := range list.Only(rules.PartySeats) {
		asked.PartySeats = append(asked.PartySeats,
			verify.PartySeats{Republican: r.Party == rules.Republican, Count: int(r.Limit), Share: r.Share})
	}
	for _, r := range list.Only(rules.Core) {
		asked.Cores, asked.MinCore = append([]int32{}, a.ground.Reference...), r.Limit
	}
	return asked
}

// checkShapes dissolves the found plan from the stored shapes, which the search never does.
func (a *audit) checkShapes(assignment []int32) error {
	plan, found := a.ground.Measure(assignment, a.state.Seats), a.state.Found
	for _, r := range rules.List(a.state.Rules).Only(rules.PolsbyPopper) {
		if !(rules.List{r}).MetBy(plan) {
			return fmt.Errorf("the plan has %s, and must have %s", rules.Has(r, plan), rules.Words(r))
		}
	}
	differs := func(stated, actual *float64) bool { return stated != nil && (actual == nil || !near(*stated, *actual)) }
	if differs(found.PolsbyPopper, plan.PolsbyPopper) || differs(found.Core, plan.Core) ||
		!same(found.IncumbentsPaired, plan.IncumbentsPaired) {
		return fmt.Errorf(`it does not have the "polsby_popper", "core" or "incumbents_paired" that %s gives it`, solutionName)
	}
	return nil
}
