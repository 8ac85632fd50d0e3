package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// tileMaps has a map for each plan, of its differences from the race-blind maps.
func tileMaps(w wording, n nation) (maps gallery) {
	for i := 0; i < len(n.plans) && n.Sample != nil; i++ {
		tiles := map[string]figure.Tile{}
		var facts []string
		for _, st := range byStake(n.states) {
			tiles[st.code] = figure.Tile{Text: none}
			if st.Sample != nil && st.hasLeads() {
				lead := *n.planOf(st, i).Expected - st.Sample.Median
				tiles[st.code] = figure.Tile{Seats: lead, Text: digits(1).signed(lead)}
				facts = append(facts, st.name+" "+digits(1).signed(lead))
			}
		}
		title := fmt.Sprintf("%s beside %s", shownName(cmp.Or(n.plans[i].Name, "First plans")), n.sampled())
		chart := figure.Tiles(title, "Difference in expected "+w.counted+"s", tiles)
		caption := either(i == 0, "Each tile is the plan less the state's typical map. A dash means that none was drawn.", "")
		maps = append(maps, w.illustrate(fmt.Sprint("tiles-", i+1), chart, caption, facts...))
	}
	return maps
}

// byStake puts first the states whose plans differ most, from each other or from race-blind maps.
func byStake(states []state) []state {
	stake := func(st state) float64 {
		scores := lists.Map(st.Plans, func(p optimize.Plan) float64 { return *p.Expected })
		if st.Sample != nil {
			scores = append(scores, st.Sample.Median)
		}
		if scores == nil {
			return 0
		}
		return slices.Max(scores) - slices.Min(scores)
	}
	return slices.SortedStableFunc(slices.Values(states), func(a, b state) int { return cmp.Compare(stake(b), stake(a)) })
}

// hasScenarios reports whether any are totalled for the plans of the prose.
func (n nation) hasScenarios() bool {
	return len(n.Scenarios) > 0 && len(n.plans) > 0 && n.plans[0].Name != ""
}

// nationHolds totals the scenarios. It has no rows without them.
func nationHolds(w wording, n nation) []block {
	if !n.hasScenarios() {
		return nil
	}
	g := grid{header: []string{"Does it hold?"}, strong: []int{0}, stacked: true}
	var own optimize.ScenarioTotal
	if n.Sample != nil {
		own.SampleMean = &n.Sample.Mean
	}
	for _, plan := range n.plans {
		g.header, own.Expected = append(g.header, shownName(plan.Name)), append(own.Expected, *plan.Expected)
	}
	g.rows = [][]cell{n.scenarioRow("As reported", own)}
	for i, plan := range n.plans {
		if plan.LeadInterval != nil {
			g.rows[0][i+1].note += " (" + n.digits.signed(plan.LeadInterval[0]) + " to " + n.digits.signed(plan.LeadInterval[1]) + ")"
		}
	}
	for _, alike := range lists.Group(n.Scenarios, func(s optimize.ScenarioTotal) string { return s.Kind }) {
		g.rows = append(g.rows, n.scenarioRow(kindName(alike[0].Kind, len(alike)), alike...))
	}
	meaning := "An election counts only in the states that have its votes, at the level of the one that the report uses."
	if n.Sample != nil {
		meaning = "A lead is over the mean of the " + n.sampled() +
			either(w.intervals, ", with its 95% interval in brackets. ", ". ") + meaning
	}
	return []block{g, key(meaning), paragraph(n.reversals(own))}
}

// scenarioRow gives the range of each plan's total, and of its lead.
func (n nation) scenarioRow(name string, alike ...optimize.ScenarioTotal) []cell {
	span := func(write func(float64) string, of func(optimize.ScenarioTotal) float64) string {
		return extent(lists.Map(alike, of), write, " to ")
	}
	row := cells(name)
	for i := range n.plans {
		c := cell{text: span(n.digits.number, func(s optimize.ScenarioTotal) float64 { return s.Expected[i] })}
		if alike[0].SampleMean != nil {
			c.note = "lead " + span(n.digits.signed, func(s optimize.ScenarioTotal) float64 {
				return n.digits.leadOver(s.Expected[i], *s.SampleMean)
			})
		}
		row = append(row, c)
	}
	return row
}

func leadIn(s optimize.ScenarioTotal, plan int) float64 {
	return s.Expected[plan] - *cmp.Or(s.SampleMean, &s.Expected[plan])
}

func totalName(s optimize.ScenarioTotal) string {
	return scenarioName(optimize.Scenario{Kind: s.Kind, Name: s.Name})
}

// reversals names the scenarios that turn a plan's lead, over the race-blind maps or over the first plan.
func (n nation) reversals(own optimize.ScenarioTotal) string {
	var texts []string
	tell := func(opening string, lead func(optimize.ScenarioTotal) float64) {
		turning := lists.Filter(n.Scenarios, func(s optimize.ScenarioTotal) bool {
			return lead(s)*lead(own) < 0 && math.Abs(lead(s)-lead(own)) >= leastReversal
		})
		if turning != nil {
			texts = append(texts, opening+" under "+listAll(lists.Map(turning, totalName))+".")
		}
	}
	for i := range n.plans {
		tell("The finding on "+n.name(i)+" is reversed", func(s optimize.ScenarioTotal) float64 { return leadIn(s, i) })
		tell("The first plan changes places with "+n.name(i), func(s optimize.ScenarioTotal) float64 {
			return s.Expected[i] - s.Expected[0]
		})
	}
	if texts == nil {
		return "No other curve, election or swing that was tried reverses the totals. A state's own finding may be less firm."
	}
	return sentences(texts...)
}

// nationScenarios has every scenario in full, for the appendix.
func nationScenarios(n nation) []block {
	g := grid{header: []string{"Scenario"}, stacked: true}
	if !n.hasScenarios() {
		return nil
	}
	for _, plan := range n.plans {
		g.header = append(g.header, shownName(plan.Name))
	}
	for _, s := range n.Scenarios {
		row := n.scenarioRow(capitalised(totalName(s)), s)
		row[0].note = "in " + words.Count(s.States, "state")
		g.rows = append(g.rows, row)
	}
	return []block{g}
}

// nationTable has a row for each state, which links to its report.
func nationTable(w wording, n nation) []block {
	var later []string
	for _, st := range n.states {
		for _, plan := range st.Plans[min(len(st.Plans), 1):] {
			if !slices.Contains(later, plan.Name) && len(later) < plansInProse-1 {
				later = append(later, plan.Name)
			}
		}
	}
	first := cmp.Or(lists.First(n.plans, func(optimize.PlanTotal) bool { return true }).Name, "First plan")
	g := grid{stacked: true, header: slices.Concat(
		[]string{"State", shownName(first)}, lists.Map(later, shownName),
		[]string{"Race-blind", either(n.PartySample != nil && strings.Contains(n.matched(), "safe"), "As safe", "Same split"),
			"Best found", "Ceiling"})}
	for _, st := range byStake(n.states) {
		g.rows, g.links = append(g.rows, stateCells(st, later)), append(g.links, statePage(st.code))
	}
	return []block{heading{2, "The states"}, g.withoutEmptyColumns(), key(fmt.Sprintf(
		"Figures are expected %ss. Under a later plan is its change from the one before. "+
			"The sampled maps' figures are medians, and party is matched to the first plan. "+
			"The states whose figures differ most come first, and each name links to the state's report.", w.counted))}
}

func stateCells(st state, later []string) []cell {
	row := []cell{{st.name, words.Count(st.Seats, "seat") + ", " + words.Percent(st.Share) + " Black"}, {text: none}}
	if len(st.Plans) > 0 {
		row[1].text = fine.optional(st.Plans[0].Expected)
	}
	for _, name := range later {
		c := cell{text: none}
		switch i := slices.IndexFunc(st.Plans, func(p optimize.Plan) bool { return p.Name == name }); {
		case i < 1:
		case haveSameLines(st.Plans[i], st.Plans[i-1]):
			c.text = "same"
		default:
			own := *st.Plans[i].Expected
			c = cell{fine.number(own), fine.signed(fine.leadOver(own, *st.Plans[i-1].Expected))}
		}
		row = append(row, c)
	}
	for _, s := range []*optimize.Sample{st.Sample, st.PartySample} {
		c := cell{text: none}
		if s != nil {
			c = cell{fine.number(s.Median), either(unreliable(s) != "", "not settled", "")}
		}
		row = append(row, c)
	}
	found, ceiling := none, none
	if st.Found != nil {
		found = strings.TrimPrefix(st.foundScore(), "about ")
	}
	if st.limit() != "" && st.Seats > 1 {
		ceiling = fine.bound(&st.proofs[0].value)
	}
	return append(row, cells(found, ceiling)...)
}

func statePage(code string) string { return "states/" + code + ".html" }
