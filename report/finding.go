package report

import (
	"fmt"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// newFinding makes the first paragraph that is not empty the headline.
func newFinding(paragraphs ...string) finding {
	paragraphs = nonEmpty(paragraphs)
	return finding{headline: paragraphs[0], paragraphs: paragraphs[1:]}
}

// stateFinding leads with the strongest true statement that the inputs allow.
func stateFinding(w wording, st state) finding {
	var f finding
	switch {
	case st.hasMarks():
		f = scaleFinding(w, st)
	case st.hasScale():
		f = newFinding(oneSeatHeadline(w, st), otherPlans(st))
	case len(st.Plans) > 0:
		f = newFinding(planHeadline(w, st), otherPlans(st), sentences(arithmetic(w, st)...))
	default:
		f = newFinding(arithmetic(w, st)...)
	}
	if st.Ensemble != nil {
		f.points = append(f.points, point{"Simulated plans", ensembleSentence(st)})
	}
	for _, plan := range st.leadingPlans() {
		if r := plan.Restricted; r != nil && r.Value != nil {
			f.points = append(f.points, point{"Small changes", restrictedSentence(st, plan)})
		}
	}
	f.points = append(f.points, point{"For comparison", contextSentences(w, st)})
	return f
}

// scaleFinding answers in expected seats and then in whole ones, and explains each mark of the scale.
func scaleFinding(w wording, st state) finding {
	var headline, after string
	quoted := quotesCeiling(st)
	switch {
	case len(st.Plans) == 0:
		headline = possibleHeadline(w, st)
	case st.regional == nil:
		headline = sentences(planHeadline(w, st), drawnSentence(st))
	default: // two curves fill the headline
		headline, after = planHeadline(w, st), drawnSentence(st)
	}
	headline = sentences(headline, majoritiesSentence(st))
	f := newFinding(headline, sentences(otherPlans(st), after), wholeSeats(w, st))
	f.scale, f.points, f.quotesCeiling = scaleFigure(w, st), marks(w, st, quoted), quoted && after == ""
	return f
}

// otherPlans has the plans that the headline lacks, and says by which curve the report goes on.
func otherPlans(st state) string {
	var texts []string
	for i, plan := range st.leadingPlans() {
		name, main := planName(plan.Name), st.digits.phrase(plan.Expected, plan.Interval)
		switch {
		case i == 0 || st.headlineHasAllPlans():
		case st.regional != nil:
			texts = append(texts, fmt.Sprintf(
				"Under %s it is about %s by the regional curve, and %s by the main curve.",
				name, regionalCell(st.digits, st.regional, i).inline(), main))
		default:
			texts = append(texts, fmt.Sprintf("Under %s it is about %s, a difference of %s.",
				name, main, differenceCell(st.Differences[i-1], false).inline()))
		}
	}
	if len(st.Plans) > plansInProse {
		texts = append(texts, fmt.Sprintf("The appendix has all %d plans.", len(st.Plans)))
	}
	if st.regional != nil {
		texts = append(texts, "From here on, figures are by the main curve unless they say otherwise.")
	}
	return sentences(texts...)
}

func restrictedSentence(st state, plan optimize.Plan) string {
	r := plan.Restricted
	return fmt.Sprintf("Starting from %s under the restrictions (%s), "+
		"shares exist that give %s, and none give more than %s. These shares ignore geography.",
		planName(plan.Name), r.Rules, st.digits.reached(*r.Value), st.digits.bound(r.UpperBound))
}

// contextSentences give the figures that need no model.
func contextSentences(w wording, st state) string {
	population := st.its(w.people)
	if st.isUnnamedPart() {
		population = capitalised(population)
	}
	proportion := fmt.Sprintf("%s is %s Black; the same share of its seats would be %s.",
		population, words.Percent(st.Share), digits(1).number(st.Proportional))
	return sentences(st.partSentence(), proportion, wonSentence(st.Won))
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
