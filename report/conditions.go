package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file says in words what the scale shows.

// ceilingRules names the rules of the tightest ceiling.
func ceilingRules(st state) string {
	text := "within " + words.PercentDown(st.UnitBound.Tolerance) + " of equal population"
	if !st.proofs[0].compact {
		return text
	}
	text += ", with at most " + words.Count(*st.MaxCutEdges, "cut edge")
	if plan := st.limitingPlan(); plan != nil {
		text += " (as compact as " + st.again(*plan) + ")"
	}
	return text
}

// noMore states a state's limit with enough of its conditions to be quoted alone.
func noMore(st state) string {
	limits := ceilingRules(st)
	if st.proofs[0].compact {
		limits += ","
	}
	return fmt.Sprintf("by the fitted curve no map of whole %s %s can give more than %s", st.noun.many, limits, st.limit())
}

// widestTolerance is the widest under which a ceiling is worth a place in the headline.
const widestTolerance = 0.25

// drawnSentence follows the first plan's figure. It gives the two most telling of the sample, the search and the proof.
func drawnSentence(st state) string {
	var parts []string
	if s := cmp.Or(st.PartySample, st.Sample); s != nil {
		maps := st.sampled()
		if s == st.PartySample {
			maps += " with the same party split"
		}
		parts = append(parts, maps+" "+typicalRange(s))
	}
	if st.Found != nil {
		text := foundName + " gives " + st.foundScore()
		if a := st.regional; a != nil && a.Found != nil {
			text += " (" + fine.reached(*a.Found) + " by the regional curve, for which it was not drawn)"
		}
		parts = append(parts, text)
	}
	if st.limit() != "" && len(parts) < 2 && st.UnitBound.Tolerance <= widestTolerance {
		parts = append(parts, noMore(st))
	}
	if parts == nil {
		return ""
	}
	return capitalised(strings.Join(parts, ", and ")) + "."
}

// isLikePlan reports whether the rules on shape are all the first plan's own measures.
func isLikePlan(list rules.List) bool {
	shape := list.Only(rules.CutEdges, rules.CountySplits, rules.PolsbyPopper)
	return len(shape) > 1 && len(shape) == len(list)-1 &&
		!slices.ContainsFunc(shape, func(r rules.Rule) bool { return r.From != rules.FromPlan || r.Asked != nil })
}

// rulesSentence says what the computer's maps had to meet.
func rulesSentence(st state) string {
	describe := func(whose string, list rules.List) string {
		like := ""
		if !st.hasCounties() {
			list = list.Without(rules.CountySplits)
		}
		if isLikePlan(list) {
			like = " None is less compact than " + st.again(st.Plans[0]) + " by the table's measures"
			if list.Count(rules.CountySplits) != nil {
				like += ", or has more " + st.county.one + " splits"
			}
			list, like = list.Only(rules.Tolerance), like+"."
		}
		return fmt.Sprintf("%s made of whole %s, with %s.%s", whose, st.noun.many, st.inOwnWords(list.Words()), like)
	}
	switch {
	case st.Sample == nil && st.Found == nil:
		return ""
	case st.Sample == nil:
		return describe("The best map is", st.Rules)
	case st.Found == nil || st.MaxCutEdges == nil || rules.List(st.Sample.Rules).Count(rules.CutEdges) != nil:
		return describe("All the computer's maps are", st.Sample.Rules)
	}
	return describe("All the computer's maps are", st.Sample.Rules) +
		" The best map also has at most " + words.Count(*st.MaxCutEdges, "cut edge") + "."
}

// possibleHeadline opens a report that scores no plan.
func possibleHeadline(w wording, st state) string {
	place := st.its(words.Count(st.Seats, "seat"))
	limit, amount := st.limit(), "expected "+w.counted+"s"
	exists := func(expected float64) string {
		return fmt.Sprintf("A search found a map of %s that gives %s %s", place, fine.reached(expected), amount)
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

// searchSentence reports a search that failed, or that sought majority districts.
func searchSentence(st state) string {
	f := st.Found
	switch {
	case f == nil && st.NotFound != "":
		return "A search found no map that meets the rules."
	case f == nil:
		return ""
	case f.Objective != optimize.MostMajority:
		text := "The best map is the highest-scoring one that a search found, not a proposal. That search did use race"
		if st.PartySample != nil && f.DemocraticLeaning != nil {
			text += ", and was free to change the party split"
		}
		return text + "."
	}
	text := "The search used race. It sought majority-Black districts, and its map has " + words.Number(f.MajorityBlack)
	switch {
	case st.MajorityCeiling == nil:
		return text + "."
	case f.ProvenOptimal:
		return text + ", which is proved to be the most under its rules."
	}
	return fmt.Sprintf("%s; no map under its rules can have more than %d.", text, *st.MajorityCeiling)
}

// outsideSentence names the plans that the tightest ceiling does not cover.
func outsideSentence(st state) string {
	shown := st.shownProofs()
	if shown == nil {
		return ""
	}
	var outside []string
	for _, plan := range st.Plans {
		if why := shown[0].whyOutside(st.State, plan); why != "" {
			outside = append(outside, st.again(plan)+", "+strings.Replace(why, "these units", st.noun.many, 1))
		}
	}
	if outside == nil {
		return ""
	}
	text := fmt.Sprintf("The ceiling does not cover %s.", words.List(outside, plansInProse))
	if len(shown) > 1 {
		text += " With no limit on cut edges, the ceiling is " + shown[1].text() + "."
	}
	return text
}
