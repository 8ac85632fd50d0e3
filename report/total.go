package report

import (
	"fmt"
	"strings"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// totalFinding opens a report on several states. None has units.
func totalFinding(w wording, states []state, sums totals) finding {
	t := sums.all
	proportion := fmt.Sprintf("Seats in proportion to each state's Black share would number %s.",
		totalDigits(t).number(t.Proportional))
	return newFinding(totalHeadline(w, states, t), regionalStates(states),
		totalArithmetic(w, states, sums), sentences(proportion, wonSentence(t.Won)))
}

func totalHeadline(w wording, states []state, t optimize.Total) string {
	d := totalDigits(t)
	if t.Expected == nil {
		return ""
	}
	text := fmt.Sprintf("Under %s, these %s %s%s.", firstPlans(states), countPlaces(states),
		w.expects(d.optional(t.Expected), t.Seats), withInterval(d, t.Interval))
	if a := bestAlternative(t.Alternatives); a != nil && len(a.Expected) > 0 {
		text += fmt.Sprintf(" A regional curve, which has the %s record in %s, gives %s.",
			betterOrWorse(a), a.Record.Region, regionalCell(d, a, 0).inline())
	}
	return text
}

// countPlaces never calls a part of a state a state.
func countPlaces(states []state) string {
	if anyState(states, func(st state) bool { return st.Place != nil }) {
		return words.Number(len(states)) + " states or parts of states"
	}
	return words.Count(len(states), "state")
}

// firstPlans names what a total's expected seats are for. Every state has a plan.
func firstPlans(states []state) string {
	first := states[0].Plans[0].Name
	switch {
	case !anyState(states, func(st state) bool { return st.Plans[0].Name != first }):
		return strings.Replace(planName(first), "enacted plan", "enacted plans", 1)
	case anyState(states, func(st state) bool { return len(st.Plans) > 1 }):
		return "the first plan given for each state"
	}
	return "the plans given"
}

// regionalStates shows where the two curves part, which a total can hide.
func regionalStates(states []state) string {
	const mostNamed = 6
	var parts []string
	for _, st := range states {
		if a := st.regional; a != nil && len(st.Plans) > 0 {
			parts = append(parts, fmt.Sprintf("%s in %s (against %s)",
				st.digits.number(a.Expected[0]), st.name, st.digits.optional(st.Plans[0].Expected)))
		}
	}
	if parts == nil {
		return ""
	}
	return "Where the main curve misfits, the regional curve expects " + words.List(parts, mostNamed) +
		". Figures that name no curve are by the main one."
}
