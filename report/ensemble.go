package report

import (
	"fmt"
	"strings"

	"github.com/seatbound/seatbound/internal/words"
)

// ensembleSection is for plans that were simulated elsewhere.
func ensembleSection(w wording, st state) []block {
	if st.Ensemble == nil {
		return nil
	}
	caption := "How the simulated plans score. They show what one way of drawing maps tends to give, not all " +
		"that is possible." + w.plansShown
	fact := strings.TrimSuffix(ensembleSentence(st), ".")
	return []block{gallery{w.illustrate("ensemble-"+st.code, w.charts.Ensemble(st.State), caption, fact)}}
}

func ensembleSentence(st state) string {
	e, d := st.Ensemble, digits(2)
	text := fmt.Sprintf("The %s score %s, with a median of %s.",
		words.Count(e.Plans, "simulated plan"), d.fromTo(e.Min, e.Max), d.number(e.Median))
	var ranks []string
	for _, plan := range st.Plans {
		rank := planName(plan.Name) + " is at percentile " + digits(1).optional(plan.Percentile)
		if alike := d.optional(plan.RankedAt); alike != d.optional(plan.Expected) {
			rank += " (scoring " + alike + " with the state's covariates, as they do)"
		}
		ranks = append(ranks, rank)
	}
	if ranks != nil {
		text += " Among them, " + words.List(ranks, plansInProse) + "."
	}
	return text
}
