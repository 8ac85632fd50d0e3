package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// nation is a read-only view of several states, of which some have units.
type nation struct {
	optimize.Total
	states []state
	digits digits
	// plans are those of the prose. If no plan covers every state, each state's first stands for one.
	plans []optimize.PlanTotal
}

// isNation reports whether the states get a report each, and one of their totals.
func isNation(states []state) bool { return len(states) > 1 && anyState(states, state.hasScale) }

func nationOf(states []state, t optimize.Total) nation {
	const manySeats = 10
	n := nation{Total: t, states: states, digits: fine, plans: t.Plans[:min(len(t.Plans), plansInProse)]}
	if *cmp.Or(t.Expected, t.MapCeiling, new(0.0)) >= manySeats {
		n.digits = 1
	}
	isFirst := func(st state) bool { return len(n.plans) > 0 && st.Plans[0].Name == n.plans[0].Name }
	if t.Expected != nil && lists.Without(states, isFirst) != nil {
		n.plans = []optimize.PlanTotal{{Score: t.Score, PartySample: t.PartySample}}
	}
	return n
}

func (n nation) name(plan int) string {
	if plan == 0 {
		return firstPlans(n.states)
	}
	return planName(n.plans[plan].Name)
}

// planOf returns a state's part of one of the nation's plans.
func (n nation) planOf(st state, plan int) optimize.Plan {
	return lists.First(st.Plans, func(p optimize.Plan) bool { return plan == 0 || p.Name == n.plans[plan].Name })
}

func (n nation) finding(w wording) finding {
	answers := withText([]point{
		{either(len(n.plans) > 1, "What do the plans give?", "What does the plan give?"), n.planAnswer(w)},
		{either(n.PartySample != nil, "Is that unusual, and does party explain it?", "Is that unusual?"), n.unusualAnswer()},
		{"What is possible?", n.possibleAnswer()},
	})
	if answers == nil {
		return newFinding("These " + countPlaces(n.states) + " have no total. Each has a report of its own.")
	}
	return finding{
		question: answers[0].lead, headline: answers[0].text, answers: answers[1:], scale: n.scale(w),
		points: withText([]point{
			{"What the totals cover.", n.coverage()},
			{"The maps.", n.drawing()},
			{"The curve's record.", sentences(n.record(w), regionalStates(n.states))},
		}),
	}
}

func (n nation) planAnswer(w wording) string {
	if n.plans == nil || n.Expected == nil {
		return ""
	}
	texts := []string{fmt.Sprintf("Under %s, these %s %s%s.", n.name(0), countPlaces(n.states),
		w.expects(n.digits.optional(n.Expected), n.Seats), withInterval(n.digits, n.Interval))}
	for i, plan := range n.plans[min(len(n.plans), 1):] {
		texts = append(texts, fmt.Sprintf("Under %s it is %s.", n.name(i+1), n.digits.phrase(plan.Expected, plan.Interval)))
	}
	return sentences(texts...)
}

func (n nation) unusualAnswer() string {
	s := n.Sample
	if s == nil {
		return ""
	}
	texts := []string{fmt.Sprintf("With %s in every state, the total is typically %s, and %s.",
		n.sampled(), n.digits.number(s.Median), "95% of such totals are "+n.digits.fromTo(s.Middle[0], s.Middle[1]))}
	for i, plan := range n.plans {
		text := capitalised(n.name(i)) + either(strings.Contains(n.name(i), "plans "), " give ", " gives ") +
			n.digits.moreOrLess(*plan.Expected, s.Median)
		if alike := plan.PartySample; alike != nil {
			text += fmt.Sprintf("; beside those %s, %s", n.matched(), n.digits.moreOrLess(*plan.Expected, alike.Median))
		}
		texts = append(texts, text+".")
	}
	return sentences(texts...)
}

func (n nation) sampled() string {
	return lists.First(n.states, func(st state) bool { return st.Sample != nil }).sampled()
}

func (n nation) matched() string {
	return matchedWords(lists.First(n.states, func(st state) bool { return st.PartySample != nil }).PartySample)
}

func (n nation) possibleAnswer() string {
	var found, ceiling string
	if n.Found != nil {
		found = "The best maps found, drawn by race, give " + n.digits.exactly(math.Floor, *n.Found) + "."
	}
	if n.hasCeiling() {
		ceiling = fmt.Sprintf("Under the same rules, maps of whole units are proved to give at most %s. "+
			"That is an upper limit, and no maps need reach it.", n.digits.exactly(math.Ceil, *n.MapCeiling))
	}
	return sentences(found, ceiling)
}

func (n nation) hasCeiling() bool {
	return n.MapCeiling != nil && !anyState(n.states, func(st state) bool { return st.conditional })
}

func codesOf(states []state, test func(state) bool) []string {
	return lists.Map(lists.Filter(states, test), func(st state) string { return st.code })
}

// coverage says which states each later plan changed, and which count at their plan's score.
func (n nation) coverage() string {
	var texts []string
	if kept := codesOf(n.states, usesHistory); len(kept) > 0 {
		texts = append(texts, "No plan was given for "+listAll(kept)+", so history's districts stand in.")
	}
	for i := 1; i < len(n.plans); i++ {
		changed := codesOf(n.states, func(st state) bool { return !haveSameLines(n.planOf(st, i), n.planOf(st, i-1)) })
		texts = append(texts, fmt.Sprintf("%s changes %s.", capitalised(n.name(i)), cmp.Or(listAll(changed), "no state")))
	}
	oneSeat := codesOf(n.states, func(st state) bool { return st.Seats == 1 })
	if len(oneSeat) > 0 {
		texts = append(texts, "A state with one seat counts at its plan's score: "+listAll(oneSeat)+".")
	}
	for _, held := range []struct {
		total string
		codes []string
	}{
		{"the " + n.sampled(), n.AtPlan.Sample}, {"the maps that match party", n.AtPlan.PartySample},
		{"the best maps", n.AtPlan.Found}, {"the ceiling", n.AtPlan.MapCeiling},
	} {
		if codes := lists.Without(held.codes, func(code string) bool { return slices.Contains(oneSeat, code) }); len(codes) > 0 {
			texts = append(texts, fmt.Sprintf("For want of a figure, %s %s at the first plan's score in the total of %s.",
				listAll(codes), either(len(codes) == 1, "counts", "count"), held.total))
		}
	}
	return sentences(texts...)
}

func usesHistory(st state) bool {
	return len(st.Plans) > 0 && (st.sources[0] == nil || st.Plans[0].KeptFrom == "history")
}

func haveSameLines(a, b optimize.Plan) bool {
	return slices.EqualFunc(a.Districts, b.Districts, func(p, q optimize.District) bool { return p.Share == q.Share })
}

func (n nation) drawing() string {
	if n.Sample == nil && n.Found == nil {
		return ""
	}
	text := "Each state's maps follow rules of its own, which its report gives."
	if loose := codesOf(n.states, func(st state) bool { return looserSentence(st) != "" }); len(loose) > 0 {
		text += " Those that match a plan's parties had to be looser in shape in " + listAll(loose) + "."
	}
	if unsettled := codesOf(n.states, state.isUnsettled); len(unsettled) > 0 {
		return text + " A sample has not settled in " + listAll(unsettled) + ", so the totals are less sure than they look."
	}
	return text
}

// record sets the curve beside the states' own elections, and names those that it misfits.
func (n nation) record(w wording) string {
	known := lists.Filter(n.states, func(st state) bool { return st.Record != nil })
	if known == nil || w.opportunity {
		return ""
	}
	text := fmt.Sprintf("In these states' own %s it expects %s, and %d won.",
		words.Count(lists.Sum(known, func(st state) int { return st.Record.Of }), "election"),
		words.Amount(digits(1).number(lists.Sum(known, func(st state) float64 { return st.Record.Expected })), "Black winner"),
		lists.Sum(known, func(st state) int { return st.Record.Won }))
	if len(known) > leadingStates && w.model.Example {
		text += " It was fitted to those elections, so that is no test."
	}
	if misfits := codesOf(known, func(st state) bool { return st.Record.Misfit }); len(misfits) > 0 {
		text += " It misfits " + listAll(misfits) + "."
	}
	return text
}

func (n nation) scale(w wording) *illustration {
	var rows []figure.Row
	bar := func(label string, s *optimize.SampleTotal) {
		if s != nil {
			rows = append(rows, figure.Row{
				Role: figure.SampleRow, Label: label, Value: s.Median, Range: s.Middle, Text: n.digits.span(&s.Middle),
			})
		}
	}
	mark := func(role figure.Role, label string, value float64, text string) {
		rows = append(rows, figure.Row{Role: role, Label: label, Value: value, Text: text})
	}
	for _, plan := range n.plans {
		mark(figure.PlanRow, shownName(cmp.Or(plan.Name, "First plans")), *plan.Expected, n.digits.optional(plan.Expected))
	}
	bar(capitalised(n.sampled()), n.Sample)
	bar("Party matched", n.PartySample)
	if n.Found != nil {
		mark(figure.FoundRow, "Best maps found", *n.Found, n.digits.exactly(math.Floor, *n.Found))
	}
	if n.hasCeiling() {
		mark(figure.CeilingRow, "Ceiling", *n.MapCeiling, "at most "+n.digits.exactly(math.Ceil, *n.MapCeiling))
	}
	if rows == nil {
		return nil
	}
	facts := lists.Map(rows, func(r figure.Row) string { return r.Label + " " + r.Text })
	caption := either(n.Sample != nil, "A grey bar holds 95% of the totals, with each state's map drawn by itself.", "")
	if n.PartySample != nil && len(n.plans) > 1 {
		caption += " Party is matched to the first plan."
	}
	return w.illustrate("scale", w.charts.Scale(countPlaces(n.states), rows), caption, facts...)
}
