package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/optimize"
)

// Seats compares plans, ceilings and the proportional share.
func (t Terms) Seats(states []optimize.State) *Figure {
	most := 0.0
	for _, st := range states {
		most = max(most, st.Proportional, reach(st.Ceiling, st.CeilingInterval), reach(st.UnitCeiling, nil))
		for _, plan := range st.Plans {
			most = max(most, reach(plan.Expected, plan.Interval))
		}
	}
	if len(states) == 1 {
		return t.seatsOfState(states[0], 1.05*most)
	}

	f := newFigure("Plans and ceilings by state", t.expected(), "State")
	names := f.keyPlans(states)
	rows := max(len(names), 1) + 1
	f.setRows(lists.Map(states, PlaceName), vg.Length(8+9*rows), 0, 1.05*most, plain)
	for i, st := range states {
		at := func(slot int) float64 { return 0.5 - float64(i) - (float64(slot)+1)/float64(rows+1) }
		f.addEstimate(referenceStyle(), -float64(i), &st.Proportional, nil)
		for _, plan := range st.Plans {
			slot := max(slices.Index(names, plan.Name), 0)
			f.addEstimate(planStyle(slot), at(slot), plan.Expected, plan.Interval)
		}
		f.addEstimate(ceilingStyle(), at(rows-1), st.Ceiling, st.CeilingInterval)
		f.addEstimate(unitStyle(), at(rows-1), st.UnitCeiling, nil)
	}
	f.key(t.Knapsack, ceilingStyle())
	if slices.ContainsFunc(states, func(st optimize.State) bool { return st.UnitCeiling != nil }) {
		f.key("Unit ceiling", unitStyle())
	}
	f.key("Proportional", referenceStyle())
	return f
}

func reach(value *float64, interval *optimize.Interval) (most float64) {
	if value != nil {
		most = *value
	}
	if interval != nil {
		most = max(most, interval[1])
	}
	return most
}

func (t Terms) seatsOfState(st optimize.State, most float64) *Figure {
	type row struct {
		label string
		style
		value    *float64
		interval *optimize.Interval
	}
	var rows []row
	for i, plan := range st.Plans {
		rows = append(rows, row{plan.Name, planStyle(i), plan.Expected, plan.Interval})
	}
	rows = append(rows, row{"Unit ceiling", unitStyle(), st.UnitCeiling, nil},
		row{t.Knapsack, ceilingStyle(), st.Ceiling, st.CeilingInterval},
		row{"Proportional", referenceStyle(), &st.Proportional, nil})
	rows = slices.DeleteFunc(rows, func(r row) bool { return r.value == nil })

	f := newFigure("Plans and ceilings: "+PlaceName(st), t.expected(), "Plan or bound")
	f.setRows(lists.Map(rows, func(r row) string { return r.label }), 34, 0, most, plain)
	for i, r := range rows {
		f.addEstimate(r.style, -float64(i), r.value, r.interval)
	}
	return f
}

// keyPlans gives each plan a style and returns their names, unless there are
// too many to tell apart: then all share the first style.
func (f *Figure) keyPlans(states []optimize.State) []string {
	var seen lists.Numbering[string]
	for _, plan := range lists.FlatMap(states, func(st optimize.State) []optimize.Plan { return st.Plans }) {
		seen.Number(plan.Name)
	}
	names := seen.Keys
	if len(names) > MaxPlans {
		f.key("Plans", planStyle(0))
		return nil
	}
	for i, name := range names {
		f.key(name, planStyle(i))
	}
	return names
}

// Shares sets districts' shares beside those that reach the ceiling.
func (t Terms) Shares(states []optimize.State) *Figure {
	most := 0.3
	for _, st := range states {
		for _, level := range st.Levels {
			most = max(most, level.Share)
		}
		for _, plan := range st.Plans {
			most = max(most, slices.Max(sharesOf(plan)))
		}
	}
	most = min(most+0.04, 1)
	if len(states) == 1 {
		return t.sharesOfState(states[0], most)
	}

	f := newFigure("District shares by state", t.Share, "State")
	names := f.keyPlans(states)
	f.key(t.knapsackShares(), ceilingStyle())
	f.setRows(lists.Map(states, PlaceName), 26, 0, most, percent)
	for i, st := range states {
		for _, plan := range st.Plans {
			s := planStyle(max(slices.Index(names, plan.Name), 0)).faded(0x99)
			s.radius = 2.8
			for _, share := range thin(sharesOf(plan), 300) {
				f.add(s, xy{share, 0.17 - float64(i)})
			}
		}
		for _, level := range st.Levels {
			f.add(ceilingStyle(), xy{level.Share, -0.22 - float64(i)})
		}
	}
	return f
}

func sharesOf(plan optimize.Plan) []float64 {
	shares := lists.Map(plan.Districts, func(d optimize.District) float64 { return d.Share })
	slices.Sort(shares)
	return shares
}

// thin keeps at most limit items, evenly spaced, with the first and the last.
func thin[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	return lists.Times(limit, func(i int) T { return items[i*(len(items)-1)/(limit-1)] })
}

func (t Terms) sharesOfState(st optimize.State, most float64) *Figure {
	f := newFigure("District shares: "+PlaceName(st), rankLabel, t.Share)
	f.setX(0.5, float64(st.Seats)+0.5, whole)
	f.setY(most, percent)
	var steps []xy
	edge := 0.5
	for _, level := range st.Levels {
		steps = append(steps, xy{edge, level.Share}, xy{edge + float64(level.Count), level.Share})
		edge += float64(level.Count)
	}
	ceiling := style{color: vermilion, line: 2}
	f.add(ceiling, steps...)
	for _, s := range planSeries(st.Plans, sharesOf) {
		f.key(s.label, s.style)
		s.radius = min(s.radius, max(vg.Length(110/st.Seats), 1.2))
		points := lists.Times(len(s.values), func(i int) xy { return xy{float64(i + 1), s.values[i]} })
		f.add(s.style, thin(points, 500)...)
	}
	f.key(t.knapsackShares(), ceiling)
	return f
}

// Bounds shows the ceiling as --min rises and as --max falls, for up to three states.
func (t Terms) Bounds(states []optimize.State) *Figure {
	f := newFigure(t.Knapsack+" as one bound moves", "Bound on every district's Black share", t.expected())
	most := 0.0
	for _, st := range states {
		for _, point := range slices.Concat(st.Sensitivity.Min, st.Sensitivity.Max) {
			most = max(most, point.Ceiling)
		}
	}
	f.setX(0, 1, percent)
	f.setY(1.08*most, plain)
	lines := []style{{color: ink, line: 1.8, dashes: []vg.Length{4, 3}}, {color: ink, line: 1.8}}
	for i, st := range states {
		for side, points := range [][]optimize.BoundPoint{st.Sensitivity.Min, st.Sensitivity.Max} {
			line := lists.Map(points, func(point optimize.BoundPoint) xy { return xy{point.Bound, point.Ceiling} })
			s := lines[side]
			if len(states) > 1 && len(line) > 0 {
				s.color = planStyle(i).color
				f.add(planStyle(i), line[side*(len(line)-1)])
			}
			f.add(s, line...)
		}
		if len(states) > 1 {
			f.key(PlaceName(st), planStyle(i))
		}
	}
	f.key("Least share allowed", lines[0])
	f.key("Greatest share allowed", lines[1])
	return f
}

// PlaceName is the name of a state, or of the part of it that was analysed.
func PlaceName(st optimize.State) string {
	if st.Place != nil {
		return *st.Place
	}
	return usa.Name(st.State)
}
