package report

import (
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// This file shows the curve, and how much the results owe to it.

// curveFigure draws the curve over the elections behind it.
func curveFigure(w wording, m *calibrate.Model, history []district.District, s *optimize.Solution) *illustration {
	districts := lists.Filter(history, func(d district.District) bool {
		inStates := len(m.States) == 0 || slices.Contains(m.States, d.State)
		inYears := len(m.Years) == 0 || slices.Contains(m.Years, d.Year)
		return d.Outcome != district.NoOutcome && inStates && inYears
	})
	if w.twoStage {
		return stagesFigure(w, districts, s)
	}
	var bands []calibrate.Band
	if m.Diagnostics != nil {
		bands = m.Diagnostics.Bands
	}
	caption := "The figures in this report rest on this curve, which turns a district's Black share " +
		"into its chance of electing a Black representative."
	if s.CurveIsAverage {
		caption += " It is drawn with the covariates at their averages; each state's own lies to the " +
			"left or right."
	} else if len(m.Covariates) > 0 {
		caption += " It is drawn with the covariates at their values in the states analysed. A district with other " +
			"values has another chance at the same share, so the curve need not match the tables or the dots."
	}
	var facts []string
	for _, point := range s.Curve {
		if slices.Contains([]float64{0.2, 0.4, 0.6}, point.Share) {
			facts = append(facts, fmt.Sprintf("at a share of %s the chance is %s",
				words.Percent(point.Share), chance(point.Chance)))
		}
	}
	return w.illustrate("curve", w.charts.Curve(s.Curve, districts, bands), caption+thinned(districts), facts...)
}

// stagesFigure shows why two districts with one Black share can differ.
func stagesFigure(w wording, districts []district.District, s *optimize.Solution) *illustration {
	at := slices.IndexFunc(s.Curve, func(p optimize.CurvePoint) bool { return p.Share == 0.35 })
	example := fmt.Sprintf("a district that is %s Black has a chance of %s if it is safely Democratic, %s if it is "+
		"a toss-up, and %s if it is safely Republican", words.Percent(s.Curve[at].Share),
		chance(s.Curve[at].Chance), chance(s.TossUp[at].Chance), chance(s.SafeRepublican[at].Chance))
	caption := "First a party wins the seat, and then its winner is Black or not. So " + example + "."
	return w.illustrate("curve", w.charts.Stages(s, districts), caption+thinned(districts), example)
}

func thinned(districts []district.District) string {
	if len(districts) <= figure.MaxDistricts {
		return ""
	}
	return fmt.Sprintf(" The dots are %s of the %s districts.",
		words.Number(figure.MaxDistricts), words.Number(len(districts)))
}

func chancesFigure(w wording, states []state, sums totals) *illustration {
	t, scope := sums.feasible, ""
	if sums.partial {
		scope = " in the states that have a ceiling"
	}
	plans := t.Plans
	if len(plans) == 0 && t.Expected != nil {
		plans = []optimize.PlanTotal{{Name: "Plans", Score: t.Score}}
	}
	likeliest := func(chances []float64) string {
		peak := slices.Max(chances)
		return fmt.Sprintf("%d, with a chance of %s", slices.Index(chances, peak), chance(peak))
	}
	var facts []string
	for _, plan := range plans {
		facts = append(facts, "the likeliest number under "+plan.Name+" is "+likeliest(plan.Chances))
	}
	var found, ceiling []float64
	if len(states) == 1 && states[0].Found != nil {
		found = states[0].Found.Chances
		facts = append(facts, "the likeliest number under "+foundName+" is "+likeliest(found))
	}
	if facts == nil || !w.knapsackAside {
		ceiling = t.CeilingChances
		facts = append(facts, "at the shares of the "+w.knapsack+" the likeliest is "+likeliest(ceiling))
	}
	return w.illustrate("chances", w.charts.Chances(plans, found, ceiling),
		"One election can give more or fewer seats than the average. This is the chance of each number"+
			scope+", treating districts as independent."+w.plansShown, facts...)
}

// regionalSection gives the evidence behind "the better record".
func regionalSection(states []state) []block {
	var list bullets
	for _, st := range states {
		for _, a := range st.Alternatives {
			text := fmt.Sprintf("%s Their log losses there are %s and %s; lower is better.",
				record(a.Record), digits(3).number(a.Record.Alternative.LogLoss),
				digits(3).number(a.Record.Main.LogLoss))
			if !slices.Contains(list, text) {
				list = append(list, text)
			}
		}
	}
	if list == nil {
		return nil
	}
	return []block{
		heading{3, "The main curve and the regional curve"},
		paragraph("The main curve misfits a region that this report covers. The regional curve is " +
			"fitted to the same elections, with one more term for that region."),
		list,
	}
}

// publishedSection shows how much the results owe to the choice of curve.
func publishedSection(w wording, states []state, sums totals) []block {
	t, scope := sums.feasible, ""
	if sums.partial {
		scope = ", for the " + words.Count(t.States, "state") + " with a ceiling"
	}
	d, published, names, own := totalDigits(t), t.Published, []string{"Expected"}, []*float64{t.Expected}
	if len(states) == 1 {
		st := states[0]
		d, published, names, own = st.digits, st.Published, nil, nil
		for _, plan := range st.Plans {
			names, own = append(names, plan.Name), append(own, plan.Expected)
		}
	}
	// Plans go down the side, since there may be many, with long names.
	g := grid{header: []string{"", "This report"}, stacked: true}
	for _, p := range published {
		g.header = append(g.header, p.Model)
	}
	for i, name := range names {
		if own[i] == nil {
			continue
		}
		row := cells(name, d.optional(own[i]))
		for _, p := range published {
			row = append(row, cell{text: d.number(p.Expected[i])})
		}
		g.rows = append(g.rows, row)
	}
	row := cells(capitalised(w.knapsack), d.optional(t.Ceiling))
	for _, p := range published {
		row = append(row, cell{text: d.optional(p.Ceiling)})
	}
	if len(states) > 1 || !states[0].hasScale() {
		g.rows = append(g.rows, row)
	}
	if g.rows == nil {
		return nil
	}
	return []block{
		heading{3, "Under other published curves"},
		paragraph("The same figures under curves that others have published" + scope + ". The fravel " +
			"curves are by Fravel, Hildebrand and Travis, for Black-alone shares. dra-opportunity is " +
			"from Dave's Redistricting, and scores the opportunity to elect, not the winner's race."),
		g,
	}
}
