package optimize

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
)

// elections are a place's other elections, each brought to the level of the reference. A curve is fitted to
// one kind of election, so another can tell only whether the pattern of votes matters. With M a unit's margin,
// T its votes, T* the place's and S* the place's Democratic share, an election e beside the reference r gives
//
//	M′ = (T*ᵣ / T*ₑ) · (M + 2·(S*ᵣ − S*ₑ)·T)
type elections struct {
	names   []string
	margins []float64 // by unit, and then by election
}

func isUsed(e district.Election) bool { return e.Reason == "" && e.Votes != nil }

// otherElections is empty unless there are to be scenarios, under a curve that uses the units' votes.
func otherElections(p *Problem) (all elections) {
	units := p.place.Units
	if !p.Scenarios || units == nil || units.Votes == nil || !p.curve.UsesVotes() {
		return all
	}
	level := func(votes []district.Votes) (total, share float64) {
		total = lists.Sum(votes, func(v district.Votes) float64 { return v.Dem + v.Rep })
		return total, lists.Sum(votes, func(v district.Votes) float64 { return v.Dem }) / total
	}
	others := lists.Filter(units.Elections, func(e district.Election) bool {
		return isUsed(e) && !slices.Equal(e.Votes, units.Votes)
	})
	all.margins = make([]float64, len(units.Votes)*len(others))
	wantedTotal, wantedShare := level(units.Votes)
	for k, e := range others {
		total, share := level(e.Votes)
		for u, v := range e.Votes {
			moved := swung(v, wantedShare-share)
			all.margins[u*len(others)+k] = wantedTotal / total * (moved.Dem - moved.Rep)
		}
		all.names = append(all.names, e.Name)
	}
	return all
}

// swung moves this share of the votes to the Democrat.
func swung(v district.Votes, share float64) district.Votes {
	moved := share * (v.Dem + v.Rep)
	return district.Votes{Dem: v.Dem + moved, Rep: v.Rep - moved}
}

// byDistrict returns a plan's margins, by district and then by election.
func (e elections) byDistrict(assignment []int32, seats int) []float64 {
	n := len(e.names)
	sums := make([]float64, seats*n)
	for u := 0; u < len(assignment) && n > 0; u++ {
		if d := int(assignment[u]); d != district.Unassigned {
			floats.Add(sums[d*n:][:n], e.margins[u*n:][:n])
		}
	}
	return sums
}

// countWins gives each district the elections that its Democrat carried, as the votes were cast.
// The assignment may be nil.
func countWins(districts []District, units *district.Units, assignment []int32) {
	if assignment == nil {
		return
	}
	for _, e := range lists.Filter(units.Elections, isUsed) {
		cast := &district.Units{List: units.List, Votes: e.Votes}
		for d, t := range measure.Tallies(cast, assignment, len(districts)) {
			wins := *cmp.Or(districts[d].DemocraticWins, new(0))
			districts[d].DemocraticWins = new(wins + lists.OneIf(leansDemocratic(t.Votes)))
		}
	}
}
