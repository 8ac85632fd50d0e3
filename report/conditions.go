package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file words the rules under which the computer's maps were drawn, and a ceiling proved.

// ceilingRules names the rules of the tightest ceiling.
func ceilingRules(st state) string {
	if !st.proofs[0].compact {
		return rulesWithin(st, nil)
	}
	if plan := st.limitingPlan(); plan != nil {
		cutEdges := inBrackets(atMostCutEdges(*st.MaxCutEdges))
		return rulesWithin(st, nil) + " and as compact as " + st.again(*plan) + cutEdges
	}
	return rulesWithin(st, st.MaxCutEdges)
}

// rulesWithin names the proofs' tolerance, and the limit on cut edges unless that is nil.
func rulesWithin(st state, maxCutEdges *int) string {
	text := "within " + words.PercentDown(st.UnitBound.Tolerance) + " of equal population"
	if maxCutEdges != nil {
		text += " and with " + atMostCutEdges(*maxCutEdges)
	}
	return text
}

// noMore states a state's limit with enough of its conditions to be quoted alone.
func noMore(st state) string {
	return fmt.Sprintf("by the model, no map of whole %s %s can give more than %s",
		st.noun.many, ceilingRules(st), st.limit())
}

// isLikePlan reports whether the rules on shape are all the first plan's own measures.
func isLikePlan(list rules.List) bool {
	shape := list.Only(rules.OfShape()...)
	return len(shape) > 1 && len(shape) == len(list)-1 &&
		!slices.ContainsFunc(shape, func(r rules.Rule) bool { return r.From != rules.FromPlan || r.Asked != nil })
}

// drawingSentences say how the computer's maps were drawn, and under which rules.
func drawingSentences(st state) string {
	var texts []string
	if s := st.Sample; s != nil && s.NearPlan {
		texts = append(texts, fmt.Sprintf("A computer drew %s by changing the plan at random, so they inherit whatever "+
			"shaped it, race included.", words.Count(s.Plans, "map")))
	} else if s != nil {
		texts = append(texts, fmt.Sprintf("A computer drew %s at random, %s.", words.Count(s.Plans, "map"), blindness(s)))
	}
	for i, m := range st.partySamples() {
		how := either(i == 0, "it used votes, and never race, to draw", "it drew")
		texts = append(texts, fmt.Sprintf("To match %s, %s %s with %s.",
			st.again(m.plan), how, words.Number(m.Plans), st.inOwnWords(partySplit(m.Sample))))
	}
	if f := st.Found; f != nil && f.Objective == optimize.MostMajority {
		texts = append(texts, "The best map has as many majority-Black "+st.district.many+" as a search could make.")
	}
	texts = append(texts, rulesSentence(st), looserSentence(st), widenedSentence(st), shapeSentence(st))
	if st.limitsCutEdges() {
		texts = append(texts, cutEdgesMeaning(st))
	}
	return sentences(texts...)
}

// rulesSentence says what the computer's maps had to meet.
func rulesSentence(st state) string {
	describe := func(whose string, list rules.List) string {
		like := ""
		if !st.hasCounties() {
			list = list.Without(rules.CountySplits)
		}
		if isLikePlan(list) {
			like = " None is less compact than " + st.again(st.Plans[0])
			if list.Count(rules.CountySplits) != nil {
				like += ", or has more " + st.county.one + " splits"
			}
			list, like = list.Only(rules.Tolerance), like+"."
		}
		return fmt.Sprintf("%s made of whole %s, with %s.%s",
			whose, st.noun.many, st.inOwnWords(list.Words()), like)
	}
	switch {
	case st.Sample == nil && st.Found == nil:
		return ""
	case st.Sample == nil:
		return describe("The best map is", st.Rules)
	case st.Found == nil || st.MaxCutEdges == nil || rules.List(st.Sample.Rules).Count(rules.CutEdges) != nil:
		return describe("All are", st.Sample.Rules)
	}
	return describe("All are", st.Sample.Rules) +
		" The best map also has " + atMostCutEdges(*st.MaxCutEdges) + "."
}

// looserSentence excepts the party samples that could not be drawn under the others' rules on shape.
func looserSentence(st state) string {
	shapeOf := func(s *optimize.Sample) rules.List {
		return rules.List(s.Rules).Only(rules.OfShape()...)
	}
	looser := lists.Without(st.partySamples(), func(m matched) bool {
		return slices.EqualFunc(shapeOf(m.Sample), shapeOf(st.Sample), func(a, b rules.Rule) bool { return a.Limit == b.Limit })
	})
	if looser == nil {
		return ""
	}
	plans := lists.Map(looser, func(m matched) string { return st.again(m.plan) })
	return "The exception is those that match " + listAll(plans) + ", which had to be looser in shape."
}

// widenedSentence is "" unless a plan's unequal districts set the tolerance.
func widenedSentence(st state) string {
	tolerance := rules.List(st.Rules).Only(rules.Tolerance)
	if len(tolerance) == 0 || tolerance[0].From != rules.FromPlan || !st.hasMarks() {
		return ""
	}
	whose := "the plan's"
	if len(st.Plans) > 1 {
		whose = "one plan's"
	}
	return fmt.Sprintf("The limit on population is widened to %s, to match %s %s.",
		words.PercentDown(tolerance[0].Limit), whose, st.district.many)
}

func shapeSentence(st state) string {
	f := st.Found
	if f == nil {
		return ""
	}
	if st.MaxCutEdges == nil {
		return "The search had no limit on shape, so its districts may be far from compact."
	}
	plan := st.limitingPlan()
	if plan == nil {
		return ""
	}
	var worse []string
	if f.PolsbyPopper != nil && plan.PolsbyPopper != nil && *f.PolsbyPopper < *plan.PolsbyPopper {
		worse = append(worse, "its districts' borders wind more")
	}
	if f.CountySplits != nil && plan.CountySplits != nil && *f.CountySplits > *plan.CountySplits {
		splits := words.Count(*f.CountySplits, st.county.one+" split")
		worse = append(worse, fmt.Sprintf("it has %s against %d", splits, *plan.CountySplits))
	}
	if worse == nil {
		return ""
	}
	return fmt.Sprintf("The best map found is as compact as %s by cut edges, but %s.",
		st.again(*plan), words.List(worse, len(worse)))
}

// outsideSentence names the plans that the tightest ceiling does not cover.
func outsideSentence(st state) string {
	if st.limit() == "" {
		return ""
	}
	var outside []string
	for _, plan := range st.Plans {
		if why := st.proofs[0].whyOutside(st.State, plan); why != "" {
			outside = append(outside, st.again(plan)+", "+strings.Replace(why, "these units", st.noun.many, 1))
		}
	}
	if outside == nil {
		return ""
	}
	return fmt.Sprintf("It does not cover %s.", words.List(outside, plansInProse))
}

func cutEdgesMeaning(st state) string {
	return fmt.Sprintf("Cut edges are pairs of neighbouring %s in different %s.",
		st.noun.many, st.district.many)
}
