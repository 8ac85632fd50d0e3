package optimize

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/words"
)

// resultNotes are the notes on several states together, and then those on each.
func resultNotes(s *Solution, results []result) (notes note.List) {
	besideUnits := slices.ContainsFunc(s.States, func(st State) bool {
		return st.UnitCeiling != nil || st.Sample != nil || st.Found != nil
	})
	knapsack := words.Knapsack(len(s.Held) > 0, besideUnits)

	notes = append(notes, boundsNotes(results, knapsack)...)
	if s.Draws > 0 && s.Draws < 200 {
		notes.Add(district.AboutCurve, "With only %d draws, the intervals are rough.", s.Draws)
	}
	for _, r := range results {
		own := slices.Concat(r.problem.notes, covariateNotes(r.place, r.local))
		if r.place.Units != nil {
			own = append(own, mapNotes(r)...)
		}
		own = append(own, review(r, knapsack)...)
		notes = append(notes, own.In(r.place.State)...)
	}
	return notes
}

// boundsNotes say where the bounds on shares make the knapsack's ceiling mean less.
func boundsNotes(results []result, knapsack string) (notes note.List) {
	if reasons := infeasibility(lists.Map(results, func(r result) *Problem { return r.problem })); reasons != nil {
		codes := where(results, func(r result) bool { return r.state.Ceiling == nil })
		notes.Tell(district.AboutKnapsack, "No shares within the bounds fit %s.", &note.Obstacle{
			Reason: words.List(codes, 12) + ", so there is no " + knapsack + " there",
			Advice: words.List(reasons, len(reasons)),
		})
	}
	if d := results[0].local.Model.Diagnostics; d != nil {
		unseen := func(l Level) bool { return l.Share < d.ShareRange[0]-1e-9 || l.Share > d.ShareRange[1]+1e-9 }
		beyond := where(results, func(r result) bool { return slices.ContainsFunc(r.state.Levels, unseen) })
		if beyond != nil {
			notes.Add(district.AboutKnapsack, "In %s, the %s uses shares outside the range of "+
				"the fitted data (%s to %s), where the curve is an extrapolation.",
				words.List(beyond, 6), knapsack, words.Percent(d.ShareRange[0]), words.Percent(d.ShareRange[1])).
				Try("bounds", "%s observed, %[1]s units, or --min and --max can keep it closer to real districts.")
		}
	}
	uncovered := where(results, func(r result) bool {
		strays := slices.ContainsFunc(r.state.Plans, func(p Plan) bool { return p.OutOfBounds > 0 })
		return strays && r.state.Ceiling != nil
	})
	if uncovered != nil {
		notes.Add(district.AboutKnapsack,
			"In %s, a scored plan has districts outside the bounds. The %s does not "+
				"cover such a plan, so little room under it does not mean that the plan is near the best.",
			words.List(uncovered, 6), knapsack)
	}
	return notes
}
