package curve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/optimize/internal/place"
)

// Local is a model as it applies in one place.
type Local struct {
	Model *calibrate.Model
	Draws []Draw
	// By input, Values are the state's, and Carried says whether each unit has its own count.
	Values  []float64
	Carried []bool
}

// Plain returns a model that has no covariates, which is the same in every place.
func Plain(m *calibrate.Model) *Local { return &Local{Model: m, Draws: Draws(m, 0, 0)} }

// In finds a state's value of each covariate: from its units, else from the first plan
// that has it, else from history.
func In(p *place.Place, m *calibrate.Model, draws []Draw) (*Local, error) {
	var sources [][]district.District
	if p.Units != nil {
		sources = append(sources, []district.District{wholeState(p.Units)})
	}
	for _, plan := range p.Plans {
		sources = append(sources, plan.Districts)
	}
	sources = append(sources, p.Own(), []district.District{{State: p.State}})

	l := &Local{Model: m, Draws: draws}
	if err := l.Check(p); err != nil {
		return nil, err
	}
	for _, c := range Inputs(m) {
		value, found := 0.0, false
		for i := 0; i < len(sources) && !found; i++ {
			value, found = place.Statewide(sources[i], c.Of)
		}
		if !found && m.Party == nil { // two stages have no use for the state's margin
			return nil, fmt.Errorf("the model needs the covariate %s, "+
				"which neither the plans, the units nor history give for this state", c.Name)
		}
		l.Values = append(l.Values, value)
		l.Carried = append(l.Carried, carries(p.Units, c))
	}
	return l, nil
}

// Check returns an error unless all that a place has can be scored.
func (l *Local) Check(p *place.Place) error {
	if lack := LackOfVotes(p); l.Model.Party != nil && lack != "" {
		return fmt.Errorf("the two-stage curve needs every district's party votes, but %s. "+
			"Or calibrate with --curve best, which takes a curve that the data allow", lack)
	}
	for _, contest := range Contests(p) {
		if l.UsesVotes() && contest.Unusable != "" {
			return fmt.Errorf("the model needs party votes: %s", contest.Unusable)
		}
	}
	return nil
}

// UsesVotes reports whether the parties' votes bear on a chance.
func (l *Local) UsesVotes() bool {
	return slices.ContainsFunc(Inputs(l.Model), func(c calibrate.Covariate) bool { return c.FromVotes })
}

// LackOfVotes says what in a place has no party votes, and what would help, or is "".
func LackOfVotes(p *place.Place) string {
	const columns = "name their columns with --column dem=HEADER --column rep=HEADER"
	lack := func(what string, contest district.Contest, advice string) string {
		return what + " none: " + cmp.Or(contest.Unusable, advice)
	}
	if p.Units != nil && p.Units.Votes == nil {
		return lack("the units have", p.Units.Contest, "give them with --votes")
	}
	for _, plan := range p.Plans {
		for _, d := range plan.Districts {
			if _, has := d.Margin(); !has {
				what := fmt.Sprintf("district %s of the plan %q has", d.Name, plan.Name)
				return lack(what, plan.Contest, columns+", beside counts of VAP")
			}
		}
	}
	if e := p.Ensemble; e != nil && !e.HasMargins {
		return lack(fmt.Sprintf("the ensemble %q has", e.Name), e.Contest,
			"give it a row for each district, and "+columns)
	}
	return ""
}

// Contests returns the elections behind the votes of a place's units and plans.
func Contests(p *place.Place) (contests []district.Contest) {
	if p.Units != nil {
		contests = append(contests, p.Units.Contest)
	}
	for _, plan := range p.Plans {
		contests = append(contests, plan.Contest)
	}
	if p.Ensemble != nil && p.Ensemble.HasMargins {
		contests = append(contests, p.Ensemble.Contest)
	}
	return contests
}

func wholeState(units *district.Units) district.District {
	d := measure.Tallies(units, make([]int32, len(units.List)), 1)[0].District(units, "")
	if units.HVAP != nil { // format 1 stored this, and not each unit's count
		d.Covariates = []district.Covariate{{Name: district.Hispanic, Value: *units.HVAP / units.VAP}}
	}
	return d
}

func carries(units *district.Units, c calibrate.Covariate) bool {
	return units != nil &&
		(c.Count() == district.Hispanic && units.Hispanic != nil || c.Count() == district.Margin && units.Votes != nil)
}

// At returns the model with one draw in place of the fitted coefficients.
func (l *Local) At(d Draw) *Local { return &Local{l.Model, []Draw{d}, l.Values, l.Carried} }

// Statewide is the fitted curve with every covariate at the state's value.
func (l *Local) Statewide() Curve { return l.Draws[0].Holding(l.Values, nil) }

// OnUnits is the fitted curve of whatever is made of units, which holds the covariates that they do not carry.
func (l *Local) OnUnits() Curve { return l.Draws[0].Holding(l.Values, l.Carried) }

// Held names the covariates that differ by district, and that OnUnits holds.
func (l *Local) Held() (names []string) {
	for j, c := range l.Model.Covariates {
		if !l.Carried[j] && slices.Contains(l.Model.DistrictCovariates(), c.Name) {
			names = append(names, c.Name)
		}
	}
	return names
}

// UnitSums returns a function that gives each unit's sums, under OnUnits. It is not for concurrent use.
func (l *Local) UnitSums(units *district.Units) func(unit int) Sums {
	sums := l.TallySums()
	return func(unit int) Sums {
		var t measure.Tally
		t.Add(units, unit)
		return sums(t)
	}
}

// TallySums is UnitSums for any units that have been added up.
func (l *Local) TallySums() func(measure.Tally) Sums {
	c, inputs, counts := l.OnUnits(), Inputs(l.Model), make([]float64, len(l.Values))
	return func(t measure.Tally) Sums {
		for j, covariate := range inputs {
			counts[j] = t.Hispanic // one that is not carried is worth nothing
			if covariate.FromVotes {
				counts[j] = t.Votes.Dem - t.Votes.Rep
			}
		}
		return c.Sums(t.BVAP, t.VAP, counts)
	}
}

// Reach is how far the covariates that units carry can take Weight over Adults outside [0,1],
// at a count of one for each adult.
func (l *Local) Reach() (below, above float64) {
	for j, worth := range l.OnUnits().worth {
		below, above = below+max(-worth, 0), above+max(worth, 0)
		if l.Model.Covariates[j].FromVotes { // a margin has either sign
			below, above = below+max(worth, 0), above+max(-worth, 0)
		}
	}
	return below, above
}

// Scorer scores districts that are given as lists of units.
type Scorer struct {
	Curve Curve
	Sums  []Sums // by unit
}

// Scorer returns the scorer of a place's units.
func (l *Local) Scorer(units *district.Units) *Scorer {
	return &Scorer{l.OnUnits(), lists.Times(len(units.List), l.UnitSums(units))}
}

// Chance returns that of the district which has these units.
func (s *Scorer) Chance(units []int32) float64 {
	var sums Sums
	for _, u := range units {
		sums = sums.Plus(s.Sums[u])
	}
	return s.Curve.Chance(sums)
}
