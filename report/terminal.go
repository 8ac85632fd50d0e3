package report

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// WriteModel writes a few lines about a model, for a terminal.
func WriteModel(w io.Writer, m *calibrate.Model) error {
	var b bytes.Buffer
	term := func(name string, value float64, se *float64) string {
		if se == nil {
			return fmt.Sprintf("%s = %v", name, value)
		}
		return fmt.Sprintf("%s = %.6f (se %.6f)", words.Printable(name), value, *se)
	}
	terms := []string{term("beta", m.Beta, m.SEBeta), term("beta0", m.Beta0, m.SEBeta0)}
	for _, c := range m.Covariates {
		terms = append(terms, term(c.Name, c.Coefficient, &c.SE))
	}
	fmt.Fprintf(&b, "Curve: %s, %s", m.Link, describeMethod(m))
	if m.Example {
		b.WriteString(" (the bundled 2022 example)")
	}
	if m.Clusters > 0 {
		b.WriteString("; standard errors clustered by district")
	}
	fmt.Fprintf(&b, "\n  %s\n", strings.Join(terms, ", "))
	_, err := b.WriteTo(w)
	return err
}

// WriteTable writes a row for each state and plan, and what the ceiling assumes.
func WriteTable(w io.Writer, s *optimize.Solution) error {
	const d = digits(2)
	hasUnits := slices.ContainsFunc(s.States, func(st optimize.State) bool { return st.UnitBound != nil })
	hasPopulation := slices.ContainsFunc(s.States, func(st optimize.State) bool { return len(st.Plans) > 0 && st.Plans[0].Deviation != nil })
	var rows strings.Builder
	line := func(state, plan, seats, share, expected, ceiling, unit, spread, levels string) {
		columns := []string{state, words.Clip(words.Printable(plan), 40), seats, share, expected, ceiling}
		if hasUnits {
			columns = append(columns, unit)
		}
		if hasPopulation {
			columns = append(columns, spread)
		}
		rows.WriteString(strings.Join(append(columns, levels), "\t") + "\n")
	}
	line("state", "plan", "seats", "share", "expected", "ceiling", "unit ceiling", "deviation", "ceiling's shares")
	for _, st := range s.States {
		plans, levels := st.Plans, levelsPhrase(st.Levels)
		if len(plans) == 0 {
			plans = []optimize.Plan{{Name: none}}
		}
		if st.Ceiling == nil {
			levels = "infeasible: " + st.Reason
		}
		for _, p := range plans {
			line(st.State, p.Name, strconv.Itoa(st.Seats), words.Percent(st.Share), d.phrase(p.Expected, p.Interval),
				d.phrase(st.Ceiling, st.CeilingInterval), d.bound(st.UnitCeiling), deviation(p.Deviation), levels)
		}
	}
	total := func(label, note string, t optimize.Total) {
		plans := t.Plans
		if len(plans) == 0 {
			plans = []optimize.PlanTotal{{Name: "first of each", Score: t.Score}}
		}
		for _, p := range plans {
			line(label, p.Name, strconv.Itoa(t.Seats), "", d.phrase(p.Expected, p.Interval), d.phrase(t.Ceiling, t.CeilingInterval), "", "", note)
		}
	}
	if len(s.States) > 1 {
		total("total", "", s.Total)
	}
	if t := s.TotalFeasible; t != nil {
		total("feasible", "the "+words.Count(t.States, "state")+" with a ceiling", *t)
	}

	var table, out strings.Builder
	if err := words.Align(&table, rows.String()); err != nil {
		return err
	}
	for text := range strings.Lines(table.String() + "\n") {
		out.WriteString(strings.TrimRight(text, " \n") + "\n")
	}
	for _, note := range tableNotes(s) {
		out.WriteString(words.Printable(note) + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func tableNotes(s *optimize.Solution) []string {
	const d = digits(2)
	var notes []string
	for _, st := range s.States {
		for _, diff := range st.Differences {
			notes = append(notes, fmt.Sprintf("%s: %s minus %s is %s.", st.State, diff.Plan, diff.Minus, d.phrase(&diff.Value, diff.Interval)))
		}
		if st.UnitCeiling != nil {
			notes = append(notes, fmt.Sprintf("%s: the unit ceiling covers %s.", st.State, st.UnitBound.Covers))
		}
		if st.Ensemble != nil {
			notes = append(notes, st.State+": "+ensembleSentence(st))
		}
		for _, plan := range st.Plans {
			if r := plan.Restricted; r != nil && r.Value != nil {
				notes = append(notes, fmt.Sprintf("%s: restricted (%s), the best shares found for %s give %s; upper bound %s.", st.State, r.Rules, plan.Name, digits(3).reached(*r.Value), digits(3).bound(r.UpperBound)))
			}
		}
	}
	first := "Figures are expected numbers of " + counted(s) + "s"
	if s.Draws > 0 {
		first += ", with 95% intervals"
	}
	notes = append(notes, first+".", "The ceiling is a limit, not a map: it ignores geography and assumes equal voting-age populations.", "Bounds on shares: "+describeBounds(s)+".")
	if len(s.Held) > 0 {
		notes = append(notes, "The ceiling holds"+strings.TrimPrefix(heldPhrase(s), ",")+".")
	}
	if s.Example {
		notes = append(notes, "History is the bundled 2022 example.")
	}
	return notes
}

// WriteDiagnostics writes how well a fitted model describes its data, and
// nothing for a given one.
func WriteDiagnostics(w io.Writer, m *calibrate.Model) error {
	if m.Diagnostics == nil {
		return nil
	}
	var b strings.Builder
	for _, g := range append([]grid{diagnosticsGrid(m)}, talliesGrids(m.Diagnostics)...) {
		b.WriteString("\n" + strings.Join(g.header, "\t") + "\n")
		for _, row := range g.rows {
			var texts []string
			for _, c := range row {
				texts = append(texts, c.inline())
			}
			b.WriteString(strings.Join(texts, "\t") + "\n")
		}
	}
	return words.Align(w, b.String())
}
