package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file answers the three questions of a report on a place whose real maps are known.

// scaleFinding answers each question that the data allow, in whole seats and then in expected ones.
func scaleFinding(w wording, st state) finding {
	unusual := "Is that unusual?"
	if st.PartySample != nil {
		unusual = "Is that unusual, and does party explain it?"
	}
	answers := []point{
		{"What does the plan give?", planAnswer(w, st)},
		{unusual, unusualAnswer(w, st)},
		{"What is possible?", possibleAnswer(w, st)},
	}
	if len(st.Plans) > 1 {
		answers[0].lead = "What do the plans give?"
	}
	if len(st.Plans) == 0 {
		answers = []point{
			{"What is possible?", sentences(possibleHeadline(w, st), majoritiesSentence(st))},
			{"What is usual?", unusualAnswer(w, st)},
		}
	}
	points := []point{
		{"The maps.", drawingSentences(st)},
		{"The ceiling.", sentences(reachSentence(st), outsideSentence(st))},
		{"The curve's record.", recordSentences(w, st)},
	}
	return finding{
		question: answers[0].lead, headline: answers[0].text, answers: withText(answers[1:]),
		scale: scaleFigure(w, st), points: withText(points),
	}
}

func withText(points []point) []point {
	return lists.Without(points, func(p point) bool { return p.text == "" })
}

// planAnswer leaves out whole seats where those would be by a curve that misfits, or of no winner's race.
func planAnswer(w wording, st state) string {
	if len(st.Plans) == 0 {
		return ""
	}
	if st.Chamber && !w.opportunity {
		return chamberAnswer(w, st)
	}
	if st.regional != nil || w.opportunity {
		return sentences(planHeadline(w, st), otherPlans(st))
	}
	first := st.Plans[0]
	texts := []string{fmt.Sprintf("Under %s, %s has %s more likely than not to elect a %s. "+
		"Counting every %s's chance, it can expect %s in %s%s.",
		planName(first.Name), st.inSentence(), st.district.countOrNo(countLikely(first)), w.counted, st.district.one,
		st.digits.optional(first.Expected), words.Count(st.Seats, "seat"), withInterval(st.digits, first.Interval))}
	for _, plan := range st.leadingPlans()[1:] {
		texts = append(texts, fmt.Sprintf("Under %s it has %d, and can expect %s.",
			planName(plan.Name), countLikely(plan), st.digits.phrase(plan.Expected, plan.Interval)))
	}
	return sentences(append(texts, morePlans(st))...)
}

// unusualAnswer sets each plan beside the race-blind maps, and then beside those that match its parties.
func unusualAnswer(w wording, st state) string {
	s := st.Sample
	if s == nil {
		return ""
	}
	whole := ""
	if s.Likely != nil && !w.opportunity {
		most := slices.Index(s.Likely, slices.Max(s.Likely))
		whole = " most often have " + st.district.with("likely").countOrNo(most)
		if share := float64(s.Likely[most]) / float64(s.Plans); share < 0.6 {
			whole += fmt.Sprintf(" (%.0f%% of them)", 100*share)
		}
		whole += ", and"
	}
	texts := []string{fmt.Sprintf("%s%s typically give %s%s.",
		capitalised(st.sampled()), whole, st.digits.number(s.Median), unreliable(s))}
	for _, plan := range st.leadingPlans() {
		if plan.SamplePercentile == nil {
			continue
		}
		texts = append(texts, fmt.Sprintf("%s %s.", capitalised(st.again(plan)),
			standing(st, plan, s, *plan.SamplePercentile, plan.SampleTies)))
		if alike := st.partySampleOf(plan); alike != nil {
			texts = append(texts, fmt.Sprintf("Among those %s%s, it %s%s.", matchedWords(alike), unreliable(alike),
				standing(st, plan, alike, *plan.PartySamplePercentile, plan.PartySampleTies),
				partyVerdict(st, plan, alike)))
		}
	}
	isReversal := func(s optimize.Scenario) bool {
		return (s.Record == nil || !s.Record.Misfit) && st.rankMoves(s, 0, true)
	}
	if len(st.Plans) > 0 && slices.ContainsFunc(st.Scenarios, isReversal) {
		texts = append(texts, "Some other assumptions reverse this.")
	}
	return sentences(append(texts, regionalSampleSentences(st))...)
}

// standing gives a plan's difference from a sample's median, and its rank. Ranks alone make much of small leads.
func standing(st state, plan optimize.Plan, s *optimize.Sample, percentile, ties float64) string {
	place := "scores " + rank(percentile, ties)
	if !s.Mixed && s.Settled { // its median is sure, but it is worth few independent maps
		place += " (a rough rank)"
	}
	if !st.hasLeads() {
		return place
	}
	text := "gives " + st.digits.moreOrLess(*plan.Expected, s.Median)
	if st.digits.leadOver(*plan.Expected, s.Median) == 0 {
		return text
	}
	return text + ", and " + place
}

// partyVerdict says how much of a plan's difference from race-blind maps is gone once party is matched.
func partyVerdict(st state, plan optimize.Plan, alike *optimize.Sample) string {
	const noticeable = 0.05 // seats
	lead := st.digits.leadOver(*plan.Expected, st.Sample.Median)
	if math.Abs(lead) < noticeable || !st.hasLeads() {
		return ""
	}
	amount := "little or none"
	switch left := st.digits.leadOver(*plan.Expected, alike.Median) / lead; {
	case left <= 0:
		amount = "all"
	case left < 0.5:
		amount = "most"
	case left < 0.9:
		amount = "some"
	}
	return ", so matching party removes " + amount + " of the difference"
}

// possibleAnswer gives the best map found, one ceiling, and the count that needs no curve.
func possibleAnswer(w wording, st state) string {
	var found, ceiling string
	if f := st.Found; f != nil {
		whole := ""
		if !w.opportunity {
			whole = " has " + st.district.with("likely").countOrNo(countLikely(f.Plan)) + ", and"
		}
		found = fmt.Sprintf("%s, drawn by race,%s gives %s", capitalised(foundName), whole, st.foundScore())
		if a := st.regional; a != nil && a.Found != nil {
			found += " (" + fine.reached(*a.Found) + " by the regional curve, for which it was not drawn)"
		}
		found += "."
	} else if st.NotFound != "" {
		found = "A search found no map that meets the rules."
	}
	if st.limit() != "" {
		ceiling = capitalised(noMore(st)) + "."
	}
	return sentences(found, ceiling, majoritiesSentence(st))
}

// majoritiesSentence answers the question of the most majority districts, if that was asked.
func majoritiesSentence(st state) string {
	majority := st.district.with("majority-Black")
	most, found := st.MajorityCeiling, cmp.Or(st.FoundMajority, st.Found)
	switch {
	case found == nil && most != nil:
		return fmt.Sprintf("No map of whole %s %s can have more than %s.",
			st.noun.many, rulesWithin(st, st.MaxCutEdges), words.Count(*most, majority.one))
	case found == nil || found.Objective != optimize.MostMajority:
		return ""
	case most != nil && *most == 0:
		return "No map under the same rules can have a " + majority.one + "; that needs no model."
	}
	text := "Apart from the model, a search under the same rules found a map with " +
		majority.countOrNo(found.MajorityBlack)
	switch {
	case most == nil:
		return text + "."
	case found.ProvenOptimal:
		return text + ", which is proved to be the most."
	}
	return fmt.Sprintf("%s. More than %d is proved impossible. Whether %s can be had is not known.",
		text, *most, either(*most == found.MajorityBlack+1, words.Number(*most), "more than "+words.Number(found.MajorityBlack)))
}

// reachSentence says how much is known of the most that a map under the ceiling gives.
func reachSentence(st state) string {
	const near = 0.01
	switch f := st.Found; {
	case st.limit() == "":
		return ""
	case f != nil && st.proofs[0].isOver(f.Plan) && st.proofs[0].value-*f.Expected < near:
		return "The best map found all but reaches it."
	}
	return "It is an upper limit, and no map need reach it."
}
