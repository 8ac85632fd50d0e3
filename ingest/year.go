package ingest

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/seatbound/seatbound/ingest/table"
)

func isYear(n int) bool { return n >= 1788 && n <= 2200 }

func congressYear(congress int) int { return 1786 + 2*congress }

var (
	yearInText    = regexp.MustCompile(`(?:^|\D)(1[89]\d\d|2[01]\d\d)(?:\D|$)`)
	leadingNumber = regexp.MustCompile(`(?i)^(\d{1,4})(?:\.0+|(?:st|nd|rd|th)(?: congress)?)?$`)
	groupedYear   = regexp.MustCompile(`^([12])\D{1,3}(\d{3})$`)
)

// parseYear reads a year, a date or a Congress. A number under 100 is a Congress
// only if the heading says so, since it may as well be a two-digit year.
func parseYear(text string, congress bool) (int, bool) {
	n, err := strconv.Atoi(text)
	if err != nil {
		text = groupedYear.ReplaceAllString(text, "$1$2")
		m := leadingNumber.FindStringSubmatch(text)
		if m == nil {
			m = yearInText.FindStringSubmatch(text)
		}
		if m == nil {
			return 0, false
		}
		n, _ = strconv.Atoi(m[1])
	}
	if n >= 10_000 && n < 100_000 { // a workbook counts dates in days
		n = time.Date(1899, 12, 30+n, 0, 0, 0, 0, time.UTC).Year()
	}
	if n >= 1 && n <= 200 && (congress || n >= 100) {
		n = congressYear(n)
	}
	return n, isYear(n)
}

// findYear looks beyond the columns: to --year, to a Congress in the districts'
// names, or, for history kept in several files, to the file's name.
func (r *seatReader) findYear() {
	s := r.sheet
	var source string
	inName := yearInText.FindAllStringSubmatch(s.stem(), -1)
	switch congress := s.congressInNames(); {
	case s.input.Kind == PlanFile || s.input.Kind == EnsembleFile:
		return
	case s.siblings > 1 && len(inName) == 1:
		r.fallback.year, _ = strconv.Atoi(inName[0][1])
		source = "the file's name"
	case s.job.opts.Year != 0:
		r.fallback.year, source = s.job.opts.Year, "--year"
	case congress != 0:
		r.fallback.year, source = congressYear(congress), "the Congress in the districts' names"
	default:
		return
	}
	s.notice("the year is %d, from %s", r.fallback.year, source)
}

func (s *sheet) congressInNames() int {
	column := s.called("geoname", "name")
	if column == absent {
		return 0
	}
	first := congressNumber.FindStringSubmatch(s.sample[0][column].String())
	if first == nil || !s.all(column, func(c *table.Cell) bool { return strings.Contains(c.String(), first[0]) }) {
		return 0
	}
	congress, _ := strconv.Atoi(first[1])
	return congress
}

var congressHeading = regexp.MustCompile(`(?i)cong|session`)

// readYear records a fault if the cell is no year.
func (s *sheet) readYear(row []table.Cell, column int) int {
	text := row[column].String()
	year, ok := parseYear(text, false)
	if !ok {
		year, ok = parseYear(text, congressHeading.MatchString(s.heading(column)))
	}
	if !ok {
		s.fail(column, "%s is neither a four-digit year nor a Congress", show(&row[column]))
	}
	return year
}
