package party

import (
	"slices"
	"strconv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// ofLine matches the columns that tell apart the rows of one place.
var ofLine = heading.Pattern(`.*(party|cand|vote|writein|incumb|winner).* mode method first(name)? last(name)?`)

// Widen turns returns, with a row for each place and candidate, into a column of votes for each major party.
// Any other table stays as it is.
func Widen(f *source.File) error {
	parties, column := f.Peek(heading.Party), f.Peek(heading.Votes)
	contests, _ := findContests(f)
	if parties == nil || column == nil || len(contests) > 0 || f.IsGiven(heading.Dem) {
		return nil
	}
	for _, c := range []*frame.Column{f.Peek(heading.Office), f.Peek(heading.Year), f.Peek(heading.Stage)} {
		if c != nil && !c.HasAtMost(1) {
			return f.Divided(c, "contests", "")
		}
	}
	keys := f.Others(f.Headed(ofLine))
	headings := lists.Map(keys, func(c *frame.Column) table.Column { return c.Heading })
	b := frame.NewBuilder(append(headings, table.Column{Name: "dem_votes"}, table.Column{Name: "rep_votes"}))
	partyOf, votes := partiesOfRows(f, parties), source.Numbers(column, 0, true)
	for _, rows := range f.Areas(keys) {
		var sums [2]float64
		for _, row := range countedRows(f, rows) {
			at := slices.Index([]district.Party{district.Democratic, district.Republican}, partyOf(row))
			if at >= 0 {
				count, _ := f.Count(votes, row)
				sums[at] += count
			}
		}
		cells := lists.Map(keys, func(c *frame.Column) table.Cell { return *c.Cell(rows[0]) })
		for _, sum := range sums {
			cells = append(cells, table.Raw(strconv.AppendFloat(nil, sum, 'f', -1, 64)))
		}
		b.Add(cells, f.Line(rows[0]), len(rows))
	}
	f.Log.Notice("%q is added up by %q, into dem_votes and rep_votes", column.Name(), parties.Name())
	f.Frame = b.Frame()
	return f.Log.Err()
}

// partiesOfRows gives a minor party's line to the major party that has the same candidate.
func partiesOfRows(f *source.File, parties *frame.Column) func(row int) district.Party {
	own := frame.Memo(parties, func(row int) district.Party { return label.Party(parties.Text(row)) })
	isMajor := func(row int) bool { return own(row) == district.Democratic || own(row) == district.Republican }
	names, major := f.Peek(heading.Candidate), map[frame.Code]district.Party{}
	if names == nil {
		return own
	}
	for _, row := range lists.Places(f.Rows, func(row int) bool { return isMajor(row) && !names.Missing(row) }) {
		major[names.Code(row)] = own(row)
	}
	return func(row int) district.Party {
		if isMajor(row) {
			return own(row)
		}
		return major[names.Code(row)]
	}
}

// countedRows keeps only a place's totals, if it has those beside its modes of voting.
func countedRows(f *source.File, rows []int) []int {
	mode := f.Called("mode", "method", "votetype")
	totals := lists.Filter(rows, func(row int) bool {
		return mode != nil && label.SoundsLikeTotal(mode.Text(row))
	})
	if totals != nil {
		return totals
	}
	return rows
}
