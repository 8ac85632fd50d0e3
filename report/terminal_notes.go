package report

import (
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// tableNotes are the lines under the terminal's tables.
func tableNotes(s *optimize.Solution, states []state) []string {
	var notes, records []string
	for _, st := range states {
		if st.Place != nil {
			notes = append(notes, words.Printable(st.partSentence()))
		}
		for _, note := range slices.Concat(differenceLines(st), mapLines(st), planLines(st)) {
			notes = append(notes, st.tag()+": "+note)
		}
		for _, a := range st.Alternatives {
			if text := record(a.Record); !slices.Contains(records, text) {
				records = append(records, text)
			}
		}
	}
	first := "Figures are expected numbers of " + counted(s) + "s"
	if s.Draws > 0 {
		first += ", with 95% intervals"
	}
	notes = append(append(notes, records...), first+".")
	if len(s.Held) > 0 {
		notes = append(notes, "The conditional knapsack is no limit on real plans: it holds so long as "+
			"every district has its state's value of "+words.List(s.Held, len(s.Held))+".")
	} else {
		notes = append(notes, "The ceiling is a limit, not a map: it ignores geography and assumes "+
			"equal "+people(states)+"s.")
	}
	notes = append(notes, "Bounds on shares: "+describeBounds(s)+".")
	if s.Example {
		notes = append(notes, "History is that of "+s.Bundled.Words()+".")
	}
	return notes
}

// mapLines give the sample, the search and the proofs, from low to high.
func mapLines(st state) []string {
	var lines []string
	if s := st.Sample; s != nil {
		text := fmt.Sprintf("%s have a median of %s, and %s.",
			words.Number(s.Plans)+" "+st.sampled(), fine.number(s.Median), mostGive(s.Middle))
		if s.Plans == 1 {
			text = "the one sampled map gives " + fine.number(s.Median) + "."
		}
		if s.UsesVotes || s.NearPlan {
			text += " They were drawn " + blindness(s) + "."
		}
		lines = append(lines, sentences(text, regionalSampleSentences(st)))
	}
	for _, s := range st.partySamples() {
		text := fmt.Sprintf("%s with %s have a median of %s, and %s. Their sampler saw votes, and never race.",
			words.Number(s.Plans), partySplit(s.Sample), fine.number(s.Median), mostGive(s.Middle))
		for _, plan := range st.Plans {
			if own := st.partySampleOf(plan); own != nil && partySplit(own) == partySplit(s.Sample) {
				text += fmt.Sprintf(" %s scores %s.", plan.Name, rank(*plan.PartySamplePercentile, plan.PartySampleTies))
			}
		}
		lines = append(lines, text)
	}
	if len(st.Scenarios) > 0 && st.Sample != nil {
		lines = append(lines, reversals(st))
	}
	if beyond := beyondCeilings(st.State); beyond != nil {
		lines = append(lines, "plans are drawn with "+rules.List(st.Rules).Words()+". "+ignoredSentence(st.State))
	}
	if f := st.Found; f != nil {
		lines = append(lines, fmt.Sprintf("%s%s gives %s. It was drawn by race, and is not a proposal.",
			foundName, inBrackets(f.File), fine.reached(*f.Expected)))
	} else if st.NotFound != "" {
		lines = append(lines, "the search found no map: "+st.NotFound+".")
	}
	if st.CompactCeiling != nil {
		lines = append(lines, fmt.Sprintf("the compact ceiling, %s, covers %s.",
			fine.bound(st.CompactCeiling), st.CompactBound.Covers))
	}
	if st.UnitCeiling != nil {
		lines = append(lines, "the unit ceiling covers "+st.UnitBound.Covers+".")
	}
	if st.MajorityCeiling != nil {
		reached := ""
		if st.Found != nil && st.Found.ProvenOptimal {
			reached = " The map found reaches it."
		}
		lines = append(lines, fmt.Sprintf("the majority ceiling, %s, covers %s.%s",
			words.Count(*st.MajorityCeiling, "district"), st.MajorityBound.Covers, reached))
	}
	if pairs := joinedPhrase(st.Graph); pairs != "" {
		lines = append(lines, "joined as neighbours: "+pairs+".")
	}
	return lines
}

func differenceLines(st state) []string {
	return lists.Map(st.Differences, func(d optimize.Difference) string {
		return fmt.Sprintf("%s minus %s is %s.", d.Plan, d.Minus, fine.phrase(&d.Value, d.Interval))
	})
}

func planLines(st state) []string {
	var lines []string
	if st.Ensemble != nil {
		lines = append(lines, ensembleSentence(st))
	}
	for _, plan := range st.Plans {
		if movesPeople(plan) {
			lines = append(lines, movedSentence(plan.Name, plan, st.noun))
		}
		if r := plan.Restricted; r != nil && r.Value != nil {
			lines = append(lines, fmt.Sprintf(
				"restricted (%s), the best shares found for %s give %s; upper bound %s.",
				r.Rules, plan.Name, digits(3).reached(*r.Value), digits(3).bound(r.UpperBound)))
		}
	}
	return lines
}
