package figure

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize"
)

// series is the values that one plan has in a chart.
type series struct {
	label string
	style
	values []float64
}

// planSeries has a series for each plan that a chart can tell apart.
func planSeries(plans []optimize.Plan, values func(optimize.Plan) []float64) []series {
	return lists.Times(min(len(plans), MaxPlans), func(i int) series {
		return series{plans[i].Name, planStyle(i), values(plans[i])}
	})
}

// Chances draws the chance of each number of seats, under plans, and under the
// found plan and at the knapsack's shares unless those are nil.
func (t Terms) Chances(plans []optimize.PlanTotal, found, ceiling []float64) *Figure {
	var all []series
	for i, plan := range plans[:min(len(plans), MaxPlans)] {
		all = append(all, series{plan.Name, planStyle(i), plan.Chances})
	}
	if found != nil {
		all = append(all, series{FoundLabel, foundStyle(), found})
	}
	if ceiling != nil {
		all = append(all, series{t.knapsackShares(), ceilingStyle(), ceiling})
	}
	first, last, most := len(all[0].values), 0, 0.0
	for _, s := range all {
		peak := slices.Max(s.values)
		for k, chance := range s.values {
			if chance >= peak/300 {
				first, last, most = min(first, k), max(last, k), max(most, chance)
			}
		}
	}

	f := newFigure("The chance of each result", "Number of "+t.Counted, "Chance")
	f.setX(float64(first)-0.5, float64(last)+0.5, whole)
	f.setY(min(1.1*most, 1), percent)
	for i, s := range all {
		f.key(s.label, s.style)
		step := 0.8 / float64(len(all))
		points := lists.Times(last-first+1, func(k int) xy { return xy{float64(first + k), s.values[first+k]} })
		if len(points) > 12 { // too many for bars
			s.radius = min(s.radius*0.7, max(vg.Length(140/len(points)), 1.8))
			f.add(s.withLine(1), thin(points, 300)...)
			continue
		}
		for _, p := range points {
			left := p.x - 0.4 + step*float64(i)
			f.addBox(s.faded(0x80).color, xy{left, 0}, xy{left + 0.9*step, p.y})
			f.add(s.style, xy{left + 0.45*step, p.y})
		}
	}
	return f
}

// Ensemble draws the simulated plans' scores, with the scored plans marked.
func (t Terms) Ensemble(st optimize.State) *Figure {
	f := newFigure("Simulated plans: "+PlaceName(st), t.expected(), "Number of plans")
	marks := planSeries(st.Plans, func(plan optimize.Plan) []float64 { return []float64{*plan.RankedAt} })
	e := st.Ensemble
	f.addHistogram("Simulated plans", e.Histogram, e.Min, e.Max, marks)
	return f
}

// Sample draws the race-blind plans' scores, with the scored plans marked.
func (t Terms) Sample(st optimize.State) *Figure {
	s, label := st.Sample, SampleLabel(st.Sample)
	f := newFigure("How "+strings.ToLower(label)+" score: "+PlaceName(st), t.expected(), "Number of maps")
	marks := planSeries(st.Plans, func(plan optimize.Plan) []float64 { return []float64{*plan.Expected} })
	f.addHistogram(label, s.Histogram, s.Min, s.Max, marks)
	return f
}

// addHistogram marks the one value of each series.
func (f *Figure) addHistogram(label string, counts []int, least, most float64, marks []series) {
	lo, hi := least, most
	for _, m := range marks {
		lo, hi = min(lo, m.values[0]), max(hi, m.values[0])
	}
	pad := max((hi-lo)/20, 0.01)
	top := 1.15 * float64(slices.Max(counts))
	f.setX(max(lo-pad, 0), hi+pad, plain)
	f.setY(top, whole)
	bars := style{color: grey}.faded(0x99)
	f.key(label, bars)
	step := (most - least) / float64(len(counts))
	for i, plans := range counts {
		left := least + step*float64(i)
		f.addBox(bars.color, xy{left, 0}, xy{left + max(0.92*step, pad/20), float64(plans)})
	}
	for i, m := range marks {
		height := top * (1 - 0.05*float64(i))
		f.add(style{color: m.color, line: 1.6}, xy{m.values[0], 0}, xy{m.values[0], height})
		f.add(m.style, xy{m.values[0], height})
		f.key(m.label, m.style)
	}
}
