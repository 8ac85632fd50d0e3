package place

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/usa"
)

// History is what a plan is kept from, in a state that no earlier plan has.
const History = "history"

// cutDown returns a plan with just one state's districts.
func cutDown(plan district.Plan, districts []district.District) district.Plan {
	plan.Districts = districts
	for _, part := range plan.Parts {
		if part.State == districts[0].State {
			plan.Basis, plan.FromUnits, plan.Contest = part.Basis, part.FromUnits, part.Contest
		}
	}
	return plan
}

// takePlans gives the place its own plans, and what stands in for each national plan that lacks it.
func (p *Place) takePlans(data *district.Data, r Request) {
	var all []district.Plan
	p.KeptFrom = map[string]string{}
	for _, plan := range data.Plans {
		own := slices.IndexFunc(p.given, func(given district.Plan) bool { return given.Name == plan.Name })
		var kept district.Plan
		switch {
		case own >= 0:
			all = append(all, p.given[own])
			continue
		case plan.Parts == nil:
			continue
		case all != nil:
			kept = all[len(all)-1]
		case p.hasHouse():
			kept = district.Plan{Name: History, Basis: data.Basis, Contest: data.Contest, Districts: p.Past}
		default:
			continue
		}
		p.KeptFrom[plan.Name] = kept.Name
		kept.Name, kept.Label = plan.Name, plan.Label
		all = append(all, kept)
	}
	p.Plans, p.HasPlan = all, all != nil
	if r.FirstPlan && len(all) > 1 {
		p.Plans, p.Later = all[:1:1], all[1:]
	}
}

// hasHouse reports whether history's latest districts are the state's in the U.S. House.
func (p *Place) hasHouse() bool {
	return len(p.Past) > 0 && p.Past[0].Chamber == "" && usa.IsHouse(p.State, len(p.Past), 0)
}
