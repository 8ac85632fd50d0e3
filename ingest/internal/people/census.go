package people

import (
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/internal/frame"
	"github.com/seatbound/seatbound/ingest/internal/heading"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/internal/lists"
)

// The decennial census heads its columns with codes, and reuses them. Adults by
// race and by Hispanic origin are tables P3 and P4 in the redistricting data
// (P.L. 94-171), P10 and P11 in the DHC and 2010's Summary File 1, and P5 and P6
// in 2000's. In all but the first, P3 counts every age.

// data.census.gov names a download for its product.
var censusProduct = regexp.MustCompile(`(?i)^decennial([a-z]{2})`)

// withBlack lists the lines of a table of races for the 32 combinations that
// include Black. In a table of origin each is two lines further down.
var withBlack = []int{
	4, 11, 16, 17, 18, 19, 27, 28, 29, 30, 37, 38, 39, 40, 41, 42,
	48, 49, 50, 51, 52, 53, 58, 59, 60, 61, 64, 65, 66, 67, 69, 71,
}

type censusColumns map[heading.CensusCell]*frame.Column

// censusMeasures returns what the coded columns count.
func censusMeasures(f *source.File) []measure {
	at := censusColumns{}
	for _, c := range f.Columns {
		if cell := heading.CensusCellOf(c.Heading); cell.Table != 0 {
			at[cell] = c
		}
	}
	var all []measure
	add := func(m heading.Measure, table int, lines ...int) {
		m.Family = heading.CensusFamily
		if columns := at.find(table, lines...); columns != nil && labelAgrees(m.Group, columns[0]) {
			all = append(all, measure{Measure: m, columns: columns})
		}
	}
	black := func(universe, definition string, rank int) heading.Measure {
		return heading.Measure{Group: heading.Blacks, Universe: universe, Definition: definition, Rank: rank}
	}

	add(heading.Measure{Universe: heading.Everyone, Rank: 2}, 1, 1)
	p3 := at.p3(f.Stem())
	if p3.CountsAllAges() {
		add(heading.Measure{Universe: heading.Everyone, Rank: 4}, 3, 1)
		add(black(heading.Everyone, heading.Alone, 4), 3, p3.BlackLine())
	}
	race := at.adultTable(p3)
	origin := race + 1
	add(heading.Measure{Universe: heading.Adults, Rank: 2}, race, 1)
	add(heading.Measure{Universe: heading.Adults, Rank: 3}, origin, 1)
	add(heading.Measure{Universe: heading.Adults, Group: heading.Hispanics, Rank: 2}, origin, 2)
	add(black(heading.Adults, heading.Alone, 4), race, 4)
	add(black(heading.Adults, heading.NHAlone, 5), origin, 6)
	add(black(heading.Adults, heading.AnyPart, 2), race, withBlack...)
	lower := lists.Map(withBlack, func(line int) int { return line + 2 })
	add(black(heading.Adults, heading.NHAnyPart, 3), origin, lower...)
	return all
}

func (at censusColumns) p3(stem string) rule.CensusP3 {
	product := censusProduct.FindStringSubmatch(stem)
	p := rule.CensusP3{OtherProduct: product != nil && !strings.EqualFold(product[1], "pl")}
	p.Population = at.sum(1, 1)
	p.Lines[1] = at.sum(3, 1)
	if at.find(3, 2, 3, 4, 5, 6, 7, 8) != nil {
		for line := 2; line < len(p.Lines); line++ {
			p.Lines[line] = at.sum(3, line)
		}
	}
	return p
}

// adultTable returns the number of the table of adults by race.
func (at censusColumns) adultTable(p3 rule.CensusP3) int {
	switch {
	case at.find(10, 1) != nil || at.find(11, 1) != nil:
		return 10
	case p3.CountsAllAges() && p3.BlackLine() == 4 && at.sum(5, 1) < p3.Lines[1]:
		return 5
	case p3.CountsAllAges(), p3.Population > 0 && at.sum(4, 1) == p3.Population:
		return 10
	}
	return 3
}

// find returns the columns of some lines of a table, or nil unless it has them all.
func (at censusColumns) find(table int, lines ...int) []*frame.Column {
	columns := lists.Map(lines, func(line int) *frame.Column {
		return at[heading.CensusCell{Table: table, Line: line}]
	})
	if slices.Contains(columns, nil) {
		return nil
	}
	return columns
}

// sum adds up a cell over the rows. It is 0 for one that the file lacks.
func (at censusColumns) sum(table, line int) float64 {
	columns := at.find(table, line)
	if columns == nil {
		return 0
	}
	return source.Numbers(columns[0], 0, true).Spread().Sum
}

// labelAgrees checks a code against the label under it, such as "Total!!White alone".
func labelAgrees(group heading.Group, c *frame.Column) bool {
	text := heading.Squash(c.Heading.String())
	switch {
	case group == heading.AllRaces || !strings.Contains(c.Heading.Name, "!!"):
		return true
	case group == heading.Hispanics:
		return strings.Contains(text, "hispanic") && !strings.Contains(text, "nothispanic")
	}
	return strings.Contains(text, "black")
}

// isOfAnotherGroup reports whether a heading, in words or as a code of the Census, names people who are not Black.
func isOfAnotherGroup(c *frame.Column) bool {
	if line := heading.CensusCellOf(c.Heading).Line; line != 0 {
		const aloneInShortTable = 3
		return line != aloneInShortTable && !slices.Contains(withBlack, line) && !slices.Contains(withBlack, line-2)
	}
	name := heading.Squash(c.Name())
	return !mentionsBlack.MatchString(name) && namesAnyGroup.MatchString(name)
}
