package report

import (
	"fmt"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// marks explain the scale, a paragraph to a mark. quoted is set if the ceiling has been stated already.
func marks(w wording, st state, quoted bool) []point {
	all := append(planMarks(w, st), sampleMark(st), partyMark(st), foundMark(st),
		rulesPoint(st), ceilingMark(st, quoted))
	return lists.Without(all, func(p point) bool { return p.text == "" })
}

func planMarks(w wording, st state) []point {
	var points []point
	doubted := false
	for _, plan := range st.leadingPlans() {
		p := point{shownName(plan.Name) + ": " + fine.optional(plan.Expected), sumSentence(w, st, plan)}
		if span := fine.cell(plan.Expected, plan.Interval).note; span != "" {
			opening := " Allowing for doubt in the model, its"
			if doubted {
				opening = " Its"
			}
			p.text += opening + " 95% interval is " + span + "."
			doubted = true
		}
		points = append(points, p)
	}
	if doubted && (st.Sample != nil || st.Found != nil) {
		points[len(points)-1].text += " The comparisons below take the model as given."
	}
	return points
}

func sampleMark(st state) point {
	s := st.Sample
	if s == nil {
		return point{}
	}
	how := fmt.Sprintf("A computer drew %s at random, %s.", words.Count(s.Plans, "map"), blindness(s))
	if s.NearPlan {
		how = fmt.Sprintf("A computer drew %s by changing the plan at random, so they inherit whatever shaped it, "+
			"race included.", words.Count(s.Plans, "map"))
	}
	ranks := ranksSentence(s, st.Plans, st.again, rankInSample)
	if ranks != "" {
		ranks += " That shows whether a plan is unusual, and is not evidence of intent or of fairness."
	}
	if len(st.Plans) == 0 || st.PartySample != nil { // or else the headline has said it
		how = sentences(how, unreliable(s))
	}
	text := sentences(how, ranks, regionalSampleSentences(st))
	return point{figure.SampleLabel(s) + ": " + fine.span(&s.Middle), text}
}

func partyMark(st state) point {
	s := st.PartySample
	if s == nil {
		return point{}
	}
	how := fmt.Sprintf("The computer drew %s more in the same way, but used votes to give each %s, as %s has.",
		words.Number(s.Plans), st.inOwnWords(partySplit(s)), st.again(st.Plans[0]))
	ranks := ranksSentence(s, st.Plans[:1], st.again, rankInPartySample)
	return point{sameSplit(s) + ": " + fine.span(&s.Middle), sentences(how, ranks)}
}

func foundMark(st state) point {
	f := st.Found
	if f == nil && st.NotFound != "" {
		return point{"No best map", "A search found no map that meets the rules."}
	}
	if f == nil {
		return point{}
	}
	how := "A computer search used race to raise the expected number as far as it could; " +
		"“best” means only that, and it may have missed a higher one."
	const caution = "The map shows what is possible. It is not a proposal, and is not claimed to be lawful."
	if f.Objective == optimize.MostMajority {
		how = "A computer search used race to make as many majority-Black " + st.district.many + " as it could."
	}
	split := ""
	if st.PartySample != nil && f.DemocraticLeaning != nil {
		split = fmt.Sprintf("It was not held to the party split, and has %s.",
			words.Count(*f.DemocraticLeaning, "Democratic-leaning "+st.district.one))
	}
	return point{figure.FoundLabel + ": " + st.foundScore(), sentences(how, split, caution)}
}

func rulesPoint(st state) point {
	text := sentences(rulesSentence(st), widenedSentence(st), shapeSentence(st))
	if st.limitsCutEdges() {
		text = sentences(text, cutEdgesMeaning(st))
	}
	return point{"Rules", text}
}

func ceilingMark(st state, quoted bool) point {
	if st.limit() == "" {
		return point{}
	}
	claim := ""
	if !quoted {
		claim = capitalised(noMore(st)) + "."
	}
	return point{ceilingLabel, sentences(claim, reachSentence(st), outsideSentence(st))}
}

// reachSentence says how much is known of the most that a map under the ceiling gives.
func reachSentence(st state) string {
	const near = 0.01
	f, p := st.Found, st.proofs[0]
	switch {
	case f == nil || !p.isOver(f.Plan):
		return "It is an upper limit, and no map need reach it."
	case p.value-*f.Expected < near:
		return "The best map found all but reaches it."
	}
	return "It is an upper limit, not a map: the true maximum could be as low as the best map's figure."
}
