package calibrate

import (
	"context"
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

// Misfits reports a miss by more than two standard deviations and at least two winners.
func (r Region) Misfits() bool {
	return math.Abs(r.Z) > 2 && math.Abs(float64(r.Observed)-r.Expected) >= 2
}

// judge warns of a misfit.
func (r *Region) judge(cure string) {
	if !r.Misfits() {
		return
	}
	verdict, where := "low", r.Name
	if r.Z < 0 {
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
	deviation := map[[3]string]float64{}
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
		seat, sd := [3]string{d.State, d.Chamber, d.Name}, math.Sqrt(chance*(1-chance))
		variance += sd * (sd + 2*deviation[seat])
		if len(m.Years) > 1 {
			deviation[seat] += sd
		}
	}
	r.Z = (float64(r.Observed) - r.Expected) / math.Sqrt(max(variance, 1e-12))
	return r
}

// Alternative is the curve with a regional term added, for a region that a model misfits.
type Alternative struct {
	States []string `json:"states"` // those of the region that were fitted
	Record Record   `json:"record"`
	Model  *Model   `json:"model"`
}

// Record compares a model with its Alternative on the fitted districts of one
// region. Each state is predicted from a fit to the others.
type Record struct {
	Region    string `json:"region"` // a phrase such as "the Deep South"
	Districts int    `json:"districts"`
	Observed  int    `json:"observed"` // Black winners

	Main        Predicted `json:"main"`
	Alternative Predicted `json:"alternative"`
	// Better is set if the alternative has the lower log loss.
	Better bool `json:"better"`
}

// Predicted is how one curve did in a Record.
type Predicted struct {
	Expected float64 `json:"expected"` // Black winners
	LogLoss  float64 `json:"log_loss"`
}

// addAlternatives fits a regional curve for each misfitted region, where such a
// curve can be fitted and compared.
func (t *trial) addAlternatives(ctx context.Context, data *district.Data, opts Options) error {
	fits := map[string]*trial{} // two regions may call for the same term
	for _, r := range areas() {
		i := slices.IndexFunc(t.Diagnostics.Regions, func(region Region) bool {
			return region.Name == r.name && region.Warning != "" && slices.Contains(t.States, region.States[0])
		})
		if i < 0 || t.heldOut == nil || !t.canAdd(r.covariate, t.States) {
			continue
		}
		if fits[r.covariate] == nil {
			fits[r.covariate], _ = t.with(ctx, data, opts, Covariate{Name: r.covariate})
		}
		other, region := fits[r.covariate], t.Diagnostics.Regions[i]
		if other == nil || other.heldOut == nil {
			continue // the warning of the misfit stands alone
		}
		record := Record{
			Region: r.name, Districts: region.Districts, Observed: region.Observed,
			Main: t.predicted(r.has), Alternative: other.predicted(r.has),
		}
		record.Better = record.Alternative.LogLoss < record.Main.LogLoss
		t.Alternatives = append(t.Alternatives, Alternative{region.States, record, other.Model})
	}
	return ctx.Err()
}

// predicted sums up the held-out predictions in some states, of which there must be one.
func (t *trial) predicted(has func(state string) bool) Predicted {
	var p Predicted
	districts := 0
	for i, d := range t.sample.districts {
		if has(d.State) {
			p.Expected += t.heldOut[i].chance
			p.LogLoss += t.heldOut[i].loss
			districts++
		}
	}
	p.LogLoss /= float64(districts)
	return p
}
