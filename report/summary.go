package report

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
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
	} else {
		lead, rest := leading(states)
		findings = []string{totalFinding(w, states, slices.Concat(lead, rest), totalsOf(s, labels)).headline}
		findings = append(findings, lists.Map(states, state.partSentence)...)
	}
	unmixed := anyState(states, func(st state) bool {
		isUnsettled := func(m matched) bool { return m.Sample != nil && unreliable(m.Sample) != "" }
		return slices.ContainsFunc(append(st.partySamples(), matched{Sample: st.Sample}), isUnsettled)
	})
	for _, n := range note.With(s.Notes, s.Warnings) {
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
