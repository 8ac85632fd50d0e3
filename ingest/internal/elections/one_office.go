package elections

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/ledger"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/words"
)

// keepOneOffice keeps, of returns that may cover a whole ballot, the U.S. House,
// or else the House, or else the only office that has districts.
func keepOneOffice(f *source.File) (*source.File, error) {
	column, err := f.Take(heading.Office)
	if column == nil || f.Pooled && column == f.Peek(heading.Chamber) {
		return f, err
	}
	office := frame.Memo(column, func(row int) string { return officeOf(column.Text(row)) })
	keys, _ := seats.FindColumns(f)    // any fault will show when the seats are read
	spellings := map[string][]string{} // of the offices that may be the one
	var officeless []int
	for row := range f.Rows {
		isHouse := office(row) == usHouse || office(row) == bareHouse
		atLarge := keys.Main != nil && (keys.Main.Missing(row) || label.IsStatewide(keys.Main.Text(row)))
		if column.Missing(row) && !column.HasAtMost(1) && keys.Main != nil && !atLarge && !f.SaysTotal(row) {
			officeless = append(officeless, row)
			continue
		}
		if spellings[office(row)] == nil && (isHouse || !atLarge) {
			spellings[office(row)] = []string{}
		}
	}
	for _, v := range column.Values() {
		if list := spellings[office(v.Row)]; list != nil {
			spellings[office(v.Row)] = append(list, column.Text(v.Row))
		}
	}

	offices := slices.Sorted(maps.Keys(spellings))
	var chosen string
	switch {
	case spellings[usHouse] != nil:
		chosen = usHouse
	case spellings[bareHouse] != nil:
		chosen = bareHouse
	case len(offices) == 1:
		chosen = offices[0]
	case len(offices) == 0:
		return nil, f.Log.Errorf("no office in %q has districts", column.Name())
	default:
		return nil, severalOffices(f, column, offices, spellings)
	}
	f.Log.Notice("the office is %q", words.Clip(slices.Min(spellings[chosen]), 60))
	isChosen := func(row int) bool { return office(row) == chosen }
	if err := checkOfficeless(f, column, keys.Main, officeless, isChosen); err != nil {
		return nil, err
	}
	warnOfSharedCandidates(f, column, keys.Main, isChosen)
	f = f.Keep(func(row int) string {
		if !isChosen(row) {
			return "another office"
		}
		return ""
	})
	return withDistrictsOfOffices(f, f.Peek(heading.Office)), nil
}

// warnOfSharedCandidates catches a title that was taken for another office, although it has the same people running.
func warnOfSharedCandidates(f *source.File, office, seat *frame.Column, isChosen func(row int) bool) {
	names, state, year := f.Peek(heading.Candidate), f.Peek(heading.State), f.Peek(heading.Year)
	entry := func(row int) [4]frame.Code {
		return [4]frame.Code{names.Code(row), codeOf(state, row), codeOf(year, row), codeOf(seat, row)}
	}
	running := map[[4]frame.Code]bool{}
	for _, row := range lists.Places(f.Rows, isChosen) {
		running[entry(row)] = true
	}
	for row := range f.Rows {
		if !isChosen(row) && running[entry(row)] && !names.Missing(row) &&
			!notACandidate.MatchString(names.Text(row)) {
			f.Log.Advise(fmt.Sprintf("the office %s is left out, although it has the candidate %s too, on line %d.",
				office.Quote(row), names.Quote(row), f.Line(row)),
				"If it is the same office, spell it the same way.")
			return
		}
	}
}

// checkOfficeless refuses a row with no office if its district or its candidate is one of the chosen office's.
func checkOfficeless(f *source.File, office, seat *frame.Column, rows []int, isChosen func(row int) bool) error {
	if rows == nil {
		return nil
	}
	names, districts, candidates := f.Peek(heading.Candidate), map[string]bool{}, map[frame.Code]bool{}
	districtOf := source.DistrictNames(seat)
	for _, row := range lists.Places(f.Rows, isChosen) {
		districts[districtOf(row)], candidates[names.Code(row)] = true, true
	}
	for _, row := range rows {
		if districts[districtOf(row)] || candidates[names.Code(row)] {
			f.Fail(row, office, "the row has a district but no office: write the office in every row")
		}
	}
	f.Log.Warn("it has %s with a district but no office, from line %d. No contest that was read fits, "+
		"so those are left out.",
		words.Count(len(rows), "row"), f.Line(rows[0]))
	return f.Log.Err()
}

func severalOffices(f *source.File, column *frame.Column, offices []string, spellings map[string][]string) error {
	names := lists.Map(offices, func(office string) string { return strconv.Quote(slices.Min(spellings[office])) })
	// Each spelling of one office is a value to keep.
	where := func(spelling string) string { return source.Flag("--where", column.Name(), spelling) }
	flags := lists.Map(keepers(spellings[offices[0]]), where)
	return f.Log.Errorf("the returns cover several offices (%s): keep the rows of one, as with %s",
		words.List(names, ledger.ShownKeys), strings.Join(flags, " "))
}

// keepers returns values for --where that take in all the spellings. Those that
// differ from their first digit on are covered by one that ends in *.
func keepers(spellings []string) []string {
	if len(spellings) == 1 {
		return spellings
	}
	values := lists.Map(spellings, func(text string) string {
		if at := numbers.FindStringIndex(text); at != nil && at[0] > 0 {
			return text[:at[0]] + "*"
		}
		return text
	})
	slices.Sort(values)
	return slices.Compact(values)
}
