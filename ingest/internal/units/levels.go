package units

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/internal/words"
)

const twice = "so people would be counted twice"

// checkLevels refuses rows that count the same people at several levels, as
// counties and their tracts do. A column may show that, or the GEOIDs.
func (r *reader) checkLevels(states []*State) error {
	if r.file.Peek(heading.Level) != nil {
		kept := make([]bool, r.file.Rows)
		for _, s := range states {
			for _, row := range s.Rows {
				kept[row] = true
			}
		}
		if err := r.file.CheckLevel(func(row int) bool { return kept[row] }); err != nil {
			return err
		}
	}
	if c := r.levelColumn(states); c != nil {
		return r.file.Divided(c, "summary levels that add up to the same, "+twice, "")
	}
	if r.keys.Census && !r.keys.AllBlocks() {
		return r.checkGeoids(states)
	}
	return nil
}

// levelColumn returns a column, not otherwise understood, whose values sort the
// rows into two groups with the same sum. It returns nil if there is none.
func (r *reader) levelColumn(states []*State) *frame.Column {
	const mostLevels = 12
	f := r.file
	known := slices.Concat(r.keys.Parts, r.people.Columns(), f.Notes(),
		[]*frame.Column{r.keys.StateColumn, r.county, f.Peek(heading.District)})
	for _, c := range f.Others(known) {
		if heading.CensusCellOf(c.Heading).Table != 0 || !c.HasAtMost(mostLevels) {
			continue
		}
		groups := map[frame.Code]*rule.Sum{}
		for _, s := range states {
			for i, row := range s.Rows {
				code := c.Code(int(row))
				groups[code] = cmp.Or(groups[code], &rule.Sum{})
				groups[code].Add(s.Counts(i))
			}
		}
		for _, a := range groups {
			for _, b := range groups {
				if rule.AreLevels(*a, *b, r.people.Slack(0)) {
					return c
				}
			}
		}
	}
	return nil
}

// checkGeoids refuses GEOIDs of several summary levels, or one that contains another.
func (r *reader) checkGeoids(states []*State) error {
	f, k := r.file, r.keys
	levels, widths := map[string]int{}, map[int]int{} // the first row of each
	hasParts := false
	for _, s := range states {
		var last unitid.Geoid
		for _, row := range s.Rows {
			g := k.Geoid(int(row))
			if g.IsLettered() {
				g.Width, hasParts = unitid.PrecinctWidth, true
			}
			if g.Width == last.Width && g.Level == last.Level || !g.Numeric && g.State == 0 {
				continue
			}
			last = g
			if _, seen := levels[g.Level]; !seen && g.Level != "" {
				levels[g.Level] = int(row)
			}
			if _, seen := widths[g.Width]; !seen {
				widths[g.Width] = int(row)
			}
		}
	}
	if len(levels) > 1 {
		rows := slices.Sorted(maps.Values(levels))
		f.Fail(rows[1], k.Column, "%s is of another summary level than %s, %s: keep one with %s",
			k.Column.Quote(rows[1]), k.Column.Quote(rows[0]), twice,
			source.Flag("--where", k.Column.Name(), k.Column.Text(rows[0])[:3]+"*"))
		return nil
	}
	if (len(widths) > 1 || hasParts) && !r.failContained(states) && len(widths) > 1 {
		r.sayMixed(widths)
	}
	return nil
}

// failContained records each row whose GEOID begins with another row's, and reports whether any does.
func (r *reader) failContained(states []*State) (found bool) {
	f, k := r.file, r.keys
	containers := []int{unitid.CountyWidth, unitid.PrecinctWidth, unitid.GroupWidth}
	for _, s := range states {
		rowOf := map[string]int{}
		for _, row := range s.Rows {
			if slices.Contains(containers, k.Geoid(int(row)).Width) {
				rowOf[k.Bare(int(row))] = int(row)
			}
		}
		for _, row := range s.Rows {
			g, id := k.Geoid(int(row)), k.Bare(int(row))
			for _, width := range containers {
				outer, contained := rowOf[id[:min(width, len(id))]]
				if contained && width < len(id) && g.State != 0 {
					level := unitid.Level(g.Width)
					if g.IsLettered() {
						level = "part"
					}
					f.Fail(int(row), k.Column, "%s is a %s within the %s on line %d, %s: keep the rows of one level",
						k.Column.Quote(int(row)), level, unitid.Level(width), f.Line(outer), twice)
					found = true
					break
				}
			}
		}
	}
	return found
}

// sayMixed speaks of GEOIDs of several widths, none of which contains another.
func (r *reader) sayMixed(widths map[int]int) {
	f, k := r.file, r.keys
	var kinds []string
	for _, width := range slices.Sorted(maps.Keys(widths)) {
		kinds = append(kinds, cmp.Or(unitid.Level(width), "unknown")+" ("+k.Column.Text(widths[width])+")")
	}
	list := words.List(kinds, len(kinds))
	_, counties := widths[unitid.CountyWidth]
	const placeWidth = 7
	row, places := widths[placeWidth]
	_, subdivisions := widths[unitid.SubdivisionWidth]
	switch {
	case counties && places:
		f.Fail(row, k.Column, "%s is a place among counties, %s: keep the rows of one level",
			k.Column.Quote(row), twice)
	case len(widths) == 2 && subdivisions && k.Width >= unitid.SubdivisionWidth && k.Width <= unitid.PrecinctWidth:
		// Maine and others have precincts in only some of their towns.
		f.Log.Notice("the units are at two levels, %s, and no GEOID contains another", list)
	default:
		f.Log.Warn("its units are at several levels: %s. "+
			"No GEOID contains another, but check that their areas do not overlap.", list)
	}
}

// checkUnnamed looks for rows that repeat a unit, where no identifier would show it.
func (r *reader) checkUnnamed(states []*State) error {
	f := r.file
	if year := f.Peek(heading.Year); year != nil && !year.HasAtMost(1) && !slices.Contains(f.Notes(), year) {
		return f.Divided(year, "years, "+twice,
			"set it aside with "+source.Flag("--column", heading.Note.Name, year.Name()))
	}
	name := f.Called("name")
	if name == nil {
		return nil
	}
	type unit struct {
		name frame.Code
		rule.Counts
	}
	var copies unitid.Examples
	for _, s := range states {
		seen := map[unit]bool{}
		for i, row := range s.Rows {
			u := unit{name.Code(int(row)), s.Counts(i)}
			if seen[u] && !rule.CouldBeChance(u.Counts) {
				copies.Add(func() string {
					return fmt.Sprintf("%s on line %d", name.Quote(int(row)), f.Line(int(row)))
				})
			}
			seen[u] = true
		}
	}
	if copies.Count > 0 {
		f.Log.Warn("some rows repeat an earlier row's name and counts, and are counted again: %s.", copies)
	}
	return nil
}
