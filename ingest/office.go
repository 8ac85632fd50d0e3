package ingest

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/words"
)

// Names of the U.S. House, from officeOf. "House" alone may be a state's, so it yields to the other.
const (
	usHouse   = "US House"
	bareHouse = "House"
)

var (
	namesUSHouse   = regexp.MustCompile(`^(us|unitedstates)(house|rep)|congress`)
	namesBareHouse = regexp.MustCompile(`^(house(ofrepresentatives)?|representative)$`)
	officeDetail   = regexp.MustCompile(`dist(rict)?|\d+(st|nd|rd|th)?`)
)

// officeOf gives one name to the spellings of an office, without its district.
func officeOf(cell *table.Cell) string {
	switch text := officeDetail.ReplaceAllString(squash(cell.String()), ""); {
	case namesUSHouse.MatchString(text) && !strings.Contains(text, "senat"):
		return usHouse
	case namesBareHouse.MatchString(text):
		return bareHouse
	default:
		return text
	}
}

// officeFilter keeps one office from returns that may cover a whole ballot.
type officeFilter struct {
	sheet    *sheet
	column   int
	federal  bool // the file is known to have the U.S. House
	contests map[string][]*contest
	spelling map[string]string
}

func (s *sheet) newOfficeFilter() *officeFilter {
	f := &officeFilter{sheet: s, column: s.use("office", s.called("office", "officename", "officetitle", "chamber")),
		contests: map[string][]*contest{}, spelling: map[string]string{}}
	f.federal = f.column != absent && slices.ContainsFunc(s.sample, func(row []table.Cell) bool { return officeOf(&row[f.column]) == usHouse })
	return f
}

// read returns a row's office, or leaves the row out if it cannot be the one wanted.
func (f *officeFilter) read(row []table.Cell, district int) (office string, wanted bool) {
	if f.column == absent {
		return "", true
	}
	office = officeOf(&row[f.column])
	f.federal = f.federal || office == usHouse
	if office != usHouse && (f.federal || office != bareHouse && row[district].Missing()) {
		f.sheet.leave("another office")
		return "", false
	}
	if _, known := f.spelling[office]; !known {
		f.spelling[office] = row[f.column].String()
	}
	return office, true
}

// choose returns the contests of the only office, or else of the House.
func (f *officeFilter) choose() ([]*contest, error) {
	offices := slices.Sorted(maps.Keys(f.contests))
	if len(offices) == 0 {
		return nil, nil
	}
	chosen := offices[0]
	switch {
	case f.contests[usHouse] != nil:
		chosen = usHouse
	case f.contests[bareHouse] != nil:
		chosen = bareHouse
	case len(offices) > 1:
		return nil, f.sheet.errorf("the returns cover several offices (%s): keep the rows of one", words.List(slices.Sorted(maps.Values(f.spelling)), shownKeys))
	}
	for _, office := range offices {
		for _, c := range f.contests[office] {
			if office != chosen {
				f.sheet.leaveAt("another office", c.line, c.rows)
			}
		}
	}
	if f.column != absent {
		f.sheet.notice("the office is %q", words.Clip(f.spelling[chosen], 60))
	}
	return f.contests[chosen], nil
}
