package elections

import (
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/words"
)

// This file puts returns that say a thing another way into the usual form.

var (
	firstName = heading.Pattern(`(cand(idate)?)?first(name)?`)
	lastName  = heading.Pattern(`(cand(idate)?)?(last(name)?|surname)`)
)

// withWholeNames joins the first and last names of returns that have no column of whole ones.
func withWholeNames(f *source.File) *source.File {
	first, last := f.Headed(firstName), f.Headed(lastName)
	if f.Peek(heading.Votes) == nil || f.Peek(heading.Candidate) != nil || len(first) != 1 || len(last) != 1 {
		return f
	}
	f.Log.Notice("a candidate's name is %q and %q together", first[0].Name(), last[0].Name())
	return f.WithColumn(nil, frame.Derive(heading.Candidate.Name, f.Rows, func(row int) string {
		return strings.TrimSpace(textOf(first[0], row) + " " + textOf(last[0], row))
	}))
}

// withDistrictsOfOffices gives a row with no district the one number in its office's title.
func withDistrictsOfOffices(f *source.File, office *frame.Column) *source.File {
	own, found := f.Peek(heading.District), false
	if own == nil && f.Peek(heading.Geoid) != nil {
		return f
	}
	inTitle := frame.Memo(office, func(row int) []string {
		title := voteFor.ReplaceAllString(office.Text(row), "")
		return numbers.FindAllString(notADistrict.ReplaceAllString(title, ""), 2)
	})
	name := heading.District.Name
	if own != nil {
		name = own.Name()
	}
	filled := frame.Derive(name, f.Rows, func(row int) string {
		if text := textOf(own, row); text != "" || len(inTitle(row)) != 1 {
			return text
		}
		found = true
		return inTitle(row)[0]
	})
	if !found {
		return f
	}
	f.Log.Notice("a row with no district has the number in %q", office.Name())
	return f.WithColumn(own, filled)
}

// withoutLooseTotals leaves out the rows that name neither a candidate nor a numbered district:
// spacers, and states' totals. One that has votes and is no such total is warned of.
func withoutLooseTotals(f *source.File) *source.File {
	names, seat, column := f.Peek(heading.Candidate), f.Peek(heading.District), f.Peek(heading.Votes)
	if seat == nil || column == nil {
		return f
	}
	state, year, votes := f.Peek(heading.State), f.Peek(heading.Year), source.AnyNumbers(column, 0)
	type chamber struct{ state, year frame.Code }
	chamberOf := func(row int) chamber { return chamber{codeOf(state, row), codeOf(year, row)} }
	named, seated := map[chamber]float64{}, map[chamber]bool{}
	hasSeat := frame.Memo(seat, func(row int) bool { return label.IsNumbered(label.Parse(seat.Text(row)).Name) })
	for row := range f.Rows {
		if !names.Missing(row) {
			named[chamberOf(row)] += max(votes.Value(row), 0)
			seated[chamberOf(row)] = seated[chamberOf(row)] || hasSeat(row)
		}
	}
	return f.Keep(func(row int) string {
		switch own := votes.Value(row); {
		case !names.Missing(row) || hasSeat(row) || !seated[chamberOf(row)]:
			return ""
		case own == named[chamberOf(row)]:
			return ledger.Total
		case own > 0:
			f.Log.Warn("line %d has %s votes but no candidate or district, "+
				"and is not its state's total. It is left out.",
				f.Line(row), words.Number(own))
		}
		return "no candidate or district"
	})
}
