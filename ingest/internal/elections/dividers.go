package elections

import (
	"encoding/binary"
	"regexp"
	"slices"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

// A candidate's votes are divided among rows by party line, mode of voting and
// place. Any row may be the total of some others.
type dimension int

const (
	byParty dimension = iota
	byMode
	byPlace
)

var (
	dividingHeadings = [...]*regexp.Regexp{
		byParty: regexp.MustCompile(`party|line|ticket|writein`),
		byMode:  regexp.MustCompile(`mode|method|votetype`),
		byPlace: regexp.MustCompile(`county|parish|precinct|ward|town|city|municip|jurisdiction|locality|place|fips|geoid|` +
			`reportingunit`),
	}
	finePlace = regexp.MustCompile(`precinct|ward|reportingunit`)

	saysTotal     = regexp.MustCompile(`(?i)\btotals?\b|^all( precincts| counties)?$`)
	saysJustTotal = regexp.MustCompile(`(?i)^((grand |county |district )?totals?( votes)?:?|all( precincts| counties)?)$`)
	// "Absentee Total" among precincts is a part of the county's votes, not their sum.
	namesAMode = regexp.MustCompile(`(?i)absentee|early|mail|provisional|advance|day|person`)
)

// mark is how a divider's cell suggests that its row is a total.
type mark int

const (
	unmarked mark = iota
	blank
	labelled  // as "Appling Total" is, or a precinct called Total Wine
	justTotal // which can be no place or mode
)

type divider struct {
	column *frame.Column
	by     dimension
	markOf func(row int) mark
}

// columnSet has a bit for each of a list of columns.
type columnSet uint64

func findDividers(f *source.File, understood []*frame.Column) []divider {
	const mostDividers = 64
	var dividers []divider
	add := func(c *frame.Column, by dimension) {
		if len(dividers) < mostDividers {
			dividers = append(dividers, divider{c, by, frame.Memo(c, func(row int) mark { return markIn(c, row) })})
		}
	}
	for by, pattern := range dividingHeadings {
		for _, c := range f.Headed(pattern) {
			if !slices.Contains(understood, c) && !heading.Contest.Matches(c.Name()) {
				understood = append(understood, c)
				add(c, dimension(by))
			}
		}
	}
	// A column that was set aside, so that its rows are added up, may hold their totals too.
	for _, c := range f.Notes() {
		if slices.ContainsFunc(c.Values(), func(v frame.Value) bool { return markIn(c, v.Row) >= labelled }) {
			add(c, byPlace)
		}
	}
	return dividers
}

func markIn(c *frame.Column, row int) mark {
	switch text := c.Text(row); {
	case c.Missing(row):
		return blank
	case saysJustTotal.MatchString(text):
		return justTotal
	case saysTotal.MatchString(text) && !namesAMode.MatchString(text):
		return labelled
	}
	return unmarked
}

// placeKey identifies a row by the columns that are not in open.
func placeKey(columns []*frame.Column, row int, open columnSet) string {
	key := make([]byte, 0, 64)
	for i, c := range columns {
		if open&(1<<i) == 0 {
			key = binary.AppendUvarint(key, uint64(c.Code(row)))
		}
	}
	return string(key)
}

// placeOf identifies a line's place and mode.
func (r *returns) placeOf(l line) string { return placeKey(r.placeColumns, l.row, 0) }

func columnsOf(dividers []divider) []*frame.Column {
	return lists.Map(dividers, func(d divider) *frame.Column { return d.column })
}

// openings lists the sets of columns over which a row with no mark may yet be a
// total: each alone, those of precincts, and those of all places.
func openings(places []divider) []columnSet {
	var sets []columnSet
	var fine, all columnSet
	for i, d := range places {
		sets = append(sets, 1<<i)
		if d.by == byPlace {
			all |= 1 << i
		}
		if d.by == byPlace && finePlace.MatchString(heading.Squash(d.column.Name())) {
			fine |= 1 << i
		}
	}
	for _, set := range []columnSet{fine, all} {
		if set != 0 && !slices.Contains(sets, set) {
			sets = append(sets, set)
		}
	}
	return sets
}
