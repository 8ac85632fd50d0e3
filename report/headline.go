package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// widestTolerance is the widest under which a ceiling is worth a place in the headline.
const widestTolerance = 0.25

// planHeadline gives the first plan's figure. If a regional curve has the better
// record, its figure comes first.
func planHeadline(w wording, st state) string {
	d, plan := st.digits, st.Plans[0]
	opening := func(expected float64, interval *optimize.Interval) string {
		if st.hasMarks() {
			interval = nil // the plan's own paragraph has it
		}
		return fmt.Sprintf("Under %s, %s %s%s", planName(plan.Name), st.inSentence(),
			w.expects(d.number(expected), st.Seats), withInterval(d, interval))
	}
	a := st.regional
	switch {
	case a == nil:
		return opening(*plan.Expected, plan.Interval) + laterPlans(st) + "."
	case a.Record.Better:
		return fmt.Sprintf("%s, by a regional curve that has the better record in %s. "+
			"The main curve gives %s.", opening(a.Expected[0], intervalOf(a, 0)), a.Record.Region,
			d.phrase(plan.Expected, plan.Interval))
	}
	return fmt.Sprintf("%s. A regional curve gives %s, but the main curve has the better record in %s.",
		opening(*plan.Expected, plan.Interval), regionalCell(d, a, 0).inline(), a.Record.Region)
}

// headlineHasAllPlans is false if intervals or a second curve leave it room for only the first.
func (st state) headlineHasAllPlans() bool { return st.hasMarks() && st.regional == nil }

// laterPlans carries on the first plan's sentence.
func laterPlans(st state) string {
	if len(st.Plans) == 1 || !st.headlineHasAllPlans() {
		return ""
	}
	figures := lists.Map(st.leadingPlans()[1:], func(plan optimize.Plan) string {
		return fine.optional(plan.Expected) + " under " + planName(plan.Name)
	})
	return ", against " + words.List(figures, len(figures))
}

// drawnSentence follows the first plan's figure.
// It gives the two most telling of the sample, the search and the proof.
func drawnSentence(st state) string {
	var parts []string
	if s := cmp.Or(st.PartySample, st.Sample); s != nil {
		parts = append(parts, st.headlineMaps()+" "+typicalRange(s))
	}
	if st.Found != nil {
		text := foundName + ", drawn by race, gives " + st.foundScore()
		if a := st.regional; a != nil && a.Found != nil {
			text += " (" + fine.reached(*a.Found) + " by the regional curve, for which it was not drawn)"
		}
		parts = append(parts, text)
	}
	if quotesCeiling(st) {
		parts = append(parts, noMore(st))
	}
	if parts == nil {
		return ""
	}
	return capitalised(strings.Join(parts, ", and ")) + "."
}

// quotesCeiling reports whether the opening has room for the ceiling.
func quotesCeiling(st state) bool {
	if st.limit() == "" {
		return false
	}
	return len(st.Plans) == 0 || (st.Sample == nil || st.Found == nil) && st.UnitBound.Tolerance <= widestTolerance
}

// majoritiesSentence answers the question of the most majority districts, if that was asked.
func majoritiesSentence(st state) string {
	counted := func(n int) string { return words.Count(n, "majority-Black "+st.district.one) }
	most, found := st.MajorityCeiling, st.Found
	switch {
	case found == nil && most != nil:
		return fmt.Sprintf("No map of whole %s %s can have more than %s.",
			st.noun.many, rulesWithin(st, st.MaxCutEdges), counted(*most))
	case found == nil || found.Objective != optimize.MostMajority:
		return ""
	}
	text := "The best map found has " + counted(found.MajorityBlack)
	switch {
	case most == nil:
		return text + "."
	case found.ProvenOptimal:
		return text + ", which is proved to be the most under its rules."
	}
	return fmt.Sprintf("%s, and no map under its rules can have more than %d.", text, *most)
}

func typicalRange(s *optimize.Sample) string {
	text := "mostly give " + fine.span(&s.Middle)
	if low := fine.number(s.Middle[0]); low == fine.number(s.Middle[1]) {
		text = "give about " + low
	}
	if !s.Mixed {
		text += " (in a sample too small or uneven to rely on)"
	}
	return text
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
