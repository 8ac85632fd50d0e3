package heading

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
)

// PartyVotes is what a heading says of a column of one party's votes.
type PartyVotes struct {
	Democratic bool // or else Republican
	// Contest is a phrase such as "2020 president", or "" if the heading does not say.
	Contest string
	// Candidate is a source's code for them, if the column is one candidate's, so that a party may have several.
	Candidate string
	// NominatedIn is the year that a nominee's name gives away, or "".
	NominatedIn string
}

// President2020 is the contest that the bundled history uses.
const President2020 = "2020 president"

// partyCodes are the sources' coded headings, in lower case.
var partyCodes = [...]*regexp.Regexp{
	// Dave's Redistricting: E_20_PRES_Dem.
	regexp.MustCompile(`^e_(?P<year>\d\d(?:-\d\d)?)_(?P<office>\w+)[_.](?P<party>dem|rep)$`),
	// ALARM: pre_20_dem_bid.
	regexp.MustCompile(`^(?P<office>[a-z]{3})_(?P<year>\d\d)_(?P<party>dem|rep)_(?P<who>[a-z]{2,3})$`),
	// VEST: G20PREDBID, and R or S for a runoff or a special election.
	regexp.MustCompile(`^(?P<round>[grs])(?P<year>\d\d)(?P<office>[a-z][a-z0-9]{2})(?P<party>[dr])(?P<who>[a-z]{3})$`),
	// MGGG and others: PRES16D, G20PRED, EL16G_PR_D and G20DPRS.
	regexp.MustCompile(`^` + codeOffice + `_?(?P<year>(?:19|20)?\d\d)_?` + codeParty + `$`),
	regexp.MustCompile(`^(?:[gt]|el)(?P<year>\d\d)g?_?` + codeOffice + `_?` + codeParty + `$`),
	regexp.MustCompile(`^g(?P<year>\d\d)(?P<party>[dr])` + codeOffice + `$`),
}

const (
	codeOffice = `(?P<office>pr|pre|prs|pres|sen|uss|gov|gv|ltg|lg|ag|atg|sos|tre|treas|aud|ush|hor|cong|ssen|sth)`
	codeParty  = `(?P<party>d|r|dem|rep)`
)

// contestWords are the words that a plain heading of a party's votes is made of.
var contestWords = regexp.MustCompile(`^(?:(dem(?:ocrat(?:ic|s)?)?)|(rep(?:ublicans?)?|gop)|((?:19|20)?\d\d)|` +
	`(pres(?:ident(?:ial)?)?|pre|prs|senate|sen|gov(?:ernor)?|house)|(?:joe)?(biden)|(?:hillary)?(clinton)|` +
	`(?:kamala)?(harris)|(?:donald)?(trump)|votes?|total|party|count|us)`)

// ClassifyParty reads a heading of Democratic or Republican votes.
func ClassifyParty(c table.Column) (PartyVotes, bool) {
	name := strings.ToLower(Unnested(c.Name))
	for _, code := range partyCodes {
		m := code.FindStringSubmatch(name)
		if m == nil {
			continue
		}
		part := func(name string) string {
			if at := code.SubexpIndex(name); at >= 0 {
				return m[at]
			}
			return ""
		}
		round := map[string]string{"r": " runoff", "s": " special"}[part("round")]
		return PartyVotes{
			Democratic: part("party")[0] == 'd', Candidate: part("who"),
			Contest: contestName(part("year"), part("office")) + round,
		}, true
	}
	return classifyPartyWords(Squash(c.Group + name))
}

// minorLine is VEST's code for a named minor party's column. O is for other parties and write-ins.
var minorLine = regexp.MustCompile(`^g(\d\d)([a-z][a-z0-9]{2})[^dro]([a-z]{3})$`)

// IsMinorLine reports whether a column has a major party's candidate's votes on another party's line.
func (p PartyVotes) IsMinorLine(c table.Column) bool {
	if p.Candidate == "" {
		return false
	}
	m := minorLine.FindStringSubmatch(strings.ToLower(Unnested(c.Name)))
	return m != nil && m[3] == p.Candidate && contestName(m[1], m[2]) == p.Contest
}

func classifyPartyWords(text string) (PartyVotes, bool) {
	// "party_dem" counts those registered with a party.
	if strings.Contains(text, "party") && !strings.Contains(text, "vote") {
		return PartyVotes{}, false
	}
	var dem, rep bool
	var year, office, nominated string
	for text != "" {
		m := contestWords.FindStringSubmatch(text)
		if m == nil {
			return PartyVotes{}, false
		}
		nominee := m[5] + m[6] + m[7]
		dem, rep = dem || m[1]+nominee != "", rep || m[2]+m[8] != ""
		year, office = cmp.Or(m[3], year), cmp.Or(m[4], office)
		nominated = cmp.Or(map[string]string{"clinton": "2016", "biden": "2020", "harris": "2024"}[nominee], nominated)
		if nominee+m[8] != "" {
			office = "president"
		}
		text = text[len(m[0]):]
	}
	if n, _ := strconv.Atoi(year); n%4 != 0 && contestName("", office) == "president" {
		year = "" // it is a candidate's number, as in PRSDEM01
	}
	return PartyVotes{Democratic: dem, Contest: contestName(year, office), NominatedIn: nominated}, dem != rep
}

// NameContest names a contest by the texts of its year and office, either of which may be "".
func NameContest(year, office string) string {
	office = strings.ToLower(office)
	if strings.Contains(office, "president") {
		office = "president"
	}
	return contestName(year, office)
}

var officeNames = map[string]string{
	"pre": "president", "prs": "president", "pres": "president", "presidential": "president",
	"pr": "president", "gv": "governor", "ssen": "state senate", "sth": "state house",
	"uss": "senate", "sen": "senate", "gov": "governor", "ush": "house", "hor": "house", "cong": "house",
}

func contestName(year, office string) string {
	if n, err := strconv.Atoi(year[:min(len(year), 2)]); err == nil && len(year) != len("2020") {
		const firstOfLastCentury = 70
		century := "20"
		if n >= firstOfLastCentury {
			century = "19"
		}
		year = century + year
	}
	return strings.TrimSpace(year + " " + strings.ReplaceAll(cmp.Or(officeNames[office], office), "_", " "))
}

var (
	composite  = regexp.MustCompile(`\bcomp(osite)?\b|^\d+-\d+ `)
	byDistrict = regexp.MustCompile(`\b(house|cong|con|state senate|assembly|sldu|sldl|h\d\d)\b`)
)

// IsComposite reports whether a contest's name is that of an average of several.
func IsComposite(contest string) bool { return composite.MatchString(contest) }

// IsByDistrict reports whether a contest's name is that of an office which districts elect.
func IsByDistrict(contest string) bool { return byDistrict.MatchString(contest) }

var forCongress = regexp.MustCompile(`^(\d+ )?house$`)

// IsForCongress reports whether a contest's name is that of the U.S. House.
func IsForCongress(contest string) bool { return forCongress.MatchString(contest) }
