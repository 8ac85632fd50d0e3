package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

const (
	listedDistricts = 500 // the most that a table shows; the data files have them all
	statesPerFigure = 21  // as many as fit a printed page
)

func (w *writer) results() []block {
	key := "Expected is a plan's expected number of " + counted(w.Solution) + "s, and Room is the ceiling less that number."
	if w.Solution.Draws > 0 {
		key += " The range with a figure is its 95% interval."
	}
	if !w.single() && slices.ContainsFunc(w.Solution.States, func(st optimize.State) bool { return st.Won != nil }) {
		key += " Won is the seats that Black candidates took under the districts then in force."
	}
	blocks := []block{heading{2, "Results"}, paragraph(key)}
	if w.single() {
		st := w.lead[0]
		return slices.Concat(blocks, stateTables(st), []block{w.resultFigures(w.lead, "")}, stateFolds(st))
	}

	if len(w.rest) > 0 {
		blocks = append(blocks, paragraph(fmt.Sprintf("These are the %d states with the most room under their ceilings.", len(w.lead))))
	}
	blocks = append(blocks, statesGrid(w.lead), w.resultFigures(w.lead, ""))
	if len(w.rest) > 0 {
		var more gallery
		for i, states := range slices.Collect(slices.Chunk(w.rest, statesPerFigure)) {
			more = append(more, w.resultFigures(states, "-"+strconv.Itoa(i+2))...)
		}
		blocks = append(blocks, fold{"The other " + words.Count(len(w.rest), "state"), []block{statesGrid(w.rest), more}})
	}
	if t := w.Solution.Total; len(t.Plans) > 1 {
		g, d := grid{header: []string{"Plan, in all states", "Expected", "Room"}}, totalDigits(t)
		for _, plan := range t.Plans {
			g.rows = append(g.rows, []cell{{text: plan.Name}, d.cell(plan.Expected, plan.Interval), d.cell(plan.Gap, plan.GapInterval)})
		}
		blocks = append(blocks, g, differencesGrid(t.Differences))
	}
	for _, st := range slices.Concat(w.lead, w.rest) {
		// A state with more to tell than its row in the table gets a section.
		if len(w.rest) == 0 || st.UnitBound != nil || st.Ensemble != nil || len(st.Plans) > 1 || len(st.Plans) == 1 && st.Plans[0].Restricted != nil {
			blocks = append(blocks, fold{usa.Name(st.State) + " in detail", slices.Concat(stateTables(st), stateFolds(st))})
		}
	}
	return blocks
}

func statesGrid(states []optimize.State) grid {
	g := grid{header: []string{"State", "Expected", "Ceiling", "Room", "Won"}}
	for _, st := range states {
		d, won := seatDigits(st), none
		if st.Won != nil {
			if won = strconv.Itoa(st.Won.Seats); st.Won.Year != 0 {
				g.header[4] = fmt.Sprint("Won in ", st.Won.Year)
			}
		}
		plans := st.Plans
		if len(plans) == 0 {
			plans = []optimize.Plan{{}}
		}
		for _, plan := range plans {
			name := cell{usa.Name(st.State), fmt.Sprintf("%s, %s Black", words.Count(st.Seats, "seat"), words.Percent(st.Share))}
			if plan.Name != "" && plan.Name != "enacted" {
				name.note += "; " + plan.Name
			}
			g.rows = append(g.rows, []cell{name, d.cell(plan.Expected, plan.Interval), d.cell(st.Ceiling, st.CeilingInterval), d.cell(plan.Gap, plan.GapInterval), {text: won}})
			won = "" // it is the state's, not each plan's
		}
	}
	return g
}

func levelsPhrase(levels []optimize.Level) string {
	var parts []string
	for _, l := range slices.Backward(levels) {
		parts = append(parts, fmt.Sprintf("%s at %s", words.Number(l.Count), words.Percent(l.Share)))
	}
	return words.List(parts, 3)
}

func deviation(x *float64) string {
	if x == nil {
		return none
	}
	return words.FinePercent(*x)
}

func stateTables(st optimize.State) []block {
	d := seatDigits(st)
	var blocks []block
	if len(st.Plans) > 0 {
		g := grid{header: []string{"Plan", "Expected", "Room", "Majority-Black districts", "Largest population deviation"}}
		for _, p := range st.Plans {
			g.rows = append(g.rows, []cell{{text: p.Name}, d.cell(p.Expected, p.Interval), d.cell(p.Gap, p.GapInterval),
				{text: strconv.Itoa(p.MajorityBlack)}, {text: deviation(p.Deviation)}})
		}
		blocks = append(blocks, g)
	}
	if len(st.Differences) > 0 {
		blocks = append(blocks, differencesGrid(st.Differences))
	}

	g := grid{header: []string{"Yardstick", "Seats", "What it is"}, prose: true}
	add := func(name string, value cell, meaning string) {
		g.rows = append(g.rows, []cell{{text: name}, value, {text: meaning}})
	}
	if st.Ceiling != nil {
		add("Ceiling", d.cell(st.Ceiling, st.CeilingInterval), fmt.Sprintf("The most from shares between %s and %s. District shares that reach it: %s.",
			words.Percent(st.Min), words.Percent(st.Max), levelsPhrase(st.Levels)))
		add("Floor", d.cell(st.Floor, nil), "The least from shares within the same bounds.")
	} else {
		add("Ceiling", cell{text: none}, "None: the "+st.Reason+".")
	}
	if u := st.UnitBound; st.UnitCeiling != nil {
		add("Unit ceiling", cell{text: d.bound(st.UnitCeiling)}, "Covers "+u.Covers+".")
	} else if u != nil {
		add("Unit ceiling", cell{text: none}, "None: "+u.Reason+".")
	}
	if e := st.Ensemble; e != nil {
		add("Best simulated plan", digits(2).cell(&e.Max, nil), fmt.Sprintf("Number %s in “%s”. %s", words.Number(e.Best), e.Name, ensembleSentence(st)))
	}
	for _, plan := range st.Plans {
		if r := plan.Restricted; r != nil && r.Value != nil {
			add("Restricted", cell{text: d.reached(*r.Value)}, fmt.Sprintf("The best found from %s (%s). The proven upper bound is %s.", planName(plan.Name), r.Rules, d.bound(r.UpperBound)))
		}
	}
	add("Proportional", digits(1).cell(&st.Proportional, nil), fmt.Sprintf("%s of %s.", words.Percent(st.Share), words.Count(st.Seats, "seat")))
	return append(blocks, g)
}

func differencesGrid(differences []optimize.Difference) grid {
	g := grid{header: []string{"Plan", "Compared with", "Difference"}, prose: true}
	for _, diff := range differences {
		g.rows = append(g.rows, []cell{{text: diff.Plan}, {text: diff.Minus}, justified(2, diff.Interval).cell(&diff.Value, diff.Interval)})
	}
	return g
}

func stateFolds(st optimize.State) []block {
	var blocks []block
	for _, plan := range st.Plans {
		g := grid{header: []string{"District", "Black share", "Chance", "Population"}}
		restricted := plan.Restricted != nil && plan.Restricted.Value != nil
		if restricted {
			g.header = append(g.header, "Best share, restricted")
		}
		for i, d := range plan.Districts[:min(len(plan.Districts), listedDistricts)] {
			row := cells(d.District, words.Percent(d.Share), chance(d.Chance), none)
			if d.Population != nil {
				row[3].text = words.Number(*d.Population) + " (" + deviation(d.Deviation) + ")"
			}
			if restricted {
				row = append(row, cell{text: words.Percent(plan.Restricted.Shares[i])})
			}
			g.rows = append(g.rows, row)
		}
		summary := "The districts of " + planName(plan.Name)
		if len(plan.Districts) > listedDistricts {
			summary += fmt.Sprintf(" (the first %d)", listedDistricts)
		}
		blocks = append(blocks, fold{summary, []block{g}})
	}
	return blocks
}

// publishedGrid shows how much the results owe to the choice of curve.
func (w *writer) publishedGrid() []block {
	t, scope := w.Solution.Total, ""
	if feasible := w.Solution.TotalFeasible; feasible != nil {
		t, scope = *feasible, fmt.Sprintf(", for the %s with a ceiling", words.Count(feasible.States, "state"))
	}
	d, published, names, own := totalDigits(t), t.Published, []string{"Expected"}, []*float64{t.Expected}
	if w.single() {
		st := w.lead[0]
		d, published, names, own = seatDigits(st), st.Published, nil, nil
		for _, plan := range st.Plans {
			names, own = append(names, plan.Name), append(own, plan.Expected)
		}
	}
	// Plans go down the side, since there may be many, with long names.
	g := grid{header: []string{"", "This report"}}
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
	row := cells("Ceiling", d.optional(t.Ceiling))
	for _, p := range published {
		row = append(row, cell{text: d.optional(p.Ceiling)})
	}
	g.rows = append(g.rows, row)
	return []block{
		heading{3, "Under other published curves"},
		paragraph("The same figures under curves that others have published" + scope + ". The fravel curves are by Fravel, Hildebrand and Travis, for Black-alone shares. " +
			"dra-opportunity is from Dave's Redistricting, and scores the opportunity to elect, not the winner's race."),
		g,
	}
}
