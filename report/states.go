package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

const (
	leadingStates   = 10
	statesPerFigure = 21 // as many as fit a printed page
)

// leading returns the states that are shown first, and then the others, by name.
func leading(states []state) (lead, rest []state) {
	// The gap under the knapsack's ceiling says little of any map, so it ranks nothing.
	states = slices.Clone(states)
	slices.SortStableFunc(states, func(a, b state) int {
		return cmp.Or(hasFirst(a.hasScale(), b.hasScale()), cmp.Compare(b.Proportional, a.Proportional))
	})
	if len(states) <= leadingStates+2 {
		return states, nil
	}
	lead, rest = states[:leadingStates], states[leadingStates:]
	slices.SortFunc(rest, func(a, b state) int { return cmp.Compare(a.name, b.name) })
	return lead, rest
}

// otherStates has the states that the main part has no room for.
func otherStates(w wording, rest []state) (blocks []block) {
	if len(rest) > 0 {
		var more gallery
		for i, states := range slices.Collect(slices.Chunk(rest, statesPerFigure)) {
			more = append(more, knapsackFigures(w, states, "-"+strconv.Itoa(i+2))...)
		}
		blocks = section(2, "The other "+words.Count(len(rest), "state"), statesGrid(w, rest), more)
	}
	return blocks
}

func plansInAll(t optimize.Total) (blocks []block) {
	if len(t.Plans) > 1 {
		g, d := grid{header: []string{"Plan, in all states", "Expected"}}, totalDigits(t)
		for _, plan := range t.Plans {
			g.rows = append(g.rows, []cell{{text: plan.Name}, d.cell(plan.Expected, plan.Interval)})
		}
		blocks = append(blocks, section(2, "The plans in all states", g, differencesGrid(t.Differences, false))...)
	}
	return blocks
}

func statesKey(w wording, states []state) key {
	texts := []string{"Expected is a plan's expected number of " + w.counted + "s."}
	if w.intervals {
		texts = append(texts, "The range with a figure is its 95% interval.")
	}
	if anyState(states, func(st state) bool { return st.Won != nil }) {
		texts = append(texts, "Won is the seats that Black candidates took under the districts then in force.")
	}
	order := "States are in order of the seats that would match their Black share"
	if anyState(states, state.hasScale) && anyState(states, func(st state) bool { return !st.hasScale() }) {
		order += ", those with units first"
	}
	return key(sentences(append(texts, order+".")...))
}

func statesGrid(w wording, states []state) grid {
	g := grid{header: []string{
		"State", "Expected", "By the regional curve", "Unit ceiling", capitalised(w.knapsack), "Won",
	}}
	for _, st := range states {
		d, won := st.digits, none
		if st.Won != nil {
			won = strconv.Itoa(st.Won.Seats)
		}
		if st.Won != nil && st.Won.Year != 0 {
			g.header[len(g.header)-1] = fmt.Sprint("Won in ", st.Won.Year)
		}
		plans, a := st.Plans, st.regional
		if len(plans) == 0 {
			plans, a = []optimize.Plan{{}}, nil
		}
		for i, plan := range plans {
			name := cell{st.name, words.Count(st.Seats, "seat") + ", " + words.Percent(st.Share) + " Black"}
			if plan.Name != "" && plan.Name != "enacted" {
				name.note += "; " + plan.Name
			}
			regional := cell{text: none}
			if a != nil {
				regional = regionalCell(d, a, i)
			}
			g.rows = append(g.rows, []cell{
				name, d.cell(plan.Expected, plan.Interval), regional,
				{text: fine.bound(st.UnitCeiling)}, d.cell(st.Ceiling, st.CeilingInterval), {text: won},
			})
			won = "" // it is the state's, not each plan's
		}
	}
	return g.withoutEmptyColumns()
}
