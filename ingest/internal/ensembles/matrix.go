package ensembles

import (
	"cmp"
	"context"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/lists"
)

// findMatrix returns nil unless a file's first batch holds assignments, in one of their layouts.
func (r *reader) findMatrix(ctx context.Context, f *source.File) (*matrix, error) {
	m := &matrix{summer: summer{reader: r, spelt: map[string]string{}}, maps: map[string]*drawnMap{}}
	f = m.headed(f)
	key, keyErr := unitid.Find(f.Silent())
	labels := cmp.Or(f.Called("assignment"), f.Peek(heading.District))
	draw := cmp.Or(f.Peek(heading.Plan), f.Peek(heading.Draw))
	m.key, m.draw = placesOf(key.Parts...), placesOf(draw, f.Called("chain"))
	var err error
	switch {
	case labels != nil && isList(labels.Cell(0)):
		m.readRows, m.columns, err = m.readLists, placesOf(f.Record(heading.District.Name, labels)), m.useOrder(f)
	case labels != nil && key.Column != nil && draw != nil:
		m.readRows, m.columns = m.readLong, placesOf(f.Record(heading.District.Name, labels))
	case labels != nil && key.Column != nil && rule.Repeats(len(key.Column.Values()), f.Rows):
		return nil, f.Lacks("map that each row belongs to", heading.Draw)
	case labels == nil || draw == nil:
		err = m.findGrid(ctx, f, key.Parts)
	}
	if err == nil && m.readRows == nil {
		return nil, nil
	}
	f.Record(heading.Geoid.Name, key.Column)
	if m.draw != nil && err == nil {
		m.numbered = source.Most(f.Record(heading.Draw.Name, f.Columns[m.draw[0]]), source.IsNumber)
	}
	return m, errors.Join(keyErr, err)
}

func placesOf(columns ...*frame.Column) (places []int) {
	for _, c := range columns {
		if c != nil {
			places = append(places, c.Index)
		}
	}
	return places
}

func (m *matrix) countsUnits(n int) bool {
	return slices.ContainsFunc(m.units, func(s *units.State) bool { return s.Count == n })
}

// headed gives a first batch the headings that were not taken for such: R's, which are mostly blank, or numbers.
// Unlike numbers that head columns, districts repeat. Where they happen not to, the units come out one short.
func (m *matrix) headed(f *source.File) *source.File {
	if !f.Headerless() {
		return f
	}
	headings := f.Title
	first := lists.Map(f.Columns, func(c *frame.Column) string { return c.Text(0) })
	differ := len(slices.Compact(slices.Sorted(slices.Values(first)))) == len(first)
	if headings == nil && differ && f.Rows > 1 && (first[0] == "" || !m.countsUnits(f.Rows)) {
		headings, m.hasHeader = first, true
		f = f.With(f.Subset(lists.Sequence(f.Rows)[1:]))
	}
	rows := *f.Frame
	rows.Columns = slices.Clone(f.Columns)
	for i, name := range headings[:min(len(headings), len(rows.Columns))] {
		rows.Columns[i] = new(*rows.Columns[i])
		rows.Columns[i].Heading.Name = name
	}
	return f.With(&rows)
}

// findGrid tells a row for each unit from a row for each map. It sets no layout if the cells are shares.
func (m *matrix) findGrid(ctx context.Context, f *source.File, key []*frame.Column) error {
	// The margin is a first column that differs in every row: of names, or of numbers with no heading.
	var margin *frame.Column
	if c := f.Columns[0]; key == nil && f.Rows > 1 && len(c.Values()) == f.Rows && namesRows(f, c) {
		margin = c
	}
	taken := slices.Concat(m.key, m.draw, placesOf(append(f.Notes(), margin, f.Peek(heading.State), f.Peek(heading.County))...))
	others := lists.Without(f.Columns, func(c *frame.Column) bool { return slices.Contains(taken, c.Index) })
	alike := headedAlike(others)
	if len(alike) == 0 || slices.ContainsFunc(alike, hasFractions) {
		return nil
	}
	if m.draw == nil {
		m.draw = placesOf(margin)
	}
	if named, err := m.findUnitHeadings(ctx, f, others, alike); named || err != nil {
		return err
	}
	fitsUnits := m.countsUnits(len(alike))
	if key == nil && !fitsUnits && f.Request.Shares != "" {
		return nil
	}
	if margin != nil && !fitsUnits && !countsUp(f.Rows, margin.Text) {
		m.key = placesOf(margin)
	}
	if m.key == nil {
		if err := m.useOrder(f); err != nil {
			return err
		}
	}
	if m.key == nil && len(alike) == m.state.Count {
		last := alike[len(alike)-1].Name()
		if n, _ := strconv.Atoi(strings.TrimLeftFunc(last, isNoDigit)); n > len(f.Columns)+1 {
			return f.Log.Errorf("its headings, such as %q, do not count the units, and are not their identifiers", last)
		}
		m.readRows, m.columns = m.readMaps, placesOf(alike...)
		m.unitOf = lists.Times(len(alike), func(unit int) int32 { return int32(unit) })
		return nil
	}
	m.readRows, m.draw = m.readUnits, nil
	if len(alike) == 1 { // each map has a name of its own
		alike = others
	}
	simulated := placesOf(alike...)
	slices.Sort(simulated)
	for _, c := range others {
		_, isSimulated := slices.BinarySearch(simulated, c.Index)
		m.columns, m.headings = append(m.columns, c.Index), append(m.headings, columnMap{c.Name(), !isSimulated})
	}
	return nil
}

// prefixed matches a heading that a program made of an identifier: by nesting it in JSON, or as R does with numbers.
var prefixed = regexp.MustCompile(`^(?:(?:assignment|plan)\.(.*)|X(\d.*))$`)

// identifierIn returns a heading without such a prefix. R also calls so many columns X1, X2 and so on.
func identifierIn(c *frame.Column, columns int) string {
	m := prefixed.FindStringSubmatch(c.Heading.Name)
	if m == nil {
		return c.Heading.Name
	}
	if n, err := strconv.Atoi(m[2]); err == nil && n <= columns {
		return c.Heading.Name
	}
	return m[1] + m[2]
}

// findUnitHeadings sets the layout, and reports true, if the columns are headed by the units' identifiers.
func (m *matrix) findUnitHeadings(ctx context.Context, f *source.File, others, alike []*frame.Column) (bool, error) {
	idOf := func(c *frame.Column) string { return identifierIn(c, len(f.Columns)) }
	unitOf, state, err := match(ctx, f.Silent(), m.units, lists.Map(others, idOf))
	named := lists.Places(len(others), func(i int) bool { return unitOf[i] >= 0 })
	if err != nil || state == nil || m.key != nil || 2*len(named) <= max(state.Count, len(others)) {
		return false, err
	}
	// Numbers that only count the columns may be some of the units' by chance.
	isCounted := countsUp(len(alike), func(i int) string { return idOf(alike[i]) })
	if isCounted && (len(named) != state.Count || len(alike) != state.Count) {
		return false, nil
	}
	m.use(state)
	m.readRows, m.mayBeSquare = m.readMaps, isCounted
	m.columns, m.unitOf = placesOf(lists.Pick(others, named)...), lists.Pick(unitOf, named)
	if unnamed := lists.Places(len(others), func(i int) bool { return unitOf[i] < 0 }); unnamed != nil {
		f.Log.Warn("some columns name no unit, and are left out: %s.", source.List(lists.Pick(others, unnamed)))
	}
	return true, nil
}

// headedAlike returns the most columns whose headings differ only in a number or a letter, in that order.
func headedAlike(columns []*frame.Column) []*frame.Column {
	if len(columns) == 0 {
		return nil
	}
	alike := slices.MaxFunc(lists.Group(columns, stemOf), func(a, b []*frame.Column) int { return len(a) - len(b) })
	slices.SortStableFunc(alike, byHeading)
	return alike
}

func hasFractions(c *frame.Column) bool {
	return slices.ContainsFunc(c.Values(), func(v frame.Value) bool {
		value, percent, isNumber := c.Cell(v.Row).Number('.')
		return percent || value != math.Trunc(value) || !isNumber && source.IsNumeral(c.Cell(v.Row))
	})
}

// countsUp reports whether so many texts are whole numbers that rise by one from 0, 1 or 2.
func countsUp(n int, text func(i int) string) bool {
	first, _ := strconv.Atoi(text(0))
	return first <= 2 && lists.Places(n, func(i int) bool { return text(i) != strconv.Itoa(first+i) }) == nil
}

func isNoDigit(r rune) bool { return !unicode.IsDigit(r) }
