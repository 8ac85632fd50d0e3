// Package label reads the text of single cells: districts' labels, years, and
// the words that mark totals. What a whole column makes of them is for its reader.
package label

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/seatbound/seatbound/internal/usa"
)

// Names with a meaning of their own.
const (
	AtLarge    = "0"
	Unassigned = "ZZ"
)

var (
	geoidPrefix    = regexp.MustCompile(`(?i)^\d{3}[0-9A-Z]{2}(\d\d)?US`)
	postalPrefix   = regexp.MustCompile(`(?i)^([A-Z]{2})[-–—_ .:/]*(\d+[A-Z]?|AL|ZZ|AT.?LARGE|(?:CD|DISTRICT) ?\d+)$`)
	congressNumber = regexp.MustCompile(`(?i)\(?\b(\d{2,3})(?:st|nd|rd|th) congress\b\)?`)

	// These apply to text in upper case.
	noise = regexp.MustCompile(`\(\d{4}\)|['’]S?|[#(),:]|` +
		`\b(CONGRESSIONAL|DISTRICTS?|DIST|STATE|HOUSE|SENATE|ASSEMBLY|DELEGATE|THE|NO)\b`)
	number   = regexp.MustCompile(`^(?:[CHSLA]D)?[-–—_ .]*0*(\d+)(?:\.0+|ST|ND|RD|TH|[- ]?([A-Z]))?$`)
	atLarge  = regexp.MustCompile(`^(AL|AT.?LARGE)$`)
	none     = regexp.MustCompile(`^(Z{2,}|UN|UNASSIGNED|NOT ASSIGNED|.*NOT DEFINED.*|-1(\.0)?)$`)
	numbered = regexp.MustCompile(`^\d+[A-Z]?$`)
)

// District is a label taken apart.
type District struct {
	// State is the state that the label seems to name, or "".
	State string
	// Name is the rest: "7" for 07 or 7th, "12A", or any other text as it was spelt.
	Name string
	// Bare is the name if the label turns out to name no state.
	Bare string
	// Coded is set if the state is given by a code, and not spelt out.
	Coded bool
}

// Parse reads "07", "AL-07", "Alabama's 7th", "5001800US0107", "12A" or "North".
func Parse(text string) District {
	if IsDigits(text) {
		name := strings.TrimLeft(text[:len(text)-1], "0") + text[len(text)-1:]
		return District{Name: name, Bare: name}
	}
	spelt := strings.TrimPrefix(text, "'")
	text = strings.Join(strings.Fields(norm.NFKC.String(spelt)), " ")
	d := District{Bare: spelt}
	if name, ok := tidy(text); ok {
		d.Bare = name
	}
	d.State, d.Name, d.Coded = cutState(text)
	if d.State == "" {
		d.Name = d.Bare
	}
	return d
}

func cutState(text string) (state, name string, coded bool) {
	if id, prefixed := CutGeoidPrefix(text); prefixed {
		state, name = SplitGeoid(id)
		return state, name, true
	}
	if m := postalPrefix.FindStringSubmatch(text); m != nil {
		if s, ok := usa.Find(m[1]); ok {
			return s.Code, nameOf(m[2]), true
		}
	}
	text = congressNumber.ReplaceAllString(text, "")
	if i := strings.LastIndexAny(text, ",;"); i >= 0 && !IsDigits(strings.TrimSpace(text[i+1:])) {
		if s, ok := usa.Find(text[i+1:]); ok {
			return s.Code, nameOf(text[:i]), false
		}
	}
	isLetter := func(i int) bool { return text[i]|' '-'a' <= 'z'-'a' }
	const shortest, longest = len("Ohio"), len("Northern Mariana Islands")
	for end := min(len(text)-1, longest); end >= shortest && isLetter(0); end-- {
		if isLetter(end) || !isLetter(end-1) {
			continue
		}
		if s, ok := usa.Find(text[:end]); ok && nameOf(text[end:]) != "" {
			return s.Code, nameOf(text[end:]), false
		}
	}
	return "", "", false
}

func nameOf(text string) string {
	if name, ok := tidy(text); ok {
		return name
	}
	return strings.TrimSpace(text)
}

// tidy returns the usual name of a numbered, at-large or unassigned district.
func tidy(text string) (string, bool) {
	text = strings.ToUpper(strings.TrimSpace(congressNumber.ReplaceAllString(text, "")))
	if none.MatchString(text) {
		return Unassigned, true
	}
	bare := strings.Join(strings.Fields(noise.ReplaceAllString(text, " ")), " ")
	bare = strings.Trim(bare, "-–—_ .")
	if m := number.FindStringSubmatch(bare); m != nil {
		return m[1] + m[2], true
	}
	// A spreadsheet may write 2 as 2,0 or 2E+00.
	n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err == nil && n >= 0 && n < 1000 && n == math.Trunc(n) && strings.ContainsAny(text, ",.+") {
		return strconv.Itoa(int(n)), true
	}
	return AtLarge, atLarge.MatchString(bare)
}

// IsNumbered reports whether a name is a number, with a letter or without, or Unassigned.
func IsNumbered(name string) bool {
	return IsDigits(name) || name == Unassigned || numbered.MatchString(name)
}

// IsSenate reports whether a label starts with SD, which may stand for Senate District.
func IsSenate(text string) bool { return len(text) > 2 && strings.EqualFold(text[:2], "SD") }

// Congress returns the Congress that a district's name mentions, or 0.
func Congress(text string) int {
	m := congressNumber.FindStringSubmatch(text)
	if m == nil {
		return 0
	}
	congress, _ := strconv.Atoi(m[1])
	return congress
}

// IsDigits reports whether text is one digit or more, and nothing else.
func IsDigits(text string) bool { return text != "" && leadingDigits(text) == len(text) }

func leadingDigits(text string) (n int) {
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return n
}

// Compare orders names: 2 before 10, and 10 before 10A.
func Compare(a, b string) int {
	return cmp.Or(leadingDigits(a)-leadingDigits(b), strings.Compare(a, b))
}
