package place

import (
	"cmp"
	"math"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
)

// settleTolerance widens the default to cover the plans, but leaves a given one alone.
func settleTolerance(units *district.Units, plans []district.Plan, given *float64) (r rules.Rule, notes note.List) {
	if given != nil {
		return rules.Rule{Name: rules.Tolerance, Limit: *given, From: rules.Given}, nil
	}
	usual, widest := cmp.Or(units.Tolerance, rules.UsualTolerance), ""
	r = rules.Rule{Name: rules.Tolerance, Limit: usual, From: rules.Default}
	for _, plan := range plans {
		if deviation := Beyond(r, plan); deviation > 0 {
			r.Limit, r.From, widest = (math.Floor(deviation*1e4)+1)/1e4, rules.FromPlan, plan.Name
		}
	}
	if r.From == rules.FromPlan {
		notes.Add(district.AboutCeiling, "has unequal districts, so the population tolerance is widened from %s to %s.",
			words.PercentDown(usual), words.PercentDown(r.Limit)).Of(widest).Altering(rules.Tolerance)
	}
	return r, notes
}

// Beyond returns the deviation of a plan that lies on the units and is outside a tolerance, or else 0.
func Beyond(tolerance rules.Rule, plan district.Plan) float64 {
	_, deviation := measure.Deviations(plan.Districts)
	miss := rules.Miss(tolerance, &measure.Plan{Deviation: deviation})
	if !plan.FromUnits && plan.Finer == nil || miss == nil || *miss == 0 {
		return 0
	}
	return *deviation
}
