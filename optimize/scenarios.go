package optimize

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

const (
	swing = 0.03
	// leastWithSplit is how many of the kept maps must have a party split, for a plan to be ranked among those.
	leastWithSplit = 100
)

// assumption is what a scenario changes.
type assumption struct {
	local *curve.Local
	// votes, if not nil, gives those of a district of a kept map.
	votes func(k keptMaps, plan, district int) district.Votes
	// districts gives a plan's, or nil if it cannot be scored.
	districts func(plan district.Plan) []district.District
}

// addScenarios scores a place under the other curves that it allows, and then under other votes.
func (r *result) addScenarios(rivals []calibrate.Rival) {
	p, st := r.problem, &r.state
	add := func(kind, name string, record *Record, a assumption) {
		s := r.rescore(a, r.blind)
		s.Kind, s.Name, s.Record = kind, name, record
		st.Scenarios = append(st.Scenarios, s)
	}
	first := *p.place // a later plan has no say in which curves are tried
	first.Plans = first.Plans[:min(len(first.Plans), 1)]
	first.Ensemble = nil
	for _, rival := range rivals {
		l, err := curve.In(&first, rival.Model, curve.Draws(rival.Model, 0, 0))
		isMeant := rival.MeantFor() == nil || slices.Contains(rival.MeantFor(), p.State)
		if err != nil || !isMeant || first.Units != nil && l.Held() != nil {
			continue
		}
		add(OtherCurve, rival.Term, newRecord(rival.RegionOf(p.State)), assumption{local: l})
	}
	others := otherElections(p)
	for e, name := range others.names {
		add(OtherElection, name, nil, underElection(p, others, e))
	}
	for _, share := range []float64{-swing, swing} {
		if p.curve.UsesVotes() {
			add(Swing, fmt.Sprintf("%+.0f", 100*share), nil, underSwing(p, share))
		}
	}
	st.Scenarios = append(st.Scenarios, r.splitScenarios()...)
}

func underSwing(p *Problem, share float64) assumption {
	return assumption{
		local: p.curve,
		votes: func(k keptMaps, plan, d int) district.Votes { return swung(k.tallies[plan][d].Votes, share) },
		districts: func(plan district.Plan) []district.District {
			return withVotes(plan, func(_ int, v district.Votes) district.Votes { return swung(v, share) })
		},
	}
}

// underElection moves a plan's own margins as far as those of its units move, since it may split some.
func underElection(p *Problem, all elections, e int) assumption {
	n := len(all.names)
	return assumption{
		local: p.curve,
		votes: func(k keptMaps, plan, d int) district.Votes { return district.Votes{Dem: k.margins[plan][d*n+e]} },
		districts: func(plan district.Plan) []district.District {
			assignment := plan.Assignment(p.State)
			if assignment == nil {
				return nil
			}
			tallies, margins := measure.Tallies(p.place.Units, assignment, p.Seats), all.byDistrict(assignment, p.Seats)
			return withVotes(plan, func(d int, v district.Votes) district.Votes {
				t := tallies[d]
				v.Dem += (margins[d*n+e] - (t.Votes.Dem - t.Votes.Rep)) * plan.Districts[d].VAP / cmp.Or(t.VAP, 1)
				return v
			})
		},
	}
}

// withVotes returns a plan's districts with their votes changed, or nil if some have none.
func withVotes(plan district.Plan, change func(d int, v district.Votes) district.Votes) []district.District {
	if democraticLeaning(plan.Districts) == nil {
		return nil
	}
	districts := slices.Clone(plan.Districts)
	for d := range districts {
		districts[d].Votes = new(change(d, *districts[d].Votes))
	}
	return districts
}

// rescore ranks the plans among these race-blind maps, and among the maps that match each.
func (r *result) rescore(a assumption, among keptMaps) Scenario {
	rank := func(scores stats.Sorted, score float64) (median, percentile *float64) {
		if len(scores) == 0 {
			return nil, nil
		}
		own, _ := scores.Rank(score)
		return new(scores.Quantile(0.5)), &own
	}
	blind := among.score(a.local, a.votes)
	party := lists.Map(r.party, func(k keptMaps) stats.Sorted { return k.score(a.local, a.votes) })
	s := Scenario{Plans: lists.Map(r.place.Plans, func(p district.Plan) ScenarioPlan { return ScenarioPlan{Name: p.Name} })}
	if s.SampleMedian, _ = rank(blind, 0); s.SampleMedian != nil {
		s.SampleMean = new(floats.Sum(blind) / float64(len(blind)))
	}
	for i, plan := range r.place.Plans {
		districts, out := plan.Districts, &s.Plans[i]
		if a.districts != nil {
			districts = a.districts(plan)
		}
		rows := a.local.Rows(districts)
		if districts == nil || slices.Contains(rows.Borrowed, true) {
			continue
		}
		out.Expected = new(floats.Sum(rows.Chances()))
		score, _ := rows.LikeUnits()
		_, out.SamplePercentile = rank(blind, score)
		if k := r.partyOf(plan.Districts); k >= 0 {
			out.PartySampleMedian, out.PartySamplePercentile = rank(party[k], score)
		}
	}
	return s
}

// splitScenarios has one for each party split that a plan has, and that enough race-blind maps have too.
func (r *result) splitScenarios() (all []Scenario) {
	if r.state.Sample == nil || r.place.Units.Votes == nil {
		return nil
	}
	var seen []int
	for _, plan := range r.state.Plans {
		if plan.DemocraticLeaning == nil || slices.Contains(seen, *plan.DemocraticLeaning) {
			continue
		}
		leaning := *plan.DemocraticLeaning
		seen = append(seen, leaning)
		alike := keptMaps{tallies: lists.Filter(r.blind.tallies, func(tallies []measure.Tally) bool {
			return lists.Count(tallies, func(t measure.Tally) bool { return leansDemocratic(t.Votes) }) == leaning
		})}
		if len(alike.tallies) < leastWithSplit {
			continue
		}
		s := r.rescore(assumption{local: r.local, districts: func(plan district.Plan) []district.District {
			if !isSame(democraticLeaning(plan.Districts), &leaning) {
				return nil
			}
			return plan.Districts
		}}, alike)
		s.Kind, s.Name = SameSplit, words.Count(leaning, "Democratic-leaning district")
		all = append(all, s)
	}
	return all
}
