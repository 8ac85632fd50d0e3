package ingest

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/seatbound/seatbound/ingest/table"
	"github.com/seatbound/seatbound/internal/usa"
)

// Labels with a meaning of their own.
const (
	atLarge    = "0"
	unassigned = "ZZ"
)

var (
	totalWords = regexp.MustCompile(`(?i)^((grand |sub-?)?totals?\b.*|.* totals?:?|sum|summary|average|mean|all( districts| states)?|state ?wide|nation(al|wide)?|u\.?s\.?(a\.?)?|united states)$`)
	scientific = regexp.MustCompile(`^\d([.,]\d+[eE]\+?|[eE]\+)0*([3-9]|[1-9]\d+)$`)
	numbered   = regexp.MustCompile(`^\d+[A-Z]?$`)

	geoidPrefix    = regexp.MustCompile(`(?i)^\d{3}[0-9A-Z]{2,4}US`)
	postalPrefix   = regexp.MustCompile(`^([A-Z]{2})[-–—_ .:/]*(\d+[A-Z]?|AL|ZZ|AT.?LARGE|(?:CD|DISTRICT) ?\d+)$`)
	congressNumber = regexp.MustCompile(`(?i)\(?\b(\d{2,3})(?:st|nd|rd|th) congress\b\)?`)
	labelNoise     = regexp.MustCompile(`\(\d{4}\)|['’]S?|\b(CONGRESSIONAL|DISTRICTS?|DIST|STATE|HOUSE|SENATE|ASSEMBLY|DELEGATE|THE|NO)\b|[#(),:]`)
	labelNumber    = regexp.MustCompile(`^(?:[CHSLA]D)?[-–—_ .]*0*(\d+)(?:\.0+|ST|ND|RD|TH|[- ]?([A-Z]))?$`)
	labelAtLarge   = regexp.MustCompile(`^(AL|AT.?LARGE)$`)
	labelNone      = regexp.MustCompile(`^(Z{2,}|UN|UNASSIGNED|NOT ASSIGNED|.*NOT DEFINED.*|-1(\.0)?)$`)
)

func isTotal(text string) bool {
	if len(text) <= 2 { // spares the pattern for every postal code
		return strings.EqualFold(text, "US")
	}
	return !isDigits(text) && len(text) < 80 && totalWords.MatchString(text)
}

// isRounded recognises a spreadsheet's rendering of a long number, with its last digits gone.
func isRounded(text string) bool {
	return len(text) > 3 && !isDigits(text) && scientific.MatchString(text)
}

// labelCheck returns a test of whether a label belongs in a column. Districts may
// have any names, but a word or a #REF! among numbers is a mistake, not one more district.
func (s *sheet) labelCheck(column int) func(label string) bool {
	isNumbered := func(label string) bool { return isDigits(label) || label == unassigned || numbered.MatchString(label) }
	pass, total := s.tally(column, func(cell *table.Cell) bool {
		_, label := parseDistrict(cell.String())
		return isNumbered(label)
	})
	return func(label string) bool {
		return isNumbered(label) || 4*pass < 3*total && label != "" && label[0] != '#'
	}
}

func (s *sheet) failLabel(column int, cell *table.Cell) {
	s.fail(column, "%s is not a district like the others in its column", show(cell))
}

func isDigits(text string) bool { return text != "" && leadingDigits(text) == len(text) }

func leadingDigits(text string) (n int) {
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return n
}

// parseDistrict reads "07", "AL-07", "Alabama's 7th", "5001800US0107" or "12A".
// The state is "" if the text names none. The label has no leading zeros.
func parseDistrict(text string) (state, label string) {
	if isDigits(text) {
		return "", trimZeros(text)
	}
	text = strings.ToUpper(strings.Join(strings.Fields(norm.NFKC.String(text)), " "))
	if n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil && n >= 0 && n < 1000 && n == math.Trunc(n) && !isRounded(text) && !labelNumber.MatchString(text) {
		return "", strconv.Itoa(int(n)) // as in 2E+00
	}
	if prefix := geoidPrefix.FindString(text); prefix != "" {
		if state, label = splitGeoid(text[len(prefix):]); state != "" {
			return state, label
		}
	}
	if m := postalPrefix.FindStringSubmatch(text); m != nil {
		if s, ok := usa.Find(m[1]); ok {
			return s.Code, plainLabel(m[2])
		}
	}
	text = congressNumber.ReplaceAllString(text, "")
	if i := strings.LastIndexAny(text, ",;"); i >= 0 {
		if s, ok := usa.Find(text[i+1:]); ok && !isDigits(strings.TrimSpace(text[i+1:])) {
			return s.Code, plainLabel(text[:i])
		}
	}
	for i := min(len(text)-1, len("NORTHERN MARIANA ISLANDS")); i > 3; i-- { // the longest name first
		if text[i]-'A' > 25 && text[i-1]-'A' <= 25 && text[0]-'A' <= 25 {
			if s, ok := usa.Find(text[:i]); ok {
				if label := plainLabel(text[i:]); label != "" {
					return s.Code, label
				}
			}
		}
	}
	return "", plainLabel(text)
}

func plainLabel(text string) string {
	if labelNone.MatchString(text) {
		return unassigned
	}
	bare := strings.Trim(strings.Join(strings.Fields(labelNoise.ReplaceAllString(text, " ")), " "), "-–—_ .")
	if m := labelNumber.FindStringSubmatch(bare); m != nil {
		return m[1] + m[2]
	}
	if labelAtLarge.MatchString(bare) {
		return atLarge
	}
	return strings.TrimSpace(text)
}

func trimZeros(digits string) string {
	if trimmed := strings.TrimLeft(digits, "0"); trimmed != "" {
		return trimmed
	}
	return "0"
}

// splitGeoid reads a district's GEOID: two digits of state, and two or three of district.
func splitGeoid(id string) (state, label string) {
	if len(id) < 4 || len(id) > 5 || !isDigits(id[:2]) {
		return "", ""
	}
	fips, _ := strconv.Atoi(id[:2])
	s, _ := usa.ByFIPS(fips)
	return s.Code, plainLabel(strings.ToUpper(id[2:]))
}

func sameDistrict(a, b string) bool {
	_, labelA := parseDistrict(a)
	_, labelB := parseDistrict(b)
	return labelA == labelB
}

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
