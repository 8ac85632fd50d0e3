package calibrate

import (
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// Region compares the model with the outcomes in a group of states, whether or
// not they were in the fit.
type Region struct {
	Name   string   `json:"name"`
	States []string `json:"states"` // those with outcomes
	Tally
	// Z is Observed less Expected, in standard deviations.
	Z float64 `json:"z"`
	// Warning is set if the region is badly misfitted.
	Warning string `json:"warning,omitempty"`
}

// compareRegions warns of a region that is missed by more than two standard
// deviations and at least two winners.
func (m *Model) compareRegions(f link, s *sample) {
	deep, south := usa.Region(usa.DeepSouth), usa.Region(usa.South)
	for _, r := range []struct {
		name, cure string
		has        func(state string) bool
	}{
		{"the Deep South", "--covariate deep-south or --fit-states deep-south",
			func(state string) bool { return slices.Contains(deep, state) }},
		{"the rest of the South", "--covariate south, or --fit-states with those states",
			func(state string) bool { return slices.Contains(south, state) && !slices.Contains(deep, state) }},
		{"the states outside the South", "--covariate south, or --fit-states with those states",
			func(state string) bool { return !slices.Contains(south, state) }},
	} {
		region := m.compare(f, slices.Concat(s.districts, s.others), r.has)
		if region.Name = r.name; region.Districts == 0 {
			continue
		}
		if miss := float64(region.Observed) - region.Expected; math.Abs(region.Z) > 2 && math.Abs(miss) >= 2 {
			verdict, where := "low", r.name
			if miss < 0 {
				verdict = "high"
			}
			if len(region.States) <= 6 {
				where += " (" + words.List(region.States, 6) + ")"
			}
			region.Warning = fmt.Sprintf("The curve misfits %s: it expects %.1f Black winners where there were %d, so its figures for those states may run %s. Try %s.",
				where, region.Expected, region.Observed, verdict, r.cure)
			if slices.ContainsFunc(s.states, r.has) {
				m.Warnings = append(m.Warnings, region.Warning)
			}
		}
		m.Diagnostics.Regions = append(m.Diagnostics.Regions, region)
	}
}

func (m *Model) compare(f link, districts []*ingest.District, has func(state string) bool) Region {
	var r Region
	var variance float64
	// A seat's years are not independent, so at worst their deviations add up.
	deviation := map[[2]string]float64{}
	for _, d := range districts {
		if !has(d.State) {
			continue
		}
		z, known := m.Beta*d.Share-m.Beta0, true
		for _, c := range m.Covariates {
			value, ok := c.Of(d)
			z, known = z+c.Coefficient*value, known && ok
		}
		if !known {
			continue
		}
		chance := f.chance(z)
		r.add(d.Outcome == ingest.BlackWinner, chance)
		r.States = addSorted(r.States, d.State)
		seat, sd := [2]string{d.State, d.Name}, math.Sqrt(chance*(1-chance))
		if variance += sd * (sd + 2*deviation[seat]); len(m.Years) > 1 {
			deviation[seat] += sd
		}
	}
	r.Z = (float64(r.Observed) - r.Expected) / math.Sqrt(max(variance, 1e-12))
	return r
}
