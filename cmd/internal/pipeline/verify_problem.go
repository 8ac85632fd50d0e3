package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/optimize/verify"
)

// A sound proof for an easier problem says nothing of this one. So this file works out each
// state's problem from the stored data, model and settings, and asks the solver nothing.

// audit is one state's claims, which are known to be about the right problem.
type audit struct {
	*Pipeline
	state  *optimize.State
	units  *district.Units
	ground measure.Geography
	// covariates are the state's values of the model's.
	covariates []float64
}

func (p *Pipeline) newAudit(ctx context.Context, st *optimize.State) (*audit, error) {
	units, settings := p.unitsOf(st.State), p.settings()
	if units == nil || st.UnitBound == nil || st.UnitBound.Units != len(units.List) {
		return nil, fmt.Errorf("%s is for other units than those in %s", solutionName, unitsName)
	}
	if settings == nil {
		return nil, fmt.Errorf("%s has no settings", solutionName)
	}
	a := &audit{p, st, units, p.groundOf(ctx, units, st.Found != nil || settings.LikePlan), p.covariates(units)}
	seats, tolerance := cmp.Or(settings.Seats, p.seats(st.State)), p.tolerance(units, settings)
	given := settings.MaxCutEdges
	plans, _ := p.districtsIn(st.State)
	switch {
	case st.Seats != seats || st.UnitBound.Tolerance != tolerance.Limit:
		return nil, fmt.Errorf("%s has another number of seats or tolerance than its inputs and settings give, "+
			"which are %d and %v", solutionName, seats, tolerance.Limit)
	case !near(st.Beta0, a.beta0(nil)):
		return nil, fmt.Errorf("%s is for another curve than the one in %s", solutionName, modelName)
	case given != nil && *given != optimize.NoLimit && units.Graph != nil && !same(st.MaxCutEdges, given):
		return nil, fmt.Errorf("%s has another limit on cut edges than its settings give", solutionName)
	case !sameRules(st.Rules, statedRules(tolerance, st, settings, a.ground, plans)),
		!same(st.MaxCutEdges, rules.List(st.Rules).Count(rules.CutEdges)):
		return nil, fmt.Errorf("%s has other rules than its settings give, or another limit on cut edges", solutionName)
	}
	return a, nil
}

// near allows for sums that were taken in another order.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-11*max(1, math.Abs(b)) }

func same[T comparable](a, b *T) bool { return a == b || a != nil && b != nil && *a == *b }

// districtsIn returns a state's districts in each plan that has any, and then in history's latest year.
func (p *Pipeline) districtsIn(state string) (plans []district.Plan, latest []district.District) {
	only := func(all []district.District, year int) []district.District {
		return slices.DeleteFunc(slices.Clone(all), func(d district.District) bool {
			return d.State != state || year != 0 && d.Year != year
		})
	}
	for _, plan := range p.Data.Plans {
		plan.Districts = only(plan.Districts, 0)
		if len(plan.Districts) > 0 {
			plans = append(plans, plan)
		}
	}
	if history := p.Data.History; len(history) > 0 {
		latest = only(history, history[len(history)-1].Year)
	}
	return plans, latest
}

func (p *Pipeline) seats(state string) int {
	plans, latest := p.districtsIn(state)
	if len(plans) > 0 {
		return len(plans[0].Districts)
	}
	for _, e := range p.Data.Ensembles {
		if e.State == state {
			return e.Seats
		}
	}
	return len(latest)
}

// tolerance is the given one, or else the default, widened to the next 0.01% past any plan of units outside it.
func (p *Pipeline) tolerance(units *district.Units, settings *optimize.Options) rules.Rule {
	if settings.Tolerance != nil {
		return rules.Rule{Name: rules.Tolerance, Limit: *settings.Tolerance, From: rules.Given}
	}
	r := rules.Rule{Name: rules.Tolerance, Limit: cmp.Or(units.Tolerance, rules.UsualTolerance), From: rules.Default}
	plans, _ := p.districtsIn(units.State)
	for _, plan := range plans {
		_, deviation := measure.Deviations(plan.Districts)
		if (plan.FromUnits || plan.Finer != nil) && deviation != nil && *deviation > r.Limit+1e-15 {
			r.Limit, r.From = (math.Floor(*deviation*1e4)+1)/1e4, rules.FromPlan
		}
	}
	return r
}

// covariates returns the state's value of each: from the units, else the first plan that has it, else history.
func (p *Pipeline) covariates(units *district.Units) (values []float64) {
	whole := district.District{State: units.State, VAP: units.VAP}
	if units.HVAP != nil {
		whole.Covariates = []district.Covariate{{Name: district.Hispanic, Value: *units.HVAP / units.VAP}}
	}
	for _, votes := range units.Votes {
		whole.Votes = cmp.Or(whole.Votes, &district.Votes{})
		whole.Votes.Dem += votes.Dem
		whole.Votes.Rep += votes.Rep
	}
	sources := [][]district.District{{whole}}
	plans, latest := p.districtsIn(units.State)
	for _, plan := range plans {
		sources = append(sources, plan.Districts)
	}
	for _, c := range p.Model.Covariates {
		value := math.NaN()
		for _, districts := range append(sources, latest) {
			if math.IsNaN(value) {
				value = meanOf(c, districts)
			}
		}
		values = append(values, value)
	}
	return values
}

// meanOf weighs districts by their adults, if all are known. It is NaN unless each has the covariate.
func meanOf(c calibrate.Covariate, districts []district.District) float64 {
	weighted := !slices.ContainsFunc(districts, func(d district.District) bool { return d.VAP <= 0 })
	var sum, total float64
	for i, d := range districts {
		value, has := c.Of(&districts[i])
		if !has {
			return math.NaN()
		}
		if !weighted {
			d.VAP = 1
		}
		sum, total = sum+d.VAP*value, total+d.VAP
	}
	return sum / total
}

// beta0 is the model's, less its covariates at the state's values, except those that are terms.
func (a *audit) beta0(terms []verify.Term) float64 {
	beta0 := a.Model.Beta0
	for j, c := range a.Model.Covariates {
		if !slices.Contains(terms, termOf(c)) {
			beta0 -= c.Coefficient * a.covariates[j]
		}
	}
	return beta0
}

func partyOf(m *calibrate.Model) *verify.Party {
	if m.Party == nil {
		return nil
	}
	return &verify.Party{Gamma: m.Party.Gamma, Gamma0: m.Party.Gamma0, OtherChance: *m.OtherChance}
}

func termOf(c calibrate.Covariate) verify.Term {
	return verify.Term{Count: c.Count(), Coefficient: c.Coefficient}
}

// termsOf divides the covariates that differ by district into those that the units
// can count, and those that must be held. Format 1 stored no such counts.
func termsOf(m *calibrate.Model, units *district.Units) (terms []verify.Term, held []string) {
	for _, c := range m.Covariates {
		switch {
		case c.FromVotes && units.Votes != nil, c.Count() == district.Hispanic && units.Hispanic != nil:
			terms = append(terms, termOf(c))
		case slices.Contains(m.DistrictCovariates(), c.Name):
			held = append(held, c.Name)
		}
	}
	return terms, held
}
