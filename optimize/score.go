package optimize

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// scored is the knapsack and the plans of one place, under one model.
type scored struct {
	place    *place.Place
	local    *curve.Local
	bounds   bounds
	knapsack knapsack
	plans    []scoredPlan
}

// scoredPlan is a plan's results, and its score under each draw.
type scoredPlan struct {
	Plan
	series stats.Series
}

func scoreState(ctx context.Context, p *place.Place, l *curve.Local, b bounds) (scored, error) {
	s := scored{place: p, local: l, bounds: b, knapsack: solveKnapsack(l, b)}
	for _, plan := range p.Plans {
		out, err := s.score(ctx, plan)
		if err != nil {
			return s, err
		}
		s.plans = append(s.plans, out)
	}
	return s, nil
}

// score scores any plan of the place.
func (s scored) score(ctx context.Context, plan district.Plan) (scoredPlan, error) {
	out, rows := describePlan(plan), s.local.Rows(plan.Districts)
	series, err := rows.Score(ctx)
	chances := rows.Chances()
	for i, d := range plan.Districts {
		out.Districts[i].Chance = chances[i]
		out.OutOfBounds += lists.OneIf(d.Share < s.bounds.min || d.Share > s.bounds.max)
	}
	for i, democratic := range rows.Democratic() {
		out.Districts[i].DemocraticChance = &democratic
	}
	out.SeatsRange = new(rows.SeatsRange())
	out.Score = newScore(series, s.knapsack.ceiling, stats.SeatChances(chances), out.MajorityBlack)
	return scoredPlan{out, series}, err
}

func (s scored) bounded() Bounded {
	k := s.knapsack
	b := Bounded{
		Ceiling: k.ceiling.Point(), CeilingInterval: k.ceiling.Interval(), CeilingChances: k.chances,
		Floor: k.floor, Proportional: float64(s.place.Seats) * s.place.Share,
	}
	for _, m := range calibrate.Published() {
		theirs, published := curve.Plain(m), Published{Model: m.Name, Expected: []float64{}}
		for _, plan := range s.place.Plans {
			published.Expected = append(published.Expected, theirs.Rows(plan.Districts).Under(theirs.Statewide()))
		}
		if k.ceiling != nil {
			published.Ceiling = new(s.bounds.ceiling(theirs.Draws[0], nil))
		}
		b.Published = append(b.Published, published)
	}
	return b
}

// describePlan gives what does not depend on the model.
func describePlan(plan district.Plan) Plan {
	deviations, greatest := measure.Deviations(plan.Districts)
	out := Plan{Name: plan.Name, Label: plan.Label, Deviation: greatest}
	for i, d := range plan.Districts {
		row := District{District: d.Name, Share: d.Share}
		if deviations != nil {
			row.Population, row.Deviation = new(d.Population), &deviations[i]
		}
		if d.VAP > 0 {
			row.VAP = new(d.VAP)
		}
		if v := d.Votes; v != nil && v.Dem+v.Rep > 0 {
			row.DemocraticShare = new(v.Dem / (v.Dem + v.Rep))
		}
		out.Districts = append(out.Districts, row)
		out.MajorityBlack += lists.OneIf(d.Share > 0.5)
	}
	out.DemocraticLeaning = democraticLeaning(plan.Districts)
	return out
}

// democraticLeaning is nil unless every district has votes.
func democraticLeaning(districts []district.District) *int {
	leaning := 0
	for _, d := range districts {
		if d.Votes == nil {
			return nil
		}
		leaning += lists.OneIf(d.Votes.Dem > d.Votes.Rep)
	}
	return &leaning
}

func newScore(score, ceiling stats.Series, chances []float64, majority int) Score {
	gap := ceiling.Minus(score)
	return Score{score.Point(), score.Interval(), gap.Point(), gap.Interval(), chances, majority}
}

func (p scoredPlan) minus(other scoredPlan) Difference {
	d := p.series.Minus(other.series)
	return Difference{p.Name, other.Name, d[0], d.Interval()}
}

// differences compares every pair of plans or, past a dozen, each with the first.
func differences(plans []scoredPlan) []Difference {
	all := []Difference{}
	for i := range plans {
		for j := i + 1; j < len(plans) && (i == 0 || len(plans) <= 12); j++ {
			all = append(all, plans[j].minus(plans[i]))
		}
	}
	return all
}

// won is nil unless history's latest election, in this chamber, has some outcome.
func won(p *place.Place) *Won {
	var w Won
	for _, d := range p.Latest {
		w.Year = d.Year
		w.Seats += lists.OneIf(d.Outcome == district.BlackWinner)
		w.Of += lists.OneIf(d.Outcome != district.NoOutcome)
	}
	if p.Part != nil || len(p.Latest) != p.Seats || w.Of == 0 {
		return nil
	}
	return &w
}

// newRecord is nil if no seat was compared.
func newRecord(r calibrate.Region) *Record {
	if r.Districts == 0 {
		return nil
	}
	return &Record{Expected: r.Expected, Won: r.Observed, Of: r.Districts, Misfit: r.Misfits()}
}

func leansDemocratic(v district.Votes) bool { return v.Dem > v.Rep }

func ownRecord(p *place.Place, m *calibrate.Model) *Record {
	own := p.Own()
	r := newRecord(m.Compare(own))
	if r != nil && !slices.ContainsFunc(own, func(d district.District) bool { return d.Year != own[0].Year }) {
		r.Year = own[0].Year
	}
	return r
}

// underRegional is a state's knapsack and plans under a curve for its region.
type underRegional struct {
	scored
	curve calibrate.Alternative
}
