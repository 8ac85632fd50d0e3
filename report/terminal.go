package report

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// WriteModel writes a few lines about a model, for a terminal.
func WriteModel(w io.Writer, m *calibrate.Model) error {
	var b strings.Builder
	var terms []string
	for _, c := range coefficients(m) {
		text := fmt.Sprintf("%s = %v", c.key, c.value)
		if c.se != nil {
			text = fmt.Sprintf("%s = %.6f (se %.6f)", c.key, c.value, *c.se)
		}
		terms = append(terms, words.Printable(text))
	}
	fmt.Fprintf(&b, "Curve: %s, %s", m.Link, describeMethod(m))
	if m.Example {
		b.WriteString(" (" + m.Bundled.Words() + ")")
	}
	if m.Clusters > 0 {
		b.WriteString("; standard errors clustered by district")
	}
	fmt.Fprintf(&b, "\n  %s\n", strings.Join(terms, ", "))
	if len(m.Candidates) > 0 {
		b.WriteString("  It was chosen from these, as the one that best predicts each state from the others.\n")
		b.WriteString(aligned(candidatesGrid(m), "  "))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// WriteDiagnostics writes how well a fitted model describes its data, and
// nothing for a given one.
func WriteDiagnostics(w io.Writer, m *calibrate.Model) error {
	if m.Diagnostics == nil {
		return nil
	}
	var b strings.Builder
	for _, g := range append([]grid{diagnosticsGrid(m)}, talliesGrids(m.Diagnostics)...) {
		b.WriteString("\n" + aligned(g, ""))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// WriteTable writes a row for each state and plan, then what is known of real
// maps, and what each ceiling covers.
func WriteTable(w io.Writer, s *optimize.Solution) error {
	states := statesOf(s, &district.Data{}, labelsOf(s))
	var out strings.Builder
	out.WriteString(aligned(summaryGrid(states, totalsOf(s, labelsOf(s)), len(s.Held) > 0), "") + "\n")
	for _, st := range states {
		if st.Graph != nil || st.Sample != nil || st.Found != nil {
			out.WriteString(plansGrid(st))
		}
	}
	for _, line := range tableNotes(s, states) {
		out.WriteString(words.Printable(line) + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// aligned sets out a grid's columns for a terminal.
func aligned(g grid, indent string) string {
	var rows, columns, out strings.Builder
	for _, row := range append([][]cell{cells(g.header...)}, g.rows...) {
		texts := lists.Map(row, func(c cell) string { return words.Printable(c.inline()) })
		rows.WriteString(strings.Join(texts, "\t") + "\n")
	}
	_ = words.Align(&columns, rows.String()) // a Builder cannot fail
	for line := range strings.Lines(columns.String()) {
		out.WriteString(indent + strings.TrimRight(line, " \n") + "\n")
	}
	return out.String()
}

// summaryRow is one line of the terminal's first table.
type summaryRow struct {
	state, plan, seats, share, expected, ceiling, unitCeiling, deviation, shares string
}

func summaryGrid(states []state, sums totals, conditional bool) grid {
	header := summaryRow{
		"state", "plan", "seats", "share", "expected", words.Knapsack(conditional, false), "unit ceiling",
		"deviation", "ceiling's shares",
	}
	if conditional {
		header.shares = "its shares"
	}
	hasUnits := anyState(states, func(st state) bool { return st.UnitBound != nil })
	hasPopulation := anyState(states, func(st state) bool {
		return len(st.Plans) > 0 && st.Plans[0].Deviation != nil
	})
	columns := func(r summaryRow) []string {
		ceilings := []string{r.ceiling}
		if hasUnits && conditional {
			ceilings = []string{r.unitCeiling, r.ceiling}
		} else if hasUnits {
			ceilings = []string{r.ceiling, r.unitCeiling}
		}
		texts := []string{r.state, words.Clip(r.plan, nameWidth), r.seats, r.share, r.expected}
		texts = append(texts, ceilings...)
		if hasPopulation {
			texts = append(texts, r.deviation)
		}
		return append(texts, r.shares)
	}
	rows := lists.FlatMap(states, stateRows)
	if len(states) > 1 {
		rows = append(rows, totalRows("total", "", sums.all)...)
	}
	if sums.partial {
		note := "the " + words.Count(sums.feasible.States, "state") + " with a ceiling"
		rows = append(rows, totalRows("feasible", note, sums.feasible)...)
	}
	g := grid{header: columns(header)}
	for _, r := range rows {
		g.rows = append(g.rows, cells(columns(r)...))
	}
	return g
}

func stateRows(st state) []summaryRow {
	plans, shares := st.Plans, levelsPhrase(st.Levels)
	if len(plans) == 0 {
		plans = []optimize.Plan{{Name: none}}
	}
	if st.Ceiling == nil {
		shares = "infeasible: " + st.Reason
	}
	var rows []summaryRow
	for i, p := range plans {
		rows = append(rows, summaryRow{
			state: st.tag(), plan: p.Name, seats: strconv.Itoa(st.Seats), share: words.Percent(st.Share),
			expected: fine.phrase(p.Expected, p.Interval), ceiling: fine.phrase(st.Ceiling, st.CeilingInterval),
			unitCeiling: fine.bound(st.UnitCeiling), deviation: orNone(p.Deviation, words.FinePercent),
			shares: shares,
		})
		rows = append(rows, regionalRows(st.Alternatives, i)...)
	}
	return rows
}

func totalRows(label, note string, t optimize.Total) []summaryRow {
	plans := t.Plans
	if len(plans) == 0 {
		plans = []optimize.PlanTotal{{Name: "first of each", Score: t.Score}}
	}
	var rows []summaryRow
	for _, p := range plans {
		rows = append(rows, summaryRow{
			state: label, plan: p.Name, seats: strconv.Itoa(t.Seats), shares: note,
			expected: fine.phrase(p.Expected, p.Interval), ceiling: fine.phrase(t.Ceiling, t.CeilingInterval),
		})
		// A total's alternatives are for each state's first plan.
		if p.Expected == nil || t.Expected != nil && *p.Expected == *t.Expected {
			rows = append(rows, regionalRows(t.Alternatives, 0)...)
		}
	}
	return rows
}

// regionalRows go under a plan's row, so that the released columns keep their places.
func regionalRows(alternatives []optimize.Alternative, plan int) []summaryRow {
	var rows []summaryRow
	for _, a := range alternatives {
		r := summaryRow{plan: "  regional curve", expected: none}
		if plan < len(a.Expected) {
			r.expected = regionalCell(fine, &a, plan).inline()
		}
		r.ceiling = fine.phrase(a.Ceiling, a.CeilingInterval)
		r.shares = "has the " + betterOrWorse(&a) + " record in " + a.Record.Region
		rows = append(rows, r)
	}
	return rows
}

// plansGrid compares a state's real plans, under the ceiling that is tightest.
func plansGrid(st state) string {
	g := grid{header: []string{
		st.tag() + " on the ground", "expected", "percentile", "majority-Black", "Dem.-leaning",
		"contiguous", "county splits", "cut edges", "Polsby-Popper", "Reock",
	}}
	if st.regional != nil {
		g.header[1] = "by main curve"
	}
	for _, c := range comparedColumns(st) {
		row := cells(words.Clip(c.name, nameWidth), c.expected.text, c.percentile.text, c.majority.text,
			c.democratic.text, c.contiguous.text, c.countySplits.text, c.cutEdges.text,
			c.polsbyPopper.text, c.reock.text)
		for i := range row {
			row[i].text = cmp.Or(row[i].text, none)
		}
		g.rows = append(g.rows, row)
	}
	if g.rows == nil {
		return ""
	}
	return aligned(g.withoutEmptyColumns(), "") + "\n"
}
