package source

import (
	"cmp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

var partOfPlace = heading.Pattern(`.*(town|city|municip|ward|place|name).* geocomp`)

// ExplainRepeats looks for a column that tells apart rows that have the same key,
// given as pairs, and returns an error that names it. It returns nil if none does.
// used are the columns that have a role, the key's first.
func (f *File) ExplainRepeats(pairs [][2]int, used ...*frame.Column) error {
	dividers := lists.Filter(f.Others(used), func(c *frame.Column) bool {
		same := func(pair [2]int) bool { return c.Code(pair[0]) == c.Code(pair[1]) }
		if len(pairs) == 0 || slices.ContainsFunc(pairs, same) {
			return false
		}
		// A column that differs in nearly every row tells any two apart, and explains nothing.
		// But a unit's key may need a finer place.
		isPlace := f.Kind == district.UnitsFile && partOfPlace.MatchString(heading.Squash(c.Name()))
		return c.HasAtMost(f.Rows/2) || heading.Contest.Matches(c.Name()) || isPlace
	})
	if dividers == nil {
		return nil
	}
	// Of several, the one with the fewest values is likely the cause, and the others its effects.
	numeric := func(c *frame.Column) int { return lists.OneIf(Most(c, IsNumber)) }
	best := slices.MinFunc(dividers, func(a, b *frame.Column) int {
		return cmp.Or(len(a.Values())-len(b.Values()), numeric(a)-numeric(b), strings.Compare(a.Name(), b.Name()))
	})
	if f.Kind == district.UnitsFile {
		joined := Flag("--column", heading.Geoid.Name, used[0].Name()+"+"+best.Name())
		return f.Divided(best, "summary levels or sets of units", "if it is part of the identifier, give "+joined)
	}
	return f.dividedIntoPlans(best)
}

// Divided says that a column divides the rows into separate things, and how to
// keep one. otherWay is more advice, or "".
func (f *File) Divided(c *frame.Column, things, otherWay string) error {
	values := lists.Map(c.Values(), func(v frame.Value) string { return c.Quote(v.Row) })
	commonest := slices.MaxFunc(c.Values(), func(a, b frame.Value) int { return a.Rows - b.Rows })
	advice := "keep one with " + Flag("--where", c.Name(), c.Text(commonest.Row))
	if otherWay != "" {
		advice += ", or " + otherWay
	}
	return f.Log.Errorf("the column %q (%s) divides the rows into separate %s: %s",
		c.Name(), words.List(values, ledger.ShownKeys), things, advice)
}

// CheckOnePlan refuses rows of one state and year that a column such as "plan" or
// "chamber" sorts into several plans, although their districts' labels differ.
// chamberOf gives each row's state and year.
func CheckOnePlan[K comparable](f *File, rows []int, chamberOf func(i int) K) error {
	for _, c := range f.Headed(heading.Version.Tiers[0]) {
		if slices.Contains(f.Notes(), c) || !c.HasAtMost(f.Rows/2) {
			continue
		}
		values := map[K]frame.Code{}
		for i, row := range rows {
			if other, seen := values[chamberOf(i)]; seen && other != c.Code(row) {
				return f.dividedIntoPlans(c)
			}
			values[chamberOf(i)] = c.Code(row)
		}
	}
	return nil
}

func (f *File) dividedIntoPlans(c *frame.Column) error {
	if f.Kind == district.DistrictsFile {
		pool := "if those are chambers, pool them with " + Flag("--column", heading.Chamber.Name, c.Name())
		return f.Divided(c, "contests or plans", pool)
	} else if f.Kind != district.PlanFile {
		return f.Divided(c, "contests or plans", "")
	}
	return f.Divided(c, "plans", "score each with "+Flag("--column", heading.Plan.Name, c.Name()))
}

// CheckLevel refuses rows of several of the Census Bureau's summary levels, whose
// people would be counted twice. kept says which rows count.
func (f *File) CheckLevel(kept func(row int) bool) error {
	column := f.Peek(heading.Level)
	if column == nil {
		return nil
	}
	rows := lists.Places(f.Rows, kept)
	if !slices.ContainsFunc(rows, func(row int) bool { return column.Code(row) != column.Code(rows[0]) }) {
		return nil
	}
	return f.Divided(f.Subset(rows).Columns[column.Index], "summary levels, so people would be counted twice", "")
}
