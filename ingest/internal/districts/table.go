// Package districts reads a table that has a row for each district: of history, or a plan.
package districts

import (
	"errors"
	"maps"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/party"
	"github.com/seatbound/seatbound/ingest/internal/people"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

// Table is the districts of a file. The caller has yet to count their rows as used.
type Table struct {
	Entries []Entry
	Basis   district.Basis
	Contest district.Contest
	// Unassigned is how many voting-age people are in no district.
	Unassigned float64
}

// Entry is a district, and the row that it came from.
type Entry struct {
	district.District
	Row     int
	Members int
}

type reader struct {
	file       *source.File
	keys       *seats.Table
	people     *people.Reader
	rows       []counted // that may be districts
	totals     []int     // rows with people, whose keys say that they are totals
	blanks     []counted // that name none
	unassigned float64
}

// counted is a row whose people have been read.
type counted struct {
	row int
	key seats.Key
	people.Headcount
}

// Read reads a table of districts. contest is the one whose votes history used, or
// "". outcome, which may be nil, is a column that is no covariate.
func Read(f *source.File, contest string, outcome *frame.Column) (*Table, error) {
	keys, err := seats.Read(f)
	if err != nil {
		return nil, err
	}
	counts, err := people.Find(f)
	if err != nil {
		return nil, err
	}
	magnitude, err := keys.Magnitudes()
	if err != nil {
		return nil, err
	}
	votes, err := party.Find(f, contest)
	if err != nil {
		return nil, err
	}
	if err := f.CheckLevel(func(row int) bool { return keys.Rows[row].Status == seats.Seat }); err != nil {
		return nil, err
	}
	r := &reader{file: f, keys: keys, people: counts}
	r.readRows()
	r.leaveTotals()
	if err := r.checkKeys(); err != nil {
		return nil, errors.Join(err, f.Log.Err())
	}

	t := &Table{Basis: counts.Basis, Contest: votes.Contest, Unassigned: r.unassigned}
	extras := FindExtras(f, counts.Mark, append(keys.All(), counts.Black(), outcome)...)
	t.Entries = make([]Entry, len(r.rows))
	for i, c := range r.rows {
		d := c.key.Apply(c.District())
		d.Covariates, d.Votes = extras.Read(c.row, d.Covariates), votes.Read(c.row)
		t.Entries[i] = Entry{d, c.row, magnitude(c.row)}
	}
	if len(t.Entries) == 0 && f.Log.Faults() == 0 {
		return nil, f.Log.Errorf("no row is a district of a state")
	}
	return t, f.Log.Err()
}

func (r *reader) readRows() {
	f := r.file
	// Dave's Redistricting numbers its unassigned row, and says so beside the number.
	beside := f.Called("label")
	r.rows = make([]counted, 0, f.Rows)
	for row, key := range r.keys.Rows {
		if key.Status == seats.Seat && beside != nil && label.Parse(beside.Text(row)).Name == label.Unassigned {
			key.Status = seats.Unassigned
		}
		switch {
		case key.Status == seats.Unassigned:
			f.Leave(row, ledger.Unassigned)
			r.unassigned += r.people.Adults(row)
		case key.Status == seats.Total, key.Status == seats.Delegate:
			r.keys.Dismiss(row)
			if key.Status == seats.Total && r.people.Adults(row) > 0 &&
				!label.IsPlanStatistic(r.keys.Main.Text(row)) {
				r.totals = append(r.totals, row)
			}
		case key.Status == seats.Blank && r.people.VAP() != nil && r.isEmpty(row):
			f.Leave(row, ledger.Unassigned)
		case label.SoundsLikeTotal(key.Name) && !r.people.HasNumbers(row):
			f.Leave(row, ledger.Total)
		default:
			r.readPeople(row, key)
		}
	}
}

func (r *reader) isEmpty(row int) bool {
	value, _, ok := r.people.VAP().Cell(row).Number('.')
	return ok && value == 0
}

func (r *reader) readPeople(row int, key seats.Row) {
	h, ok := r.people.Read(row)
	switch c := (counted{row, key.Key, h}); {
	case key.Status == seats.Blank && ok:
		r.blanks = append(r.blanks, c)
	case key.Status == seats.Blank:
		r.keys.Dismiss(row)
	case key.Status != seats.Seat:
	case ok && r.people.VAP() != nil && h.VAP == 0 && key.Name != label.AtLarge:
		r.failEmpty(c)
	default:
		r.rows = append(r.rows, c)
	}
}

func (r *reader) failEmpty(c counted) {
	r.file.Fail(c.row, r.people.VAP(), "%s has no voting-age population, so its share is undefined", c.key)
}

// checkKeys refuses a key that two rows have, and names any column that explains it.
func (r *reader) checkKeys() error {
	f, isPlan := r.file, r.file.Kind == district.PlanFile
	// A plan may number its districts from 0. In history, 0 is the at-large seat.
	for i := range r.rows {
		if !isPlan && r.rows[i].key.Name == label.AtLarge {
			r.rows[i].key.Name = "1"
		}
	}
	if err := f.ExplainRepeats(r.repeats(), slices.Concat(r.keys.All(), r.people.Columns())...); err != nil {
		return err
	}
	rows := lists.Map(r.rows, func(c counted) int { return c.row })
	if err := source.CheckOnePlan(f, rows, func(i int) seats.Key { return r.rows[i].key.Chamber() }); err != nil {
		return err
	}
	if isPlan {
		r.keepLabelsApart()
	}
	for _, pair := range r.repeats() {
		first, again := seats.Origin{File: f, Line: f.Line(pair[0])}, seats.Origin{File: f, Line: f.Line(pair[1])}
		again.Duplicate(r.keys.Rows[pair[1]].Key, first)
	}
	return nil
}

// repeats returns each row whose key an earlier row has, after that row.
func (r *reader) repeats() (pairs [][2]int) {
	first := make(map[seats.Key]int, len(r.rows))
	for _, c := range r.rows {
		if row, twice := first[c.key]; twice {
			pairs = append(pairs, [2]int{row, c.row})
		} else {
			first[c.key] = c.row
		}
	}
	return pairs
}

// keepLabelsApart gives a plan's districts their labels as they were spelt, in any
// state where the usual names would merge two.
func (r *reader) keepLabelsApart() {
	chambers := map[seats.Key][]*counted{}
	for i := range r.rows {
		chamber := r.rows[i].key.Chamber()
		chambers[chamber] = append(chambers[chamber], &r.rows[i])
	}
	for _, chamber := range slices.SortedFunc(maps.Keys(chambers), seats.Compare) {
		labels := lists.Map(chambers[chamber], func(c *counted) string { return r.keys.Main.Text(c.row) })
		labels = slices.Compact(slices.Sorted(slices.Values(labels)))
		seats.Names(labels, chamber.State, r.file.Log) // for its warning
		if len(lists.Group(chambers[chamber], func(c *counted) string { return c.key.Name })) == len(labels) {
			continue
		}
		for _, c := range chambers[chamber] {
			c.key.Name = r.keys.Main.Text(c.row)
		}
	}
}
