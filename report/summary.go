package report

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
)

// Summary returns the opening of the report, a line to a finding, and then each note on what changed or
// removed a figure. The warnings are the others that call for action.
// It needs all that [Render] does, but for the maps.
func Summary(in Input) (findings, warnings []string) {
	s, labels := in.Solution, tidyLabels(in.Solution)
	states := statesOf(s, in.Data, labels)
	w := wordingOf(s, in.Model, states)
	if st := states[0]; len(states) == 1 {
		f := stateFinding(w, st)
		findings = []string{f.headline, st.partSentence()}
		findings = append(findings, lists.Map(f.answers, func(p point) string { return p.text })...)
		if !st.hasMarks() && !st.Chamber {
			findings = append(findings, otherPlans(st))
		} else if len(st.Scenarios) > 0 {
			findings = append(findings, reversals(st))
		}
		findings = append(findings, piecesSentence(st))
		if st.Found != nil {
			findings = append(findings, "The best map shows what is possible, and is not a proposal.")
		}
	} else if sums := totalsOf(s, labels); isNation(states) {
		n := nationOf(states, sums.all)
		f := n.finding(w)
		findings = append([]string{f.headline}, lists.Map(f.answers, func(p point) string { return p.text })...)
		findings = slices.Concat(findings, []string{n.coverage()}, lists.Map(states, state.partSentence))
	} else {
		findings = append([]string{totalFinding(w, states, sums).headline}, lists.Map(states, state.partSentence)...)
	}
	unmixed := anyState(states, state.isUnsettled)
	for _, n := range notesOf(s, states) {
		idle := n.Kind == district.AboutExample || n.Kind == district.AboutKnapsack ||
			n.Kind == district.AboutSample && !unmixed
		doubtsInputs := n.Kind == district.AboutData || n.Kind == district.AboutCurve
		switch {
		case n.Alters || n.Kind == district.AboutSearch && n.Plan != "":
			findings = append(findings, worded(n, states))
		case (n.Advice != "" || doubtsInputs) && !idle:
			warnings = append(warnings, worded(n, states))
		}
	}
	findings = append(findings, planHint(states))
	return nonEmpty(findings), warnings
}
