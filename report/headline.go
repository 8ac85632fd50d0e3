package report

import (
	"fmt"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// planHeadline gives the first plan's figure. If a regional curve has the better
// record, its figure comes first.
func planHeadline(w wording, st state) string {
	d, plan := st.digits, st.Plans[0]
	opening := func(expected float64, interval *optimize.Interval) string {
		return fmt.Sprintf("Under %s, %s %s%s", planName(plan.Name), st.inSentence(),
			w.expects(d.number(expected), st.Seats), withInterval(d, interval))
	}
	a := st.regional
	switch {
	case a == nil:
		return opening(*plan.Expected, plan.Interval) + "."
	case a.Record.Better:
		return fmt.Sprintf("%s, by a regional curve that has the better record in %s. "+
			"The main curve gives %s.", opening(a.Expected[0], intervalOf(a, 0)), a.Record.Region,
			d.phrase(plan.Expected, plan.Interval))
	}
	return fmt.Sprintf("%s. A regional curve gives %s, but the main curve has the better record in %s.",
		opening(*plan.Expected, plan.Interval), regionalCell(d, a, 0).inline(), a.Record.Region)
}

// oneSeatHeadline is for a place whose units allow only one plan.
func oneSeatHeadline(w wording, st state) string {
	if len(st.Plans) > 0 {
		return planHeadline(w, st) + " With one seat there are no lines to draw."
	}
	text := st.subject() + " has one seat, so there are no lines to draw"
	if limit := st.limit(); limit != "" {
		text += fmt.Sprintf(": all its %s together give at most %s", st.noun.many, limit)
	}
	return text + "."
}

// possibleHeadline opens a report that scores no plan.
func possibleHeadline(w wording, st state) string {
	place := st.its(words.Count(st.Seats, "seat"))
	limit, amount := st.limit(), "expected "+w.counted+"s"
	exists := func(expected float64) string {
		return fmt.Sprintf("A search that used race found a map of %s that gives %s %s",
			place, fine.reached(expected), amount)
	}
	bound := ""
	if limit != "" {
		bound = ", and " + noMore(st)
	}
	a := st.regional
	var text string
	switch {
	case st.Found != nil && a != nil && a.Found != nil && a.Record.Better:
		return fmt.Sprintf("%s, by a regional curve that has the better record in %s. By the main "+
			"curve it gives %s%s.", exists(*a.Found), a.Record.Region, st.foundScore(), bound)
	case st.Found != nil:
		text = exists(*st.Found.Expected) + bound + "."
	case limit != "":
		text = fmt.Sprintf("For %s, %s %s.", place, noMore(st), amount)
	case st.Sample != nil:
		text = fmt.Sprintf("%s of %s typically give %s %s.",
			capitalised(st.sampled()), place, fine.number(st.Sample.Median), amount)
	default:
		return w.noCeiling(st.name)
	}
	if a == nil {
		return text
	}
	regional := ""
	if a.Found != nil {
		regional = ", and gives that map " + fine.reached(*a.Found)
	}
	return fmt.Sprintf("%s That is by the main curve; a regional curve has the %s record in %s%s.",
		text, betterOrWorse(a), a.Record.Region, regional)
}

// otherPlans has the plans that the headline lacks, and says by which curve the report goes on.
func otherPlans(st state) string {
	var texts []string
	for i, plan := range st.leadingPlans() {
		name, main := planName(plan.Name), st.digits.phrase(plan.Expected, plan.Interval)
		switch {
		case i == 0:
		case st.regional != nil:
			texts = append(texts, fmt.Sprintf(
				"Under %s it is about %s by the regional curve, and %s by the main curve.",
				name, regionalCell(st.digits, st.regional, i).inline(), main))
		default:
			texts = append(texts, fmt.Sprintf("Under %s it is about %s, a difference of %s.",
				name, main, differenceCell(st.Differences[i-1], false).inline()))
		}
	}
	texts = append(texts, morePlans(st))
	if st.regional != nil {
		texts = append(texts, "From here on, figures are by the main curve unless they say otherwise.")
	}
	return sentences(texts...)
}

func morePlans(st state) string {
	if len(st.Plans) <= plansInProse {
		return ""
	}
	return fmt.Sprintf("The appendix has all %d plans.", len(st.Plans))
}

// chamberAnswer leads with the range of seats won. Readers would take an interval for that.
func chamberAnswer(w wording, st state) string {
	first := st.Plans[0]
	texts := []string{fmt.Sprintf("Under %s, %s is likely to elect %s %ss to its %s (a 95%% range), and can expect %s.",
		planName(first.Name), st.inSentence(), seatsWon(first), w.counted, words.Count(st.Seats, "seat"),
		st.digits.optional(first.Expected))}
	for _, plan := range st.leadingPlans()[1:] {
		texts = append(texts, fmt.Sprintf("Under %s the range is %s, and it can expect %s.",
			planName(plan.Name), seatsWon(plan), st.digits.optional(plan.Expected)))
	}
	if a := st.regional; a != nil {
		texts = append(texts, fmt.Sprintf("A regional curve, which has the %s record in %s, expects %s under %s.",
			betterOrWorse(a), a.Record.Region, st.digits.number(a.Expected[0]), st.again(first)))
	}
	return sentences(append(texts, morePlans(st), wonSentence(st.Won))...)
}

func wonSentence(won *optimize.Won) string {
	if won == nil {
		return ""
	}
	when := "the latest election in the data"
	if won.Year != 0 {
		when = fmt.Sprint(won.Year)
	}
	return fmt.Sprintf("In %s, Black candidates won %d of %s.",
		when, won.Seats, words.Count(won.Of, "seat"))
}
