package seats

import (
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/usa"
)

// Status is what a row's key turned out to be.
type Status int8

// Only a Faulty row is already in the ledger.
const (
	Seat       Status = iota
	Faulty            // its key is wrong
	Total             // it says so, and cannot be a seat
	Blank             // it names no district: a total, or a mistake
	Unassigned        // such as ZZ
	Delegate          // of the District of Columbia or a territory
)

// Row is one row's key. That of a row that is no Seat may be incomplete.
type Row struct {
	Key
	Status Status
}

// Table has the key of each row of a file.
type Table struct {
	Columns
	Rows []Row

	file  *source.File
	parse func(row int) label.District
}

// Read finds the key's columns and reads every row.
func Read(f *source.File) (*Table, error) {
	columns, err := FindColumns(f)
	if err != nil {
		return nil, err
	}
	columns.record(f)
	t := &Table{Columns: columns, Rows: make([]Row, f.Rows), file: f}
	t.parse = frame.Memo(t.Main, func(row int) label.District { return label.Parse(t.Main.Text(row)) })
	t.markNonSeats()
	fellBack, err := t.readStates()
	if err != nil {
		return nil, err
	}
	t.readNames()
	t.readYears()
	t.readChambers()
	t.findOnlySeats()
	t.checkNames()
	for i := range t.Rows {
		r := &t.Rows[i]
		switch state, _ := usa.Find(r.State); {
		case r.Status != Seat:
		case r.Name == label.Unassigned:
			r.Status = Unassigned
		case !fellBack && !state.Voting():
			r.Status = Delegate
		}
	}
	return t, nil
}

func (t *Table) fail(row int, column *frame.Column, format string, args ...any) {
	t.file.Fail(row, column, format, args...)
	t.Rows[row].Status = Faulty
}

// markNonSeats finds the rows whose key is blank or rounded, or has a word such
// as "Total" where only a state, a year or a GEOID can stand.
func (t *Table) markNonSeats() {
	for _, c := range t.All() {
		coded := c != t.Main || c == t.Geoid
		status := frame.Memo(c, func(row int) Status {
			switch text := c.Text(row); {
			case label.IsRounded(text):
				return Faulty
			case c == t.Main && (c.Missing(row) || label.IsStatewide(text)):
				return Blank
			case coded && label.SoundsLikeTotal(text):
				return Total
			}
			return Seat
		})
		for row := range t.Rows {
			r := &t.Rows[row]
			if status(row) == Seat || r.Status == Total || r.Status == Faulty {
				continue
			}
			r.Status = status(row)
			if r.Status == Faulty {
				t.file.FailRounded(row, c)
			}
		}
	}
}

// readStates gives each row the state that its column or the hint states, and
// reports whether it was the hint. Labels and GEOIDs are left to readNames.
func (t *Table) readStates() (fellBack bool, err error) {
	var stateOf func(row int) string
	switch {
	case t.State != nil:
		stateOf = source.StateCodes(t.State)
	case t.Geoid != nil:
		return false, nil
	case rule.LabelsGiveStates(t.unplaced()):
		t.file.Log.Notice("the states are read from the labels in %q", t.Main.Name())
		return false, nil
	default:
		state, err := t.file.FallbackState()
		if err != nil {
			return false, err
		}
		stateOf = func(int) string { return state.Code }
	}
	for row := range t.Rows {
		r := &t.Rows[row]
		r.State = stateOf(row)
		if r.State == "" && r.Status == Seat {
			t.failOrTotal(row, func() { t.file.FailState(row, t.State) })
		}
	}
	return t.State == nil, nil
}

// failOrTotal deals with a row that cannot be a seat: a total if its label says so, else a fault.
func (t *Table) failOrTotal(row int, fail func()) {
	text := t.Main.Text(row)
	switch {
	case label.SoundsLikeTotal(text) || label.IsPlanStatistic(text):
		t.Rows[row].Status = Total
	case label.IsStateName(text):
		t.Rows[row].Status = Blank
	default:
		fail()
		t.Rows[row].Status = Faulty
	}
}

func (t *Table) unplaced() rule.Unplaced {
	hint, _ := t.file.Hint()
	u := rule.Unplaced{Hinted: hint.Code != "", AllSenate: true, IsPlan: t.file.Kind == district.PlanFile}
	states := map[string]bool{}
	for _, v := range t.Main.Values() {
		if t.Rows[v.Row].Status != Seat || label.SoundsLikeTotal(t.Main.Text(v.Row)) {
			continue
		}
		u.Rows += v.Rows
		u.AllSenate = u.AllSenate && label.IsSenate(t.Main.Text(v.Row))
		if state := t.parse(v.Row).State; state != "" {
			u.Naming += v.Rows
			states[state] = true
		}
	}
	u.States, u.NamesHint = len(states), states[hint.Code]
	return u
}

func (t *Table) readYears() {
	fallback := 0
	yearOf := func(int) int { return fallback }
	if t.Year == nil {
		fallback = fallbackYear(t.file)
	} else {
		yearOf = Years(t.Year)
	}
	for row := range t.Rows {
		r := &t.Rows[row]
		r.Year = yearOf(row)
		if r.Year == 0 && t.Year != nil && r.Status == Seat {
			t.failOrTotal(row, func() { FailYear(t.file, row, t.Year) })
		}
	}
}

func (t *Table) readChambers() {
	for row := 0; t.Chamber != nil && row < len(t.Rows); row++ {
		t.Rows[row].Body = ChamberIn(t.Chamber, row)
		if t.Chamber.Missing(row) && t.Rows[row].Status == Seat {
			t.fail(row, t.Chamber, "the chamber is blank")
		}
	}
}

// findOnlySeats takes a blank or "statewide" district for the seat of a state that
// has only one, unless other rows show that it is something else.
func (t *Table) findOnlySeats() {
	// Returns have many rows for the seat, and may spell it in several ways.
	repeatable := t.file.Kind == district.ElectionsFile
	taken, numbered, atLarge := map[Key]bool{}, map[Key]bool{}, t.file.Called("atlarge", "isatlarge")
	for _, r := range t.Rows {
		if r.Status == Seat {
			first := r.Name == label.AtLarge || r.Name == "1"
			numbered[r.Chamber()], taken[r.Chamber()] = true, taken[r.Chamber()] || !repeatable || !first
		}
	}
	for row := range t.Rows {
		switch r := &t.Rows[row]; {
		case r.Status != Blank:
		case atLarge != nil && source.IsYes(atLarge.Cell(row)) && !numbered[r.Chamber()],
			rule.HasOneSeat(r.State, r.Year) && !taken[r.Chamber()] && (r.Year != 0 || t.Year == nil):
			r.Name, r.Status = label.AtLarge, Seat
			t.file.Log.Notice("a row of %s that names no district is taken for its only seat", r.State)
		case label.IsStatewide(t.Main.Text(row)) || t.file.SaysTotal(row):
			r.Status = Total
		}
	}
}

// checkNames refuses a word or a #REF! among numbered districts, which is a
// mistake and not one more district. Naming the column with --column vouches for its words.
func (t *Table) checkNames() {
	type tally struct{ rows, numbered int }
	var all tally
	states := map[string]tally{}
	for _, r := range t.Rows {
		if r.Status != Seat || label.SoundsLikeTotal(r.Name) || label.IsPlanStatistic(r.Name) {
			continue
		}
		state := states[r.State]
		all.rows, state.rows = all.rows+1, state.rows+1
		if label.IsNumbered(r.Name) {
			all.numbered, state.numbered = all.numbered+1, state.numbered+1
		}
		states[r.State] = state
	}
	vouched := t.file.IsGiven(heading.District)
	for row, r := range t.Rows {
		if r.Status != Seat || label.IsNumbered(r.Name) || t.Main == t.Geoid || t.parse(row).Coded {
			continue
		}
		state := states[r.State]
		stray := rule.IsStrayWord(all.rows, all.numbered, state.rows, state.numbered)
		saysTotal := label.SoundsLikeTotal(r.Name) || label.IsStateName(r.Name)
		if stray && (saysTotal || !vouched) || IsBroken(r.Name) || label.IsPlanStatistic(r.Name) {
			t.failOrTotal(row, func() { FailLabel(t.file, row, t.Main) })
		}
	}
}

// IsBroken recognises a spreadsheet's error, such as #REF!, where a name should be.
func IsBroken(name string) bool { return name == "" || name[0] == '#' }

// FailLabel records that a label does not belong in its column.
func FailLabel(f *source.File, row int, c *frame.Column) {
	if IsBroken(c.Text(row)) {
		f.Fail(row, c, "%s is not a district", c.Quote(row))
		return
	}
	f.Fail(row, c, "%s is not a district like the others in its column; if it is one, give %s",
		c.Quote(row), source.Flag("--column", heading.District.Name, c.Name()))
}

// Settle returns the key of a row that is a seat, and enters any other row in the
// ledger. An at-large seat is numbered 1.
func (t *Table) Settle(row int) (Key, bool) {
	r := t.Rows[row]
	t.Dismiss(row)
	if r.Name == label.AtLarge {
		r.Name = "1"
	}
	return r.Key, r.Status == Seat
}

// Dismiss enters a row that is no seat in the ledger.
func (t *Table) Dismiss(row int) {
	switch t.Rows[row].Status {
	case Total:
		t.file.Leave(row, ledger.Total)
	case Unassigned:
		t.file.Leave(row, ledger.Unassigned)
	case Delegate:
		t.file.Leave(row, ledger.Delegate)
	case Blank:
		t.file.Fail(row, t.Main, "the row names no district")
	}
}

// Magnitudes returns a function that gives how many members a row's district
// elects. That is 1 unless a column says otherwise.
func (t *Table) Magnitudes() (func(row int) int, error) {
	f := t.file
	column, err := f.Take(heading.Members)
	if column == nil {
		return func(int) int { return 1 }, err
	}
	districts, seen := map[Key]int{}, map[Key]bool{}
	for _, r := range t.Rows {
		if r.Status == Seat && !seen[r.Key] {
			seen[r.Key] = true
			districts[r.Chamber()]++
		}
	}
	vague := IsVague(f, column)
	numbers := source.Numbers(column, 0, true)
	return func(row int) int {
		const mostMembers = 1000
		members := numbers.Value(row)
		if rule.IsMultiMember(members, vague, districts[t.Rows[row].Chamber()]) {
			return int(min(max(members, 2), mostMembers))
		}
		return 1
	}, nil
}

// IsVague reports whether a column of members may be the size of the chamber instead.
func IsVague(f *source.File, members *frame.Column) bool {
	return !f.IsGiven(heading.Members) && !heading.Members.Tiers[0].MatchString(heading.Squash(members.Name()))
}
