package ingest

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/ingest/table"
)

// The decennial census heads its columns with codes, and reuses them. In the
// redistricting data (P.L. 94-171), tables P3 and P4 count adults. In the DHC and
// Summary File 1 they count all ages, in other cells, and the adults are P10 and P11.

const censusFamily = "census"

var (
	// P3_004N, P003004 or P0030004.
	censusCode = regexp.MustCompile(`^p(?:(\d+)_(\d{3})n?|(\d{3})0?(\d{3}))$`)
	// data.census.gov names a download for its product.
	censusProduct = regexp.MustCompile(`(?i)^decennial([a-z]{2})`)
)

// censusCell is a cell of a census table.
type censusCell struct{ table, line int }

func parseCensusCode(heading string) censusCell {
	m := censusCode.FindStringSubmatch(strings.ToLower(heading))
	if m == nil {
		return censusCell{}
	}
	table, _ := strconv.Atoi(m[1] + m[3])
	line, _ := strconv.Atoi(m[2] + m[4])
	return censusCell{table, line}
}

// censusColumns maps the cells that a file has to their columns.
type censusColumns map[censusCell]int

// censusMeasures returns what the coded columns count.
func (s *sheet) censusMeasures() []measure {
	at := censusColumns{}
	for i, c := range s.columns {
		at[parseCensusCode(c.Group)], at[parseCensusCode(c.Name)] = i, i
	}
	var all []measure
	add := func(m measure, table int, lines ...int) {
		m.family = censusFamily
		if m.columns = at.find(table, lines...); m.columns != nil && (m.group == allRaces || s.labelAgrees(m)) {
			all = append(all, m)
		}
	}
	add(measure{universe: everyone, rank: 2}, 1, 1)
	race, origin := 3, 4
	allAges := s.countsAllAges(at)
	if allAges || at.find(10, 1) != nil || at.find(11, 1) != nil {
		race, origin = 10, 11
	}
	if allAges {
		add(measure{universe: everyone, rank: 4}, 3, 1)
		add(measure{universe: everyone, group: black, definition: alone, rank: 4}, 3, 3)
	}
	add(measure{universe: adults, rank: 2}, race, 1)
	add(measure{universe: adults, rank: 3}, origin, 1)
	add(measure{universe: adults, group: hispanic, rank: 2}, origin, 2)
	add(measure{universe: adults, group: black, definition: alone, rank: 4}, race, 4)
	add(measure{universe: adults, group: black, definition: nhAlone, rank: 5}, origin, 6)

	// Any-part Black is spread over the 32 combinations of races that include it.
	lines := []int{4, 11, 16, 17, 18, 19, 27, 28, 29, 30, 37, 38, 39, 40, 41, 42, 48, 49, 50, 51, 52, 53, 58, 59, 60, 61, 64, 65, 66, 67, 69, 71}
	add(measure{universe: adults, group: black, definition: anyPart, rank: 2}, race, lines...)
	for i := range lines {
		lines[i] += 2
	}
	add(measure{universe: adults, group: black, definition: nhAnyPart, rank: 3}, origin, lines...)
	return all
}

// find returns the columns of some lines of a table, or nil unless it has them all.
func (at censusColumns) find(table int, lines ...int) []int {
	var columns []int
	for _, line := range lines {
		column, ok := at[censusCell{table, line}]
		if !ok {
			return nil
		}
		columns = append(columns, column)
	}
	return columns
}

// labelAgrees checks a code against the label under it, if there is one.
func (s *sheet) labelAgrees(m measure) bool {
	c := s.columns[m.columns[0]]
	text := squash(c.String())
	switch {
	case !strings.Contains(c.Name, "!!"): // as in "Total!!White alone"
		return true
	case m.group == hispanic:
		return strings.Contains(text, "hispanic") && !strings.Contains(text, "nothispanic")
	}
	return strings.Contains(text, "black")
}

// countsAllAges recognises the other P3 by the file's name, or by its lines 2
// to 8, which add up to line 1. The redistricting table's come to nearly twice that.
func (s *sheet) countsAllAges(at censusColumns) bool {
	if m := censusProduct.FindStringSubmatch(s.stem()); m != nil && !strings.EqualFold(m[1], "pl") {
		return true
	}
	columns := at.find(3, 1, 2, 3, 4, 5, 6, 7, 8)
	var total, races float64
	for _, row := range s.sample {
		for line, column := range columns {
			if value, _ := row[column].Plain(); line == 0 {
				total += value
			} else {
				races += value
			}
		}
	}
	return total > 0 && races == total
}

func isCensusCode(c table.Column) bool {
	return parseCensusCode(c.Group).table != 0 || parseCensusCode(c.Name).table != 0
}
