package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
)

// leastGap is the narrowest range of shares, with no election in it, that is worth telling of.
const leastGap = 0.05

// recordSentences say how far the curve can be trusted in a place.
func recordSentences(w wording, st state) string {
	region := w.model.RegionOf(st.code)
	var texts []string
	tell := func(where string, expected float64, won int, misfit bool) {
		amount := digits(1).number(expected)
		if texts == nil {
			amount = words.Amount(amount, "Black winner")
		}
		verdict := either(misfit, ", which is a misfit", "")
		texts = append(texts, fmt.Sprintf("In %s it expects %s, and %d won%s.", where, amount, won, verdict))
	}
	if r := st.Record; r != nil {
		own := usa.Name(st.code) + "'s own " + words.Count(r.Of, "election")
		if r.Year != 0 {
			own += fmt.Sprint(" of ", r.Year)
		}
		tell(own, r.Expected, r.Won, r.Misfit)
	}
	if region.Districts > 0 && !slices.Equal(region.States, []string{st.code}) {
		near := words.Count(region.Districts, "election") + " in " + region.Name
		tell(near, region.Expected, region.Observed, region.Misfits())
	}
	if texts != nil && w.model.Example && !w.fittedToPart {
		texts = append(texts, "Those are among the elections that it was fitted to.")
	}
	return sentences(sentences(texts...), gapSentence(w, st, region), electionSentence(w, st))
}

// gapSentence says whether some likely district has a Black share unlike that of any election in the region.
func gapSentence(w wording, st state, region calibrate.Region) string {
	shares := []float64{0, 1}
	for _, d := range st.history {
		inYears := len(w.model.Years) == 0 || slices.Contains(w.model.Years, d.Year)
		if d.Outcome != district.NoOutcome && inYears && slices.Contains(region.States, d.State) {
			shares = append(shares, d.Share)
		}
	}
	slices.Sort(shares)
	plans, names := st.leadingPlans(), lists.Map(st.leadingPlans(), st.again)
	if st.Found != nil {
		plans, names = append(slices.Clip(plans), st.Found.Plan), append(names, "the best map")
	}
	var gaps, seats []string
	all := 0
	for i, plan := range plans {
		likely, _ := likelyIn(plan)
		untried := 0
		for _, d := range likely {
			above, _ := slices.BinarySearch(shares, d.Share)
			low, high := shares[max(above-1, 0)], shares[above]
			if high-low >= leastGap && min(d.Share-low, high-d.Share) > leastGap/10 {
				low, high = math.Ceil(low*1000)/1000, math.Floor(high*1000)/1000
				gaps = append(gaps, words.Percent(low)+" to "+words.Percent(high))
				untried++
			}
		}
		all += len(likely)
		if untried > 0 {
			seats = append(seats, fmt.Sprintf("%d likely %s of %s", untried, st.district.after(untried), names[i]))
		}
	}
	slices.Sort(gaps)
	switch {
	case region.Districts == 0 || all == 0:
		return ""
	case gaps == nil:
		return "The record there has a Black share near that of every likely " + st.district.one + "."
	}
	return fmt.Sprintf("But the record there has no district that is %s Black, a range that holds %s.",
		strings.Join(slices.Compact(gaps), " or "), listAll(seats))
}

// electionSentence is "" if the curve uses no votes, or is known to be fitted to the election that is scored.
func electionSentence(w wording, st state) string {
	switch fitted, scored := w.model.Contest.Name, st.units.Contest.Name; {
	case fitted == "" || fitted == scored || st.units.Votes == nil:
		return ""
	case scored == "":
		return fmt.Sprintf("The curve was fitted to the votes for %s, and nothing shows that these are the same.", fitted)
	default:
		return fmt.Sprintf("The votes are for %s, and the curve was not fitted to that election, but to %s.", scored, fitted)
	}
}
