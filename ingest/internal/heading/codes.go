package heading

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
)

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
