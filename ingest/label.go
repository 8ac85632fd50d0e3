package ingest

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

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
	// Under a table of districts. A precinct may be called Iron Range, so it is no total elsewhere.
	planStatistic = regexp.MustCompile(`(?i)^(ideal\b.*|(overall|absolute|relative|population) range|(\w+ )*deviation):?$`)
	scientific    = regexp.MustCompile(`^\d([.,]\d+[eE]\+?|[eE]\+)0*([3-9]|[1-9]\d+)$`)
	numbered      = regexp.MustCompile(`^\d+[A-Z]?$`)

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
	pass, total := s.tally(column, func(cell *table.Cell) bool {
		_, label := parseDistrict(cell.String())
		return isNumbered(label)
	})
	return func(label string) bool {
		return isNumbered(label) || 2*pass <= total && label != "" && label[0] != '#'
	}
}

func isNumbered(label string) bool {
	return isDigits(label) || label == unassigned || numbered.MatchString(label)
}

// findLettered spares the states, such as Massachusetts and Vermont, whose
// chambers have named districts in a national table of numbered ones.
func (r *seatReader) findLettered() map[string]bool {
	rows, lettered := map[string]int{}, map[string]bool{}
	for _, row := range r.sheet.sample {
		state, label := parseDistrict(row[r.main()].String())
		state = cmp.Or(r.expectedState(row), state)
		if rows[state]++; isNumbered(label) {
			rows[state] = math.MinInt
		}
		lettered[state] = rows[state] > 2
	}
	return lettered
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
