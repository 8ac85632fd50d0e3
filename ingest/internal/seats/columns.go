package seats

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/lists"
)

// Columns are the columns of a table's key. Any but Main may be nil.
type Columns struct {
	Year, State, Chamber *frame.Column
	// Main gives the district: by a label, or else by a GEOID.
	Main *frame.Column
	// Geoid is Main if that holds GEOIDs, or another column that gives the state.
	Geoid *frame.Column

	geoidWidth int
	labelled   bool // Main was found as the district, and not as the GEOID
}

// All returns the columns that the table has.
func (c Columns) All() []*frame.Column {
	all := []*frame.Column{c.State, c.Main, c.Geoid, c.Year, c.Chamber}
	return slices.DeleteFunc(all, func(c *frame.Column) bool { return c == nil })
}

// FindColumns finds the key's columns, without recording them.
func FindColumns(f *source.File) (Columns, error) {
	var c Columns
	var errs [4]error
	c.Year, errs[0] = f.Find(heading.Year)
	c.State, errs[1] = f.Find(heading.State)
	c.Main, errs[2] = f.Find(heading.District)
	c.Geoid, errs[3] = f.Find(heading.Geoid)
	if f.IsGiven(heading.Geoid) && !f.IsGiven(heading.District) {
		c.Main, errs[2] = nil, nil
	}
	if err := errors.Join(errs[:]...); err != nil {
		return c, err
	}
	if f.Pooled {
		c.Chamber = f.Peek(heading.Chamber)
	}
	if f.Pooled && c.Chamber == nil {
		return c, f.Lacks("chamber, of which the districts have several", heading.Chamber)
	}
	if c.Main == nil && c.Geoid == nil {
		c.Main = cmp.Or(lastResort(f), onlySeats(f, c.State))
		if c.Main == nil {
			return c, f.Lacks("district", heading.District, heading.Geoid)
		}
	}

	expected := expectedStates(f, c.State)
	c.labelled = c.Main != nil
	switch {
	case !c.labelled:
		c.Main = c.Geoid
	case holdsGeoids(c.Main, expected):
		c.Geoid = c.Main
	case c.State != nil:
		c.Geoid = nil
	}
	if c.Geoid != nil {
		c.geoidWidth = geoidWidth(c.Geoid, expected)
	}
	return c, nil
}

func (c Columns) record(f *source.File) {
	f.Record(heading.Year.Name, c.Year)
	f.Record(heading.State.Name, c.State)
	f.Record(heading.Chamber.Name, c.Chamber)
	if c.labelled {
		f.Record(heading.District.Name, c.Main)
	}
	if !c.labelled || c.Geoid != c.Main {
		f.Record(heading.Geoid.Name, c.Geoid)
	}
}

// lastResort takes a column headed id, but in returns that is the row's. Failing
// it, any column of values such as AL-07 will do.
func lastResort(f *source.File) *frame.Column {
	isReturns := f.Kind == district.ElectionsFile && f.Peek(heading.Votes) != nil
	if id := f.Peek(heading.RowID); id != nil && !isReturns {
		return id
	}
	return NamingStates(f)
}

// onlySeats returns a blank column for returns in which every state has one seat, and otherwise nil.
func onlySeats(f *source.File, state *frame.Column) *frame.Column {
	stateOf := expectedStates(f, state)
	hasSeveral := func(row int) bool { return !rule.HasOneSeat(stateOf(row), f.Request.Year) }
	if f.Kind != district.ElectionsFile || lists.Places(f.Rows, hasSeveral) != nil {
		return nil
	}
	return frame.Derive("district", f.Rows, func(int) string { return "" })
}

// NamingStates returns a column whose every label names a state, or nil.
func NamingStates(f *source.File) *frame.Column {
	return lists.First(f.Columns, func(c *frame.Column) bool { return source.All(c, namesState) })
}

func namesState(cell *table.Cell) bool { return label.Parse(cell.String()).State != "" }

// expectedStates returns each row's state by its own column or the hint, or "".
func expectedStates(f *source.File, column *frame.Column) func(row int) string {
	if column == nil {
		hint, _ := f.Hint()
		return func(int) string { return hint.Code }
	}
	return source.StateCodes(column)
}

// spelling is a label, and the state that its row is expected to be in.
type spelling struct{ text, state string }

func spellings(c *frame.Column, expected func(int) string) map[spelling]int {
	counts := map[spelling]int{}
	text := frame.Memo(c, c.Text)
	for row := range c.Rows() {
		counts[spelling{text(row), expected(row)}]++
	}
	return counts
}

func holdsGeoids(c *frame.Column, expected func(int) string) bool {
	width, numbers, agreeing := geoidWidth(c, expected), 0, 0
	for s, rows := range spellings(c, expected) {
		if !label.IsDigits(s.text) {
			continue
		}
		numbers += rows
		if state, _ := splitGeoid(s.text, width); state != "" && (s.state == "" || s.state == state) {
			agreeing += rows
		}
	}
	return rule.AreDistrictGeoids(numbers, agreeing)
}

// geoidWidth is 4 for congressional GEOIDs and 5 for those of a state chamber.
// Alabama's 01007 without its zero looks like Delaware's 1007, so a column of
// four digits is taken for five where more of it makes sense that way.
func geoidWidth(c *frame.Column, expected func(int) string) int {
	var sense [6]int
	for s, rows := range spellings(c, expected) {
		if id, _ := label.BareGeoid(s.text); len(id) == 5 && label.IsDigits(id[:2]) {
			return 5
		}
		for _, width := range []int{4, 5} {
			state, name := splitGeoid(s.text, width)
			number, _ := strconv.Atoi(name)
			if state != "" && (state == s.state || s.state == "" && rule.IsCongressional(state, number)) {
				sense[width] += rows
			}
		}
	}
	if sense[5] > sense[4] {
		return 5
	}
	return 4
}

// splitGeoid restores the zero of a GEOID that is one short of its width.
func splitGeoid(text string, width int) (state, name string) {
	id, _ := label.BareGeoid(text)
	if len(id) == width-1 && id[0] != '0' {
		id = "0" + id
	}
	return label.SplitGeoid(id)
}

// fallbackYear looks beyond the columns: to the file's name, for history kept in
// several files; to --year; or to a Congress in the districts' names.
func fallbackYear(f *source.File) int {
	if f.Kind == district.PlanFile || f.Kind == district.EnsembleFile {
		return 0
	}
	var year int
	var from string
	switch inName := label.OnlyYear(f.Stem()); {
	case f.Siblings > 1 && inName != 0:
		year, from = inName, "the file's name"
	case f.Request.Year != 0:
		year, from = f.Request.Year, "--year"
	default:
		year, from = yearInNames(f), "the Congress in the districts' names"
	}
	if year != 0 {
		f.Log.Notice("the year is %d, from %s", year, from)
	}
	return year
}

// yearInNames returns the year of the one Congress that every name mentions, or 0.
func yearInNames(f *source.File) int {
	names := f.Called("geoname", "name")
	first := 0
	agrees := func(cell *table.Cell) bool {
		congress := label.Congress(cell.String())
		first = cmp.Or(first, congress)
		return congress != 0 && congress == first
	}
	if names == nil || !source.All(names, agrees) {
		return 0
	}
	return label.CongressYear(first)
}

var congressHeading = heading.Pattern(`.*(cong|session).*`)

// Years returns a function that gives each row's year, or 0 if the cell is none.
func Years(c *frame.Column) func(row int) int {
	headed := congressHeading.MatchString(heading.Squash(c.Name()))
	return frame.Memo(c, func(row int) int {
		if year, ok := label.ParseYear(c.Text(row), headed); ok {
			return year
		}
		return 0
	})
}

// FailYear records that a cell is no year.
func FailYear(f *source.File, row int, c *frame.Column) {
	f.Fail(row, c, "%s is neither a four-digit year nor a Congress", c.Quote(row))
}

var (
	lowerChamber = heading.Pattern(`(state)?(lower.*|house.*|assembly) sldl hd?`)
	upperChamber = heading.Pattern(`(state)?(upper.*|senate) sldu sd?`)
)

// ChamberIn returns one name for all the spellings of a chamber.
func ChamberIn(c *frame.Column, row int) string {
	switch name := heading.Squash(c.Text(row)); {
	case lowerChamber.MatchString(name):
		return "lower"
	case upperChamber.MatchString(name):
		return "upper"
	default:
		return name
	}
}
