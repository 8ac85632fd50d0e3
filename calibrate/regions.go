package calibrate

import (
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// Region compares the model with the outcomes in a group of states, which were
// either all in the fit or all outside it.
type Region struct {
	Name   string   `json:"name"`
	States []string `json:"states"` // those with outcomes
	Tally
	// Z is Observed less Expected, in standard deviations.
	Z float64 `json:"z"`
	// Warning is set if the region is badly misfitted. Note has it in parts.
	Warning string        `json:"warning,omitempty"`
	Note    district.Note `json:"note,omitzero"`
}

// area is one of the parts of the country in which a model is judged.
type area struct {
	name string
	// covariate is the regional term that sets it apart, and states is how
	// --fit-states would be told of it.
	covariate, states string
	has               func(state string) bool
}

func areas() []area {
	deep, south := usa.Region(usa.DeepSouth), usa.Region(usa.South)
	isDeep := func(state string) bool { return slices.Contains(deep, state) }
	isRest := func(state string) bool { return slices.Contains(south, state) && !isDeep(state) }
	isOutside := func(state string) bool { return !slices.Contains(south, state) }
	return []area{
		{"the Deep South", usa.DeepSouth, usa.DeepSouth, isDeep},
		{"the rest of the South", usa.South, "with those states", isRest},
		{"the states outside the South", usa.South, "with those states", isOutside},
	}
}

// compareRegions keeps a region's fitted states apart from its others, since
// the curve may suit the first and miss the second.
func (m *Model) compareRegions(f link, s *sample) {
	for _, r := range areas() {
		fitted, others := m.compare(f, s.districts, r.has), m.compare(f, s.others, r.has)
		fitted.Name, others.Name = r.name, r.name
		if fitted.Districts > 0 {
			others.Name += ", outside the fit"
		}
		cure := "--fit-states " + r.states
		others.judge(cure)
		if m.canAdd(r.covariate, s.states) {
			cure = "--covariate " + r.covariate + " or " + cure
		}
		fitted.judge(cure)
		if fitted.Warning != "" {
			m.note(fitted.Note)
		}
		for _, region := range []Region{fitted, others} {
			if region.Districts > 0 {
				m.Diagnostics.Regions = append(m.Diagnostics.Regions, region)
			}
		}
	}
}

// canAdd reports whether a region would be a new covariate, and vary among these states.
func (m *Model) canAdd(region string, states []string) bool {
	has := slices.ContainsFunc(m.Covariates, func(c Covariate) bool { return c.Name == region })
	return !has && m.Party == nil && divides(region, states)
}

// divides reports whether some of the states are in the region, and some are not.
func divides(region string, states []string) bool {
	inside := lists.Count(states, func(state string) bool { return slices.Contains(usa.Region(region), state) })
	return inside > 0 && inside < len(states)
}

// judge warns of a miss by more than two standard deviations and at least two winners.
func (r *Region) judge(cure string) {
	miss := float64(r.Observed) - r.Expected
	if math.Abs(r.Z) <= 2 || math.Abs(miss) < 2 {
		return
	}
	verdict, where := "low", r.Name
	if miss < 0 {
		verdict = "high"
	}
	if len(r.States) <= 6 {
		where += " (" + words.List(r.States, 6) + ")"
	}
	fact := fmt.Sprintf("The curve misfits %s: it expects %.1f Black winners where there were %d, "+
		"so its figures for those states may run %s.", where, r.Expected, r.Observed, verdict)
	r.Note = district.Note{Kind: district.AboutMisfit, Fact: fact, Advice: "Try " + cure + "."}
	r.Warning = r.Note.String()
}

// chance reports false if the district lacks what the model needs.
func (m *Model) chance(f link, d *district.District) (float64, bool) {
	z, known := m.Beta*d.Share-m.Beta0, true
	for _, c := range m.Covariates {
		value, ok := c.Of(d)
		z, known = z+c.Coefficient*value, known && ok
	}
	if m.Party == nil {
		return f.chance(z), known
	}
	lead, known := d.Margin()
	wins := f.chance(m.Party.Gamma*lead - m.Party.Gamma0)
	return wins*f.chance(z) + (1-wins)**m.OtherChance, known
}

func (m *Model) compare(f link, districts []*district.District, has func(state string) bool) Region {
	var r Region
	var variance float64
	// A seat's years are not independent, so at worst their deviations add up.
	deviation := map[[2]string]float64{}
	for _, d := range districts {
		if !has(d.State) {
			continue
		}
		chance, known := m.chance(f, d)
		if !known {
			continue
		}
		r.add(d.Outcome == district.BlackWinner, chance)
		r.States = addSorted(r.States, d.State)
		seat, sd := [2]string{d.State, d.Name}, math.Sqrt(chance*(1-chance))
		variance += sd * (sd + 2*deviation[seat])
		if len(m.Years) > 1 {
			deviation[seat] += sd
		}
	}
	r.Z = (float64(r.Observed) - r.Expected) / math.Sqrt(max(variance, 1e-12))
	return r
}
