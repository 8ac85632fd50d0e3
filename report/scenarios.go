package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// This file says whether a finding holds under other assumptions.

const (
	// A rank counts as changed if it moves by farApart, from or to more than outer points off the middle.
	outer = 40
	// leastReversal is the least difference between two plans, in seats, whose reversal is told.
	leastReversal = 0.05
)

// outcome is a plan's score, and its leads and ranks among the race-blind maps and then among its own.
type outcome struct {
	expected     *float64
	leads, ranks [2]*float64
}

func (st state) newOutcome(expected *float64, medians, ranks [2]*float64) outcome {
	o := outcome{expected: expected, ranks: ranks}
	for k, median := range medians {
		if ranks[k] != nil && median != nil && st.hasLeads() {
			o.leads[k] = new(st.digits.leadOver(*expected, *median))
		}
	}
	return o
}

// reported is the outcome of a plan under the report's own assumptions.
func (st state) reported(plan optimize.Plan) outcome {
	var medians, ranks [2]*float64
	if st.Sample != nil {
		medians[0], ranks[0] = &st.Sample.Median, plan.SamplePercentile
	}
	if alike := st.partySampleOf(plan); alike != nil {
		medians[1], ranks[1] = &alike.Median, plan.PartySamplePercentile
	}
	return st.newOutcome(plan.Expected, medians, ranks)
}

// under is the outcome of the plan at a place in a scenario.
func (st state) under(s optimize.Scenario, plan int) outcome {
	p := s.Plans[plan]
	medians := [2]*float64{s.SampleMedian, p.PartySampleMedian}
	ranks := [2]*float64{p.SamplePercentile, p.PartySamplePercentile}
	if s.Kind == optimize.SameSplit {
		ranks[1] = nil // those maps are not changed
	}
	return st.newOutcome(p.Expected, medians, ranks)
}

// rangeRow gives the least and the greatest of each figure of some outcomes.
func rangeRow(st state, name cell, outcomes []outcome) []cell {
	span := func(write func(float64) string, between string, of func(outcome) *float64) string {
		known := lists.Filter(outcomes, func(o outcome) bool { return of(o) != nil })
		return extent(lists.Map(known, func(o outcome) float64 { return *of(o) }), write, between)
	}
	row := []cell{name, {text: span(st.digits.number, " to ", func(o outcome) *float64 { return o.expected })}}
	for k := range 2 {
		c := cell{text: span(st.digits.signed, " to ", func(o outcome) *float64 { return o.leads[k] })}
		if ranks := span(wholeRank, "–", func(o outcome) *float64 { return o.ranks[k] }); ranks != "" {
			c.note = "rank " + ranks
		}
		row = append(row, c)
	}
	for i := range row {
		row[i].text = cmp.Or(row[i].text, none)
	}
	return row
}

// wholeRank rounds a percentile toward the middle.
func wholeRank(percentile float64) string { return digits(0).number(50 + math.Trunc(percentile-50)) }

func outcomesHeader(st state, title string) []string {
	alike := "matched maps"
	kinds := lists.Map(st.partySamples(), func(m matched) string { return matchedWords(m.Sample) })
	if len(slices.Compact(kinds)) == 1 {
		alike = "those " + kinds[0]
	}
	return []string{title, "Expected", "Lead over " + st.sampled(), "Lead over " + alike}
}

// holdsSection is the main part's one table. It is empty without scenarios.
func holdsSection(w wording, st state) []block {
	if len(st.Scenarios) == 0 || len(st.Plans) == 0 {
		return nil
	}
	g := grid{header: outcomesHeader(st, "Does it hold?"), stacked: true}
	for i, plan := range st.leadingPlans() {
		own := st.reported(plan)
		outcomes := []outcome{own}
		for k, interval := range []*optimize.Interval{plan.SamplePercentileInterval, plan.PartySamplePercentileInterval} {
			for end := 0; end < 2 && interval != nil && own.ranks[k] != nil; end++ {
				outcomes = append(outcomes, outcome{})
				outcomes[len(outcomes)-1].ranks[k] = &interval[end]
			}
		}
		g.strong = append(g.strong, len(g.rows))
		g.rows = append(g.rows, rangeRow(st, cell{text: shownName(plan.Name)}, outcomes))
		scored := lists.Filter(st.Scenarios, func(s optimize.Scenario) bool { return s.Plans[i].Expected != nil })
		for _, alike := range lists.Group(scored, func(s optimize.Scenario) string { return s.Kind }) {
			outcomes := lists.Map(alike, func(s optimize.Scenario) outcome { return st.under(s, i) })
			g.rows = append(g.rows, rangeRow(st, cell{text: kindName(alike[0].Kind, len(alike))}, outcomes))
		}
	}
	blocks := []block{g.withoutEmptyColumns()}
	if st.Sample != nil {
		meaning := "A lead is in seats. A rank is the percent of maps that score lower."
		if w.intervals {
			meaning += " A plan's own row has its 95% interval."
		}
		blocks = append(blocks, key(sentences(meaning, levelSentence(st))))
	}
	if text := reversals(st); text != "" {
		blocks = append(blocks, paragraph(text))
	}
	return blocks
}

// levelSentence says what the other elections do not test.
func levelSentence(st state) string {
	used := lists.Filter(st.Elections, func(e district.Election) bool { return e.Reason == "" && e.DemocraticShare != nil })
	shares := lists.Map(used, func(e district.Election) float64 { return *e.DemocraticShare })
	if used == nil || !slices.ContainsFunc(st.Scenarios, func(s optimize.Scenario) bool { return s.Kind == optimize.OtherElection }) {
		return ""
	}
	return fmt.Sprintf("Levelling gives each election the same turnout and statewide margin. As cast, Democrats had "+
		"%.0f%% to %.0f%%, and so large a swing may reverse a finding%s.",
		100*slices.Min(shares), 100*slices.Max(shares), either(len(st.Plans) > 1, " or the plans' order", ""))
}

// kindName names the scenarios of one kind together.
func kindName(kind string, count int) string {
	switch kind {
	case optimize.OtherElection:
		return words.Count(count, "other election") + ", levelled"
	case optimize.Swing:
		return "A swing of 3 points"
	case optimize.SameSplit:
		return "Maps with its party split"
	default:
		return words.Count(count, "other "+kind)
	}
}

func scenarioName(s optimize.Scenario) string {
	switch s.Kind {
	case optimize.Swing:
		return "a swing of 3 points to the " + either(strings.HasPrefix(s.Name, "+"), "Democrats", "Republicans")
	case optimize.SameSplit:
		return "just the maps with " + s.Name
	case optimize.OtherElection:
		return "the votes for " + s.Name
	}
	return cmp.Or(map[string]string{
		calibrate.OneStage: "the share-only curve", district.Margin: "the curve with the party margin",
		usa.DeepSouth: "the curve with a Deep South term", usa.South: "the curve with a South term",
		district.Hispanic:      "the curve with the Hispanic share",
		string(district.House): "the U.S. House's curve", string(district.Chambers): "the state legislatures' curve",
	}[s.Name], "the "+s.Name+" curve")
}

// scenarioRecord is "" for a scenario that is no curve.
func scenarioRecord(s optimize.Scenario) string {
	switch r := s.Record; {
	case s.Kind != optimize.OtherCurve:
		return ""
	case r == nil:
		return "no record here"
	default:
		return fmt.Sprintf("%sexpects %s where %d won", either(r.Misfit, "a misfit: it ", "it "),
			digits(1).number(r.Expected), r.Won)
	}
}

// change is one way in which a scenario can upset what is said of the plan at some place.
type change struct {
	words string // with a place for the plans
	holds func(st state, s optimize.Scenario, plan int) bool
}

var changes = []change{
	{"The finding on %s is reversed", func(st state, s optimize.Scenario, plan int) bool {
		return st.rankMoves(s, plan, true)
	}},
	{"The rank of %s moves far", func(st state, s optimize.Scenario, plan int) bool {
		return st.rankMoves(s, plan, false) && !st.rankMoves(s, plan, true)
	}},
	{"The first plan changes places with %s", func(st state, s optimize.Scenario, plan int) bool {
		first, own, lead := s.Plans[0].Expected, s.Plans[plan].Expected, *st.Plans[plan].Expected-*st.Plans[0].Expected
		return first != nil && own != nil && (*own-*first)*lead < 0 && math.Abs(*own-*first-lead) >= leastReversal
	}},
}

// rankMoves reports whether either of a plan's ranks moves far, and whether or not that is across the middle.
func (st state) rankMoves(s optimize.Scenario, plan int, across bool) bool {
	before, after := st.reported(st.Plans[plan]), st.under(s, plan)
	for k, was := range before.ranks {
		now, lead := after.ranks[k], after.leads[k]
		if lead != nil && before.leads[k] != nil && *before.leads[k] == 0 && math.Abs(*lead) < leastReversal {
			continue // the finding is "about the same", and it stays so
		}
		if was != nil && now != nil && hasMovedFar(*was, *now) && ((*was > 50) != (*now > 50)) == across {
			return true
		}
	}
	return false
}

// reversals names each scenario that upsets a finding. A curve comes with its record, the first time.
func reversals(st state) string {
	var texts, named []string
	name := func(s optimize.Scenario) string {
		if slices.Contains(named, s.Name) {
			return scenarioName(s)
		}
		named = append(named, s.Name)
		return scenarioName(s) + inBrackets(scenarioRecord(s))
	}
	for _, c := range changes {
		upsetting := func(plan int) []int {
			return lists.Places(len(st.Scenarios), func(k int) bool { return c.holds(st, st.Scenarios[k], plan) })
		}
		upset := lists.Places(len(st.leadingPlans()), func(plan int) bool { return upsetting(plan) != nil })
		for _, plans := range lists.Group(upset, func(plan int) string { return fmt.Sprint(upsetting(plan)) }) {
			whose := words.List(lists.Map(lists.Pick(st.Plans, plans), st.again), plansInProse)
			under := listAll(lists.Map(lists.Pick(st.Scenarios, upsetting(plans[0])), name))
			texts = append(texts, fmt.Sprintf(c.words, whose)+" under "+under+".")
		}
	}
	if texts == nil && len(st.Plans) > 0 && st.Plans[0].SamplePercentile != nil {
		texts = append(texts, "No other curve, election or swing that was tried reverses the finding.")
	}
	if doubted := lists.Map(lists.Filter(st.leadingPlans(), hasDoubtfulRank), st.again); len(doubted) > 0 {
		texts = append(texts, "Doubt in the curve itself can move the rank of "+words.List(doubted, plansInProse)+" far.")
	}
	return sentences(texts...)
}

func hasDoubtfulRank(plan optimize.Plan) bool {
	isWide := func(rank *float64, i *optimize.Interval) bool {
		return i != nil && (hasMovedFar(*rank, i[0]) || hasMovedFar(*rank, i[1]))
	}
	return isWide(plan.SamplePercentile, plan.SamplePercentileInterval) ||
		isWide(plan.PartySamplePercentile, plan.PartySamplePercentileInterval)
}

func hasMovedFar(from, to float64) bool {
	return math.Abs(to-from) >= farApart && max(math.Abs(from-50), math.Abs(to-50)) >= outer
}

// scenariosSection has every scenario in full, for the appendix.
func scenariosSection(st state) (blocks []block) {
	for i, plan := range st.leadingPlans() {
		g := grid{header: outcomesHeader(st, shownName(plan.Name)), stacked: true}
		for _, s := range st.Scenarios {
			if s.Plans[i].Expected != nil {
				name := cell{capitalised(scenarioName(s)), scenarioRecord(s)}
				g.rows = append(g.rows, rangeRow(st, name, []outcome{st.under(s, i)}))
			}
		}
		if g.rows != nil {
			blocks = append(blocks, g.withoutEmptyColumns())
		}
	}
	if blocks == nil {
		return nil
	}
	return append(blocks, key("The maps are not drawn again: up to 2,000 of each sample are scored again. "+
		"A curve's record is the Black winners that it expects in the state's region. "+
		"Another election is first brought to the turnout and the margin of the one that the report uses."))
}
