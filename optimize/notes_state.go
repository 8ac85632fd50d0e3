package optimize

import (
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

const (
	// shareSlack is how far two sources' statewide shares may differ by rounding alone.
	shareSlack = 0.002
	// highestShare is above any state's Black share in the 2020 Census.
	highestShare = 0.45
)

// covariateNotes say where a place's covariates are not quite the model's.
func covariateNotes(p *place.Place, l *curve.Local) (notes note.List) {
	var others []string
	fitted := l.Model.Contest.Name
	for _, contest := range curve.Contests(p) {
		if fitted != "" && contest.Name != "" && contest.Name != fitted && !slices.Contains(others, contest.Name) {
			others = append(others, contest.Name)
		}
	}
	if others != nil && fitted != p.Contest.Name { // ingest has already compared them with the history's
		notes.Add(district.AboutCurve,
			"the curve was fitted to the votes for %s, but is applied to those for %s. "+
				"Another election has another margin and turnout, which moves every figure.",
			fitted, words.List(others, 4)).
			Altering("")
	}
	for _, plan := range p.Plans {
		for j, borrowed := range l.Rows(plan.Districts).Borrowed {
			if borrowed {
				notes.Add(district.AboutPlan,
					"lacks the covariate %s, so its districts take the state's value, %.4g.",
					l.Model.Covariates[j].Name, l.Values[j]).Of(plan.Name).Altering("covariate")
			}
		}
	}
	return notes
}

// review notes what looks wrong in a state, and explains any plan that passes the knapsack's
// ceiling, which goes by the name given.
func review(r result, knapsack string) (notes note.List) {
	st := r.state
	if state, _ := usa.Find(st.State); state.Voting() && r.place.Part == nil && st.Share > highestShare {
		n := notes.Add(district.AboutData,
			"the statewide share, %s, is higher than any state's in the 2020 Census.",
			words.Percent(st.Share))
		n.Try("column", "Check which columns were read, and name others with %s.")
		if r.place.Units == nil { // units have counts, and never shares
			n.Try("shares", "If the shares are percents below 1, give %s percent.")
		}
	}
	for i := range st.Plans {
		notes = slices.Concat(notes, reviewPlan(r, i, knapsack), reviewRestricted(r, i, knapsack))
	}
	if e := st.Ensemble; e != nil && st.Ceiling != nil && e.Max > *st.Ceiling+stats.Tie {
		notes.Add(district.AboutKnapsack, "the best simulated plan scores %s above the %s, which is only for "+
			"equal districts within the bounds, at the %s of %s.",
			excess(e.Max-*st.Ceiling), knapsack, r.place.ShareName(), words.Percent(st.Share))
	}
	if f := st.Found; f != nil && f.Gap != nil && *f.Gap < -stats.Tie && f.OutOfBounds == 0 {
		notes.Add(district.AboutKnapsack, "the found plan scores %s above the %s, which assumes that districts "+
			"are alike in %s and in any covariates.", excess(-*f.Gap), knapsack, words.People(st.Basis.Population))
	}
	if e := r.place.Ensemble; e != nil && math.Abs(e.Share-st.Share) > shareSlack {
		notes.Add(district.AboutData, "the ensemble's %s is %s, but the %s is for %s. "+
			"They may count different people.",
			r.place.ShareName(), words.Percent(e.Share), knapsack, words.Percent(st.Share))
	}
	return notes
}

func reviewPlan(r result, i int, knapsack string) (notes note.List) {
	plan, source := r.state.Plans[i], r.place.Plans[i]
	name, people := source.Name, words.People(r.state.Basis.Population)
	share := place.StatewideShare(source.Districts)
	differs := math.Abs(share-r.state.Share) > shareSlack
	if differs {
		notes.Add(district.AboutPlan, "has a Black share of %s in all, but the %s is for %s. "+
			"They may count different people.",
			words.Percent(share), knapsack, words.Percent(r.state.Share)).Of(name)
	}
	unequal := func(fact string) {
		if r.place.Units == nil {
			fact += " The " + knapsack + " is for districts of equal size."
		}
		notes.Add(district.AboutPlan, "%s", fact).Of(name).Advice = "Check the plan."
	}
	if plan.Deviation != nil && *plan.Deviation > 0.3 {
		unequal("has a district that is " + words.Percent(*plan.Deviation) + " off the ideal population.")
	}
	if w := place.Weights(source.Districts); plan.Deviation == nil && slices.Max(w) >= 2*slices.Min(w) {
		unequal("has one district with at least twice the " + people + " of another.")
	}
	if plan.Gap == nil || *plan.Gap > -stats.Tie {
		return notes
	}
	why := fmt.Sprintf("the %s assumes equal %ss, and real districts differ", knapsack, people)
	switch {
	case plan.OutOfBounds > 0:
		why = "it has districts outside the bounds"
	case differs:
		why = "their " + r.place.ShareName() + "s differ"
	case r.local.Model.DistrictCovariates() != nil:
		why += "; it also holds covariates at the state's values"
	}
	notes.Add(district.AboutKnapsack, "scores %s above the %s, because %s.",
		excess(-*plan.Gap), knapsack, why).Of(name)
	return notes
}

// reviewRestricted explains restrictions that were not met, or a restricted value that passes either ceiling.
func reviewRestricted(r result, i int, knapsack string) (notes note.List) {
	st, best, name := r.state, r.state.Plans[i].Restricted, r.place.Plans[i].Name
	if best == nil {
		return nil
	}
	if best.Value == nil {
		notes.Add(district.AboutPlan, "cannot meet the restrictions: %s.", best.Reason).Of(name).Altering("")
		return notes
	}
	if !best.Closed {
		notes.Add(district.AboutPlan,
			"is %s seats short of its upper bound under the restrictions, where the search "+
				"stopped at its limit.", excess(*best.UpperBound-*best.Value)).Of(name).
			Try("max-nodes", "A higher %s may narrow that.")
	}
	if st.Ceiling != nil && *best.Value > *st.Ceiling+1e-6 {
		notes.Add(district.AboutKnapsack,
			"can pass the %s under the restrictions, by %s. The %[1]s is for like districts "+
				"within the state's bounds; these keep their own %[3]ss, and any covariates and limits of their own.",
			knapsack, excess(*best.Value-*st.Ceiling), words.People(st.Basis.Population)).Of(name)
	}
	if st.UnitCeiling != nil && *best.Value > *st.UnitCeiling {
		verdict := "no plan that it covers can have them"
		if r.local.Model.DistrictCovariates() != nil { // the districts keep covariates that no map need give them
			verdict = "no map need exist that has them"
		}
		notes.Add(district.AboutCeiling, "has best shares under the restrictions that ignore where people live. "+
			"They score above the unit ceiling, so %s.", verdict).Of(name)
	}
	return notes
}

// excess writes a small positive number of seats.
func excess(seats float64) string {
	if seats < 0.01 {
		return "less than 0.01"
	}
	return fmt.Sprintf("%.2f", seats)
}
