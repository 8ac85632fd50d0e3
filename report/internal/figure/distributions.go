package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/optimize"
)

// Chances draws the chance of each number of seats, under plans and at the ceiling.
func Chances(plans []optimize.PlanTotal, ceiling []float64) *Figure {
	type series struct {
		label string
		style
		chances []float64
	}
	var all []series
	for i, plan := range plans[:min(len(plans), MaxPlans)] {
		all = append(all, series{plan.Name, planStyle(i), plan.Chances})
	}
	if ceiling != nil {
		all = append(all, series{"Ceiling's shares", ceilingStyle(), ceiling})
	}
	first, last, most := len(all[0].chances), 0, 0.0
	for _, s := range all {
		peak := slices.Max(s.chances)
		for k, chance := range s.chances {
			if chance >= peak/300 {
				first, last, most = min(first, k), max(last, k), max(most, chance)
			}
		}
	}

	f := newFigure("The chance of each result", "Black representatives elected", "Chance")
	f.setX(float64(first)-0.5, float64(last)+0.5, whole)
	f.setY(min(1.1*most, 1), percent)
	for i, s := range all {
		f.key(s.label, s.style)
		step := 0.8 / float64(len(all))
		var points []xy
		for k := first; k <= last; k++ {
			points = append(points, xy{float64(k), s.chances[k]})
		}
		if len(points) > 12 { // too many for bars
			s.radius = min(s.radius*0.7, max(vg.Length(140/len(points)), 1.8))
			f.add(s.withLine(1), thin(points, 300)...)
			continue
		}
		for _, p := range points {
			left := p.x - 0.4 + step*float64(i)
			f.addBar(s.faded(0x80).color, left, left+0.9*step, p.y)
			f.add(s.style, xy{left + 0.45*step, p.y})
		}
	}
	return f
}

// Ensemble draws the simulated plans' scores, with the scored plans marked.
func Ensemble(st optimize.State) *Figure {
	e, plans := st.Ensemble, st.Plans[:min(len(st.Plans), MaxPlans)]
	lo, hi := e.Min, e.Max
	for _, plan := range plans {
		lo, hi = min(lo, *plan.RankedAt), max(hi, *plan.RankedAt)
	}
	pad := max((hi-lo)/20, 0.01)
	top := 1.15 * float64(slices.Max(e.Histogram))

	f := newFigure("Simulated plans: "+usa.Name(st.State), seatsLabel, "Simulated plans")
	f.setX(max(lo-pad, 0), hi+pad, plain)
	f.setY(top, whole)
	bars := style{color: grey}.faded(0x99)
	f.key("Simulated plans", bars)
	step := (e.Max - e.Min) / float64(len(e.Histogram))
	for i, plans := range e.Histogram {
		left := e.Min + step*float64(i)
		f.addBar(bars.color, left, left+max(0.92*step, pad/20), float64(plans))
	}
	for i, plan := range plans {
		s, height := planStyle(i), top*(1-0.05*float64(i))
		f.add(style{color: s.color, line: 1.6}, xy{*plan.RankedAt, 0}, xy{*plan.RankedAt, height})
		f.add(s, xy{*plan.RankedAt, height})
		f.key(plan.Name, s)
	}
	return f
}
