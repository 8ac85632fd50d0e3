package heading

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
)

// The universes and the definitions of Black, as a Basis spells them.
const (
	Everyone = "population"
	Adults   = "vap"
	Citizens = "cvap"

	AnyPart   = "any-part"
	Alone     = "alone"
	NHAlone   = "nh-alone"
	NHAnyPart = "nh-any-part"
)

// Group is whom a column counts.
type Group int

// No other group matters here.
const (
	AllRaces Group = iota
	Blacks
	Hispanics
)

// Measure is what a heading says that its column counts.
type Measure struct {
	Group      Group
	Universe   string // "" if the heading does not say
	Definition string // of Black; "" if the heading does not say
	Share      bool
	Vintage    int    // the last two digits of the year, or 0
	Family     string // columns of one family were tabulated together
	Rank       int    // among rivals, the lowest is preferred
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
	{isHispanic, "hispanic hispani hispan hisp latino"}, // dBASE cuts headings to ten letters
	{isHispanic | isAdult, "hvap vahispanic"},
	{isHispanic | isCitizen, "hcvap"},
	{isAdult, "vap vapersons votingage adult adults 18plus f18 over18 age18plus"},
	{isAdult, "18andover 18andolder 18orover 18orolder 18yearsandover 18yearsandolder"},
	{isCitizen, "cvap citizen citizens"},
	{isPeople, "pop population persons pers people"},
	{isSum, "total tot"},
	{isShare, "pct percent percentage perc share frac fraction prop proportion ratio"},
	{isAnyPart, "ap any anypart aloneorincombination"},
	{isAlone, "alone only"},
	{isNotHispanic, "nh nonhisp nonhispanic nothispanic nothispanicorlatino"},
	{0, "of or by race census acs est estimate count num number"},
}

// longestHeading keeps the spelling of a heading quick.
const longestHeading = 120

var (
	leadingYear = regexp.MustCompile(`^(?:19|20)?(\d\d)`)
	// Maptitude heads adults 18+_, and dBASE turns that into F18_ and its % into F_.
	maptitudeShare  = regexp.MustCompile(`^F_(18_)?`)
	maptitudeAdults = regexp.MustCompile(`^(pct)?(f18|18plus)`)
	// JSON nests counts under a key that says nothing of them.
	container = regexp.MustCompile(`^(datasets|totals)\.`)
)

// Unnested returns a heading without the JSON key that only holds it.
func Unnested(name string) string { return container.ReplaceAllString(name, "") }

// Classify reads a heading that counts people. A lower heading may stand alone,
// for when the row above it is no more than a label.
func Classify(c table.Column) (Measure, bool) {
	c.Name = Unnested(c.Name)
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

func classifyWords(heading string) (Measure, bool) {
	if m := maptitudeShare.FindStringSubmatch(heading); m != nil {
		heading = "%" + strings.Replace(heading[len("F_"):], "18_", "18+", len(m[1])/len("18_"))
	}
	heading = Squash(strings.ReplaceAll(strings.ReplaceAll(heading, "%", "pct"), "+", "plus"))
	if len(heading) > longestHeading {
		return Measure{}, false
	}
	traits, vintage, ok := spell(heading)
	has := func(t trait) bool { return traits&t == t }
	m := Measure{Universe: universeOf(traits), Vintage: vintage, Family: strconv.Itoa(vintage)}
	m.Share = has(isShare)
	switch {
	case !ok || has(isBlack|isHispanic):
		return Measure{}, false
	case has(isHispanic):
		m.Group = Hispanics
	case has(isBlack):
		m.Group, m.Definition = Blacks, definitions[traits&(isAnyPart|isAlone|isNotHispanic)]
	case heading == Share.Name:
		m.Group = Blacks
	default:
		return m, m.Universe != "" && traits&(isShare|isAnyPart|isAlone|isNotHispanic) == 0
	}
	// BVAP_TOT yields to BVAP, and Maptitude's Black alone to its any-part Black.
	if has(isSum) || maptitudeAdults.MatchString(heading) && m.Definition != AnyPart {
		m.Rank = 1
	}
	return m, true
}

// spell splits a squashed heading into words of the vocabulary and years.
func spell(text string) (traits trait, vintage int, ok bool) {
	if text == "" {
		return 0, 0, true
	}
	for _, entry := range &vocabulary {
		for word := range strings.SplitSeq(entry.words, " ") {
			rest, found := strings.CutPrefix(text, word)
			if !found {
				continue
			}
			if traits, vintage, ok := spell(rest); ok {
				return traits | entry.traits, vintage, true
			}
		}
	}
	if m := leadingYear.FindStringSubmatch(text); m != nil {
		traits, _, ok = spell(text[len(m[0]):])
		vintage, _ = strconv.Atoi(m[1])
	}
	return traits, vintage, ok
}

func universeOf(traits trait) string {
	switch {
	case traits&isCitizen != 0:
		return Citizens
	case traits&isAdult != 0:
		return Adults
	case traits&isPeople != 0:
		return Everyone
	}
	return ""
}

var definitions = map[trait]string{
	isAnyPart: AnyPart, isAlone: Alone,
	isNotHispanic | isAnyPart: NHAnyPart, isNotHispanic | isAlone: NHAlone, isNotHispanic: NHAlone,
}

// CensusFamily is the family of the decennial census's coded columns.
const CensusFamily = "census"

var (
	// Dave's Redistricting: V_20_VAP_NH_BlackAlone.
	daveCode = regexp.MustCompile(`^[tv](\d\d)(cens|acs|vap|cvap)(adj|nh)?(total|black|blackalone|hispanic)$`)
	// The Census Bureau: P3_004N, P003004 or P0030004.
	censusCode = regexp.MustCompile(`^p(?:(\d+)_(\d{3})n?|(\d{3})0?(\d{3}))$`)
)

func classifyCode(heading string) (Measure, bool) {
	squashed := Squash(heading)
	if m := daveCode.FindStringSubmatch(squashed); m != nil {
		return classifyDave(m[1], m[2], m[3], m[4]), true
	}
	return Measure{Universe: Everyone, Family: CensusFamily, Rank: 3}, squashed == "pop100"
}

// classifyDave prefers the latest decennial count, unadjusted and any-part.
func classifyDave(year, dataset, modifier, field string) Measure {
	const surveyRank = 1000
	m := Measure{Family: year + dataset + modifier, Universe: Everyone}
	m.Vintage, _ = strconv.Atoi(year)
	m.Rank = 2 * (100 - m.Vintage)
	if modifier != "" {
		m.Rank++
	}
	switch dataset {
	case "acs":
		m.Rank += surveyRank
	case Adults, Citizens:
		m.Universe = dataset
	}
	switch field {
	case "black":
		m.Group, m.Definition = Blacks, AnyPart
	case "blackalone":
		m.Group, m.Definition = Blacks, NHAlone
	case "hispanic":
		m.Group = Hispanics
	}
	return m
}

// CensusCell is a cell of a table of the decennial census.
type CensusCell struct{ Table, Line int }

// CensusCellOf returns the cell that either row of a heading codes, or the zero cell.
func CensusCellOf(c table.Column) CensusCell {
	for _, text := range []string{c.Name, c.Group} {
		if m := censusCode.FindStringSubmatch(strings.ToLower(text)); m != nil {
			table, _ := strconv.Atoi(m[1] + m[3])
			line, _ := strconv.Atoi(m[2] + m[4])
			return CensusCell{table, line}
		}
	}
	return CensusCell{}
}
