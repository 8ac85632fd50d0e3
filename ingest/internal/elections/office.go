package elections

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/internal/lists"
)

// Names of the U.S. House, from officeOf. "House" alone may be a state's, so it yields to the other.
const (
	usHouse   = "US House"
	bareHouse = "House"
)

var (
	namesUSHouse = regexp.MustCompile(`^(us|unitedstates)(house|rep)`)
	// A title that only mentions Congress is the House's if it has no other words than these.
	congressTitle = regexp.MustCompile(`^(us|unitedstates|house|representatives?|rep|members?|` +
		`congress(ional|(wo)?man|person)?|in|to|the|of|for|at|large|no|number|cd|vote|one|` +
		`general|special|primary|runoff|election|unexpired|short|partial|full|term|vacancy|` +
		`dem|democratic|republican|first|second|third|[a-z]{3,8}th|[a-z]{2}$)+$`)
	// A contest that is one party's is a primary.
	oneParty = regexp.MustCompile(`(?i)\b(dem|democrat(ic)?|republican|gop|libertarian)\b|[-(,–]\s*(rep|r|d)\s*\)?$|` +
		`^rep\W+(u\.? ?s\b|united|rep)`)
	notADistrict   = regexp.MustCompile(`(?i)\d+(st|nd|rd|th)\W+(u\.? ?s\.? |united states )?congress\b|\b\d{4}\b`)
	namesBareHouse = regexp.MustCompile(`^(house(ofrepresentatives)?|representative)$`)
	// These are elected by congressional district too.
	namesAnother = regexp.MustCompile(`senat|board|regent|committee|convention|elector|commission`)
	officeDetail = regexp.MustCompile(`dist(rict)?|\d+(st|nd|rd|th)?`)
	numbers      = regexp.MustCompile(`\d+`)
	voteFor      = regexp.MustCompile(`(?i)\b(?:vote for|elect)\D{0,20}?(\d{1,3}|two|three)\b`)
)

// officeOf gives one name to the spellings of an office, without its numbers.
func officeOf(text string) string {
	text = officeDetail.ReplaceAllString(heading.Squash(text), "")
	switch {
	case namesUSHouse.MatchString(text) && !namesAnother.MatchString(text),
		strings.Contains(text, "congress") && congressTitle.MatchString(text):
		return usHouse
	case namesBareHouse.MatchString(text):
		return bareHouse
	}
	return text
}

// postOf returns the numbers in an office's name other than its district's, as the
// 2 of "State House 1 Pos. 2".
func postOf(office, district string) string {
	found := lists.Map(numbers.FindAllString(office, -1), func(text string) string {
		return label.Parse(text).Name
	})
	if i := slices.Index(found, district); i >= 0 {
		found = slices.Delete(found, i, i+1)
	}
	return strings.Join(found, " ")
}

// membersInOffice reads the "Vote for 2" in the names of offices. The column may be nil.
func membersInOffice(office *frame.Column) func(row int) int {
	if office == nil {
		return func(int) int { return 1 }
	}
	return frame.Memo(office, func(row int) int {
		m := voteFor.FindStringSubmatch(office.Text(row))
		if m == nil {
			return 1
		}
		members, _ := strconv.Atoi(m[1])
		return max(members, slices.Index([]string{"", "one", "two", "three"}, strings.ToLower(m[1])))
	})
}
