package report

import (
	"cmp"
	"fmt"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// plansOnScale is the most plans that the scale has room for.
const plansOnScale = 12

// scaleRows are the marks of the scale.
func scaleRows(st state) []figure.Row {
	var rows []figure.Row
	add := func(role figure.Role, label string, value float64, text string) {
		rows = append(rows, figure.Row{Role: role, Label: label, Value: value, Text: text})
	}
	bar := func(label string, s *optimize.Sample) {
		add(figure.SampleRow, label, s.Median, st.digits.span(&s.Middle))
		rows[len(rows)-1].Range = s.Middle
	}
	for _, plan := range st.Plans[:min(len(st.Plans), plansOnScale)] {
		add(figure.PlanRow, shownName(plan.Name), *plan.Expected, st.digits.optional(plan.Expected))
	}
	if s := st.Sample; s != nil {
		bar(figure.SampleLabel(s), s)
	}
	for _, m := range st.partySamples() {
		bar(matchedLabel(st, m), m.Sample)
	}
	if f := st.Found; f != nil {
		add(figure.FoundRow, figure.FoundLabel, *f.Expected, st.foundScore())
	}
	if st.proofs != nil {
		label := "Ceiling"
		if st.conditional {
			label = "Conditional ceiling"
		}
		add(figure.CeilingRow, label, st.proofs[0].value, "at most "+st.proofs[0].text())
	}
	return rows
}

func scaleFigure(w wording, st state) *illustration {
	rows := scaleRows(st)
	facts := lists.Map(rows, func(r figure.Row) string { return r.Label + " " + r.Text })
	var caption []string
	if st.Sample != nil {
		caption = append(caption, "A grey bar holds 95% of a set of maps, with a tick at the middle one.")
	}
	if len(st.Plans) > 0 {
		caption = append(caption, "The dashed line marks "+st.again(st.Plans[0])+".")
	}
	if len(st.Plans) > plansOnScale {
		caption = append(caption, fmt.Sprintf("The first %d plans are shown.", plansOnScale))
	}
	chart := w.charts.Scale(st.name, rows)
	chart.Source = cmp.Or(st.misfit(), ceilingFooter(st))
	return w.illustrate("scale-"+st.code, chart, sentences(caption...), facts...)
}

// ceilingFooter names the tightest ceiling's rules on the figure, which may travel alone.
func ceilingFooter(st state) string {
	if st.proofs == nil {
		return ""
	}
	text := fmt.Sprintf("Ceiling: whole %s, population ±%s",
		st.noun.many, words.PercentDown(st.UnitBound.Tolerance))
	if st.proofs[0].compact {
		text += ", " + atMostCutEdges(*st.MaxCutEdges)
	}
	return text
}
