package ingest

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
)

type group int

const (
	allRaces group = iota
	black
	hispanic
)

// measure is what a column's heading says that it counts.
type measure struct {
	columns    []int // added together
	group      group
	universe   string // everyone, adults, citizens, or "" if the heading does not say
	definition string // of Black
	share      bool
	doubtful   bool   // a share that does not say of whom, after a total of all ages
	vintage    int    // the last two digits of the year, or 0
	family     string // columns of one family were tabulated together
	rank       int    // among rivals, the lowest is preferred
}

type trait uint16

const (
	isBlack trait = 1 << iota
	isHispanic
	isAdult
	isCitizen
	isPeople
	isSum
	isShare
	isAnyPart
	isAlone
	isNotHispanic
)

// vocabulary holds the words that headings for counts of people are made of.
// A heading with any other word in it counts something else.
var vocabulary = [...]struct {
	traits trait
	words  string
}{
	{isBlack, "black blacks blk africanamerican afam"},
	{isBlack | isAdult, "bvap vablack"},
	{isBlack | isCitizen, "bcvap"},
	{isBlack | isPeople, "bpop"},
	{isBlack | isAnyPart, "apb"},
	{isHispanic, "hispanic hisp latino"},
	{isHispanic | isAdult, "hvap vahispanic"},
	{isHispanic | isCitizen, "hcvap"},
	{isAdult, "vap vapersons votingage adult adults 18plus f18 18andover 18andolder 18orover 18orolder 18yearsandover 18yearsandolder over18 age18plus"},
	{isCitizen, "cvap citizen citizens"},
	{isPeople, "pop population persons people"},
	{isSum, "total tot"},
	{isShare, "pct percent percentage perc share frac fraction prop proportion ratio"},
	{isAnyPart, "ap any anypart aloneorincombination"},
	{isAlone, "alone only"},
	{isNotHispanic, "nh nonhisp nonhispanic nothispanic nothispanicorlatino"},
	{0, "of or by race census acs est estimate count num number"},
}

var leadingYear = regexp.MustCompile(`^(?:19|20)?(\d\d)`)

// spell splits a squashed heading into words of the vocabulary and years.
func spell(text string) (traits trait, vintage int, ok bool) {
	if text == "" {
		return 0, 0, true
	}
	for _, entry := range &vocabulary {
		for word := range strings.SplitSeq(entry.words, " ") {
			if rest, found := strings.CutPrefix(text, word); found {
				if traits, vintage, ok := spell(rest); ok {
					return traits | entry.traits, vintage, true
				}
			}
		}
	}
	if m := leadingYear.FindStringSubmatch(text); m != nil {
		traits, _, ok = spell(text[len(m[0]):])
		vintage, _ = strconv.Atoi(m[1])
	}
	return traits, vintage, ok
}

// classify reads a heading. A lower heading may stand alone, for when the row
// above it is no more than a label.
func classify(c table.Column) (measure, bool) {
	for _, text := range []string{c.Group, c.Name} {
		if m, ok := classifyCode(text); ok {
			return m, true
		}
	}
	if m, ok := classifyWords(c.String()); ok || c.Group == "" {
		return m, ok
	}
	return classifyWords(c.Name)
}

func classifyWords(heading string) (measure, bool) {
	heading = squash(strings.NewReplacer("%", "pct", "+", "plus").Replace(heading))
	if len(heading) > 120 {
		return measure{}, false
	}
	traits, vintage, ok := spell(heading)
	has := func(t trait) bool { return traits&t == t }
	m := measure{vintage: vintage, family: strconv.Itoa(vintage), share: has(isShare)}
	switch {
	case has(isCitizen):
		m.universe = citizens
	case has(isAdult):
		m.universe = adults
	case has(isPeople):
		m.universe = everyone
	}
	switch {
	case !ok || has(isBlack|isHispanic):
		return measure{}, false
	case has(isHispanic):
		m.group = hispanic
	case has(isBlack):
		m.group = black
		m.definition = map[trait]string{
			isAnyPart: anyPart, isAlone: alone, isNotHispanic | isAnyPart: nhAnyPart, isNotHispanic | isAlone: nhAlone, isNotHispanic: nhAlone,
		}[traits&(isAnyPart|isAlone|isNotHispanic)]
	case traits == isShare && heading == roleShare:
		m.group = black
	default:
		return m, m.universe != "" && traits&(isShare|isAnyPart|isAlone|isNotHispanic) == 0
	}
	if has(isSum) { // BVAP_TOT yields to BVAP
		m.rank = 1
	}
	return m, true
}
