package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
	"github.com/seatbound/seatbound/report/internal/figure"
)

// plansPerTable is as many columns as a phone has room for.
const plansPerTable = 4

// compared is one column of the comparison. What does not apply stays empty.
type compared struct {
	name                                        string
	expected, percentile, partyPercentile       cell
	regional, regionalPercentile                cell
	majority, democratic, deviation, contiguous cell
	cutEdges, countySplits, polsbyPopper, reock cell
	paired, core, broken, likely, won           cell
}

// measure is one column's value in one row of the comparison.
type measure struct {
	name  cell
	main  bool // the main part's table has it too
	value cell
}

func measures(w wording, st state, c compared) []measure {
	districts := st.district.many
	likely := cell{capitalised(districts) + " likely to elect one", "a chance above 50%"}
	if w.opportunity {
		likely = cell{text: capitalised(districts) + " that score above 50%"}
	}
	splits := cell{text: capitalised(st.county.one) + " splits"}
	roundness := cell{"Roundness", "mean Polsby-Popper score; a circle has 1"}
	return []measure{
		{cell{text: "Expected " + w.counted + "s"}, true, c.expected},
		{cell{"Seats won", "the middle 95%"}, false, c.won},
		{cell{text: "By the regional curve"}, false, c.regional},
		{cell{text: "Percentile among " + st.sampled()}, false, c.percentile},
		{cell{text: "Percentile among maps matched to its parties"}, false, c.partyPercentile},
		{cell{text: "Percentile by the regional curve"}, false, c.regionalPercentile},
		{likely, true, c.likely},
		{cell{text: "Majority-Black " + districts}, true, c.majority},
		{cell{text: "Democratic-leaning " + districts}, true, c.democratic},
		{cell{text: "Largest population deviation"}, false, c.deviation},
		{cell{text: "Contiguous"}, false, c.contiguous},
		{splits, st.hasCounties(), c.countySplits},
		{cell{"Cut edges", "fewer is more compact"}, true, c.cutEdges},
		{roundness, true, c.polsbyPopper},
		{cell{"Reock", "mean; 1 is a circle"}, false, c.reock},
		{cell{text: "Incumbents paired"}, false, c.paired},
		{cell{"Core kept", "of the first plan's districts, at least"}, false, c.core},
		{cell{text: "Rules missed"}, false, c.broken},
	}
}

func comparePlan(name string, plan optimize.Plan, st state) compared {
	c := compared{name: name, expected: st.digits.cell(plan.Expected, plan.Interval)}
	c.percentile = digits(1).cell(plan.SamplePercentile, plan.SamplePercentileInterval)
	if st.partySampleOf(plan) != nil {
		c.partyPercentile = digits(1).cell(plan.PartySamplePercentile, plan.PartySamplePercentileInterval)
	}
	c.won.text = seatsWon(plan)
	c.paired.text = orNone(plan.IncumbentsPaired, words.Number)
	if plan.Core != nil && len(rules.List(st.Rules).Only(rules.Core)) > 0 {
		c.core.text = digits(1).number(math.Floor(*plan.Core*1000+1e-6)/10) + "%"
	}
	if st.Sample != nil || st.Found != nil {
		c.broken.text = missedRules(plan)
	}
	c.majority.text = words.Number(plan.MajorityBlack)
	c.likely.text = words.Number(countLikely(plan))
	c.democratic.text = orNone(plan.DemocraticLeaning, words.Number)
	c.deviation.text = orNone(plan.Deviation, words.FinePercent)
	c.cutEdges.text = orNone(plan.CutEdges, words.Number)
	c.countySplits.text = orNone(plan.CountySplits, words.Number)
	c.polsbyPopper.text = digits(3).optional(plan.PolsbyPopper)
	c.reock.text = digits(3).optional(plan.Reock)
	switch {
	case plan.Contiguous == nil:
	case *plan.Contiguous:
		c.contiguous.text = "yes"
	default:
		c.contiguous = cell{"no", words.Count(len(plan.Strays), "stray piece")}
	}
	return c
}

// missedRules is "" if the plan is not known to miss any, nor to meet them all.
func missedRules(plan optimize.Plan) string {
	var missed []string
	if plan.Contiguous != nil && !*plan.Contiguous {
		missed = append(missed, "contiguity")
	}
	known := plan.AgainstRules != nil
	for _, r := range plan.AgainstRules {
		known = known && r.Met != nil
		if r.Met != nil && !*r.Met {
			missed = append(missed, rules.Title(r.Name))
		}
	}
	if missed == nil && known {
		return "none"
	}
	return strings.Join(slices.Compact(missed), ", ")
}

// countRange gives the median and the middle 95% of a count, from the plans that have each.
func countRange(plans []int) cell {
	all := lists.Sum(plans, func(n int) int { return n })
	if all == 0 {
		return cell{}
	}
	quantile := func(share float64) (k int) {
		for below := plans[0]; float64(below) < share*float64(all); below += plans[k] {
			k++
		}
		return k
	}
	c := cell{text: words.Number(quantile(0.5))}
	if low, high := quantile(0.025), quantile(0.975); low != high {
		c.note = fmt.Sprint(low, " to ", high)
	}
	return c
}

func compareSample(st state, name string, s *optimize.Sample) compared {
	spread := func(s optimize.Spread) cell { return digits(0).cell(&s.Median, &s.Middle) }
	c := compared{name: name, expected: st.digits.cell(&s.Median, &s.Middle)}
	c.deviation.text = "within " + words.FinePercentUp(s.Tolerance)
	c.contiguous.text = "yes"
	c.cutEdges = spread(s.CutEdgesSpread)
	if s.CountySplitsSpread != nil {
		c.countySplits = spread(*s.CountySplitsSpread)
	}
	if p := s.PolsbyPopper; p != nil {
		c.polsbyPopper = digits(3).cell(&p.Median, &p.Middle)
	}
	c.majority, c.democratic = countRange(s.MajorityBlack), countRange(s.DemocraticLeaning)
	c.likely = countRange(s.Likely)
	return c
}

func comparedColumns(st state) []compared {
	var columns []compared
	d, a := st.digits, st.regional
	for i, plan := range st.Plans {
		c := comparePlan(shownName(plan.Name), plan, st)
		if a != nil {
			c.regional = regionalCell(d, a, i)
		}
		if a != nil && a.Sample != nil && plan.SamplePercentile != nil {
			c.regionalPercentile.text = digits(1).number(a.Sample.Percentile[i])
		}
		columns = append(columns, c)
	}
	if f := st.Found; f != nil {
		c := comparePlan(figure.FoundLabel, f.Plan, st)
		c.expected.text = st.foundScore()
		if a != nil && a.Found != nil {
			c.regional.text = fine.reached(*a.Found)
		}
		columns = append(columns, c)
	}
	if st.Sample != nil {
		c := compareSample(st, figure.SampleLabel(st.Sample), st.Sample)
		if a != nil && a.Sample != nil {
			c.regional = fine.cell(&a.Sample.Median, &a.Sample.Middle)
		}
		columns = append(columns, c)
	}
	for _, m := range st.partySamples() {
		columns = append(columns, compareSample(st, matchedLabel(st, m), m.Sample))
	}
	return columns
}

// comparisonSection sets the plans side by side, and then lists each one's districts.
func comparisonSection(w wording, st state) []block {
	var blocks []block
	for columns := range slices.Chunk(comparedColumns(st), plansPerTable) {
		blocks = append(blocks, comparisonGrid(w, st, columns, false))
	}
	if blocks == nil {
		return nil
	}
	if notes := measureNotes(w, st); notes != nil {
		blocks = append(blocks, notes)
	}
	differences := slices.Clone(st.Differences)
	if f := st.Found; f != nil {
		for i, d := range f.Differences[:min(len(f.Differences), len(st.Plans))] {
			d.Plan, d.Minus = figure.FoundLabel, st.Plans[i].Name
			differences = append(differences, d)
		}
	}
	if len(differences) > 0 {
		blocks = append(blocks, differencesGrid(differences, st.hasScale()))
	}
	for _, plan := range st.Plans {
		blocks = append(blocks, districtsFold(st, planName(plan.Name), plan))
	}
	if st.Found != nil {
		blocks = append(blocks, districtsFold(st, foundName, st.Found.Plan))
	}
	return blocks
}

// comparisonGrid leaves out the rows that no column fills.
func comparisonGrid(w wording, st state, columns []compared, onlyMain bool) grid {
	g := grid{header: []string{""}, stacked: len(columns) > 2, even: true}
	rows := lists.Map(measures(w, st, compared{}), func(m measure) []cell { return []cell{m.name} })
	for _, c := range columns {
		g.header = append(g.header, c.name)
		for i, m := range measures(w, st, c) {
			if m.main || !onlyMain {
				rows[i] = append(rows[i], cell{cmp.Or(m.value.text, none), m.value.note})
			}
		}
	}
	g.rows = lists.Filter(rows, func(row []cell) bool { return slices.ContainsFunc(row[1:], cell.filled) })
	return g
}

func differencesGrid(differences []optimize.Difference, onScale bool) grid {
	g := grid{header: []string{"Plan", "Compared with", "Difference"}, prose: true}
	for _, d := range differences {
		g.rows = append(g.rows, []cell{{text: d.Plan}, {text: d.Minus}, differenceCell(d, onScale)})
	}
	return g
}

// listedDistricts is the most that a table shows; the data files have them all.
const listedDistricts = 500

// districtsFold lists a plan's districts. A column that no district fills is left out.
func districtsFold(st state, name string, plan optimize.Plan) fold {
	elections := lists.Count(st.Elections, func(e district.Election) bool { return e.Reason == "" })
	g := grid{header: []string{
		"District", "Black share", "Chance", "Population", "Democratic share", "Chance that a Democrat wins",
		"Elections that its Democrat carried", "Polsby-Popper", "Best share, restricted",
	}}
	order, summary := lists.Sequence(len(plan.Districts)), "The districts of "+name
	if st.Chamber {
		order, summary = byDoubt(plan), summary+", those most in doubt first"
	}
	for _, i := range order[:min(len(order), listedDistricts)] {
		d := plan.Districts[i]
		label, population, shape := cell{text: d.District}, cell{text: none}, cell{text: none}
		if d.Pieces > 1 {
			label.note = words.Count(d.Pieces, "piece")
		}
		if d.Population != nil {
			population = cell{words.Number(*d.Population), orNone(d.Deviation, words.FinePercent)}
		}
		if d.PolsbyPopper != nil {
			shape = cell{fine.optional(d.PolsbyPopper), "Reock " + fine.optional(d.Reock)}
		}
		var restricted *float64
		if r := plan.Restricted; r != nil && r.Value != nil {
			restricted = &r.Shares[i]
		}
		g.rows = append(g.rows, []cell{
			label, {text: blackShare(d.Share)}, {text: chance(d.Chance)}, population,
			{text: orNone(d.DemocraticShare, words.Percent)}, {text: orNone(d.DemocraticChance, chance)},
			{text: orNone(d.DemocraticWins, func(n int) string { return fmt.Sprint(n, " of ", elections) })},
			shape, {text: orNone(restricted, words.Percent)},
		})
	}
	if len(plan.Districts) > listedDistricts {
		summary += fmt.Sprintf(" (the first %d)", listedDistricts)
	}
	return fold{summary, []block{g.withoutEmptyColumns()}}
}

// overview is the main part's one table, where there are no scenarios: a column for each plan and sample.
func overview(w wording, st state) []block {
	columns := comparedColumns(st)
	if columns == nil {
		return nil
	}
	// Plans' intervals are left to the text and the appendix, so that a range means one thing here.
	for i := range columns {
		if i < len(st.Plans) || i == len(st.Plans) && st.Found != nil {
			columns[i].expected.note = ""
		}
	}
	columns = slices.Delete(columns, len(st.leadingPlans()), len(st.Plans))
	blocks := []block{comparisonGrid(w, st, columns, true)}
	if text := overviewKey(w, st, columns); text != "" {
		blocks = append(blocks, key(text))
	}
	return blocks
}

func overviewKey(w wording, st state, columns []compared) string {
	var texts []string
	differ := func(c compared) bool { return c.likely.filled() && c.likely.text != c.majority.text }
	if slices.ContainsFunc(columns, differ) {
		texts = append(texts, "A "+st.district.one+"'s "+w.chance+" can pass 50% without a Black majority.")
	}
	hasCutEdges := slices.ContainsFunc(columns, func(c compared) bool { return c.cutEdges.filled() })
	if st.Sample != nil {
		texts = append(texts, "For a set of maps, the figure is the middle one, and the range holds 95% of them.")
	}
	if hasCutEdges && !st.limitsCutEdges() {
		texts = append(texts, cutEdgesMeaning(st))
	}
	if len(st.Plans) > 0 && st.Plans[0].CutEdges == nil && hasCutEdges {
		texts = append(texts, "A dash means that a plan's lines were not given.")
	}
	return sentences(texts...)
}
