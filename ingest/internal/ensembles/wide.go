package ensembles

import (
	"cmp"
	"context"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// wide reads a plan a row and a share a column, beside any column that names the plan.
type wide struct {
	*reader
	draw     int // its column, if numbered is set
	numbered bool
	shares   []frame.Numbers
	scale    *people.Scale
}

func (r *reader) newWide(f *source.File, draw *frame.Column) (layout, error) {
	state := f.Peek(heading.State)
	if first := f.Columns; draw == nil && len(first) > 0 && first[0] != state && namesRows(f, first[0]) {
		draw = first[0]
	}
	f.Record(heading.Draw.Name, draw)
	r.Basis = f.Declare(district.Basis{})
	columns, err := findShares(f, append(f.Notes(), draw, state))
	if err != nil {
		return nil, err
	}
	f.Log.Notice("read as a plan a row, with %s", words.Count(len(columns), "district"))
	w := &wide{reader: r, scale: people.NewScale(f, "the table", false)}
	if draw != nil {
		w.draw, w.numbered = draw.Index, source.Most(draw, source.IsNumber)
	}
	w.shares = lists.Map(columns, func(c *frame.Column) frame.Numbers { return frame.Numbers{Column: c} })
	return w, nil
}

func (w *wide) read(_ context.Context, f *source.File) error {
	if err := w.checkStates(f); err != nil {
		return err
	}
	for i, c := range w.shares {
		w.shares[i] = people.NextNumbers(c, f, false)
	}
	if err := w.scale.Check(f, w.shares); err != nil {
		return err
	}
	for row := range f.Rows {
		f.Use(row)
		if w.numbered && !source.IsNumber(f.Columns[w.draw].Cell(row)) {
			for _, c := range w.shares {
				w.addNamed(f, f.Columns[w.draw], row, district.District{Share: w.scale.Read(c, row)})
			}
			continue
		}
		plan := w.newPlan(f, row)
		for _, c := range w.shares {
			w.add(plan, district.District{Share: w.scale.Read(c, row)})
		}
	}
	return nil
}

// otherMeasure matches headings of things, other than Black shares, that are kept by district.
var otherMeasure = regexp.MustCompile(
	`dem|rep|vote|pres|gov|party|partisan|hisp|hvap|latin|white|wvap|asian|native|minority|pop|polsby|reock|compact`)

// findShares returns the districts' columns, in the order of their headings: the
// most columns whose headings differ only in a number or a letter.
func findShares(f *source.File, known []*frame.Column) ([]*frame.Column, error) {
	others := f.Others(known)
	isOtherMeasure := func(c *frame.Column) bool { return otherMeasure.MatchString(stemOf(c)) }
	bySize := lists.Group(lists.Without(others, isOtherMeasure), stemOf)
	slices.SortFunc(bySize, func(a, b []*frame.Column) int { return len(b) - len(a) })
	if len(bySize) == 0 || len(bySize) > 1 && len(bySize[0]) == len(bySize[1]) {
		return nil, f.Log.Errorf("a table with a plan a row needs a column of Black shares for each district, "+
			"headed alike, as d1, d2 or bvap_1, bvap_2, but found %s", source.List(others))
	}
	columns := bySize[0]
	stem := stemOf(columns[0])
	ignored := lists.Filter(others, func(c *frame.Column) bool { return stemOf(c) != stem })
	if ignored != nil {
		f.Log.Notice("not taken for districts: %s", source.List(ignored))
	}
	slices.SortStableFunc(columns, byHeading)

	// Whole numbers may be districts' numbers or, where no heading vouches for them, some count.
	whole := lists.Filter(columns, func(c *frame.Column) bool {
		return source.All(c, isWhole) && source.Numbers(c, 0, false).Spread().Largest != 0
	})
	if f.Request.Shares == "" && (len(whole) == len(columns) || len(whole) > 0 && f.Headerless()) {
		return nil, f.Log.Errorf("found only whole numbers in %s. If they are percents, give --shares percent. "+
			"If they are districts' numbers, %s", source.List(whole), needsUnits)
	}
	return columns, nil
}

// byHeading puts d2 before d10.
func byHeading(a, b *frame.Column) int {
	return cmp.Or(len(a.Heading.Name)-len(b.Heading.Name), strings.Compare(a.Heading.Name, b.Heading.Name))
}

// stemOf returns a heading without its numbers. That of a single letter is "".
func stemOf(c *frame.Column) string {
	name := heading.Squash(c.Heading.Name)
	if len(name) == 1 {
		return ""
	}
	return strings.Join(strings.FieldsFunc(name, unicode.IsDigit), "")
}

func isWhole(cell *table.Cell) bool {
	value, plain := cell.Plain()
	return plain && value == math.Trunc(value)
}

// namesRows reports whether a column holds names or, if it has no heading, whole
// numbers that all differ, as a program's own index does.
func namesRows(f *source.File, c *frame.Column) bool {
	if !source.Most(c, source.IsNumeral) {
		return true
	}
	if c.Heading.Name != "" || f.Rows == 1 && f.Headerless() {
		return false
	}
	return source.All(c, isWhole) && len(c.Values()) == f.Rows
}
