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
	case len(st.Plans) > 0 && st.Chamber && !w.opportunity:
		f = newFinding(chamberAnswer(w, st), sentences(arithmetic(w, st)...))
	case len(st.Plans) > 0:
		f = newFinding(planHeadline(w, st), otherPlans(st), sentences(arithmetic(w, st)...))
	default:
		f = newFinding(arithmetic(w, st)...)
	}
	if st.Ensemble != nil {
		f.points = append(f.points, point{"Simulated plans.", ensembleSentence(st)})
	}
	for _, plan := range st.leadingPlans() {
		if r := plan.Restricted; r != nil && r.Value != nil {
			f.points = append(f.points, point{"Small changes.", restrictedSentence(st, plan)})
		}
	}
	f.points = append(f.points, point{"For comparison.", contextSentences(w, st)})
	return f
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
	if st.hasMarks() && st.Record != nil || st.Chamber && len(st.Plans) > 0 { // the winners have been told
		return sentences(st.partSentence(), proportion)
	}
	return sentences(st.partSentence(), proportion, wonSentence(st.Won))
}
