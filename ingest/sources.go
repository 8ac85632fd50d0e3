package ingest

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file knows the sources whose headings are codes, or do not tell all.

var (
	// Dave's Redistricting: V_20_VAP_NH_BlackAlone.
	draCode = regexp.MustCompile(`^[tv](\d\d)(cens|acs|vap|cvap)(adj|nh)?(total|black|blackalone|hispanic)$`)
	// The Census Bureau: P3_004N on data.census.gov, P0030004 in the PL 94-171 files.
	censusCode = regexp.MustCompile(`^p(?:0*(\d+)_(\d{3})n?|0*([1-9]0?)0(\d{3}))$`)
)

func classifyCode(heading string) (measure, bool) {
	if m := draCode.FindStringSubmatch(squash(heading)); m != nil {
		return classifyDRA(m[1], m[2], m[3], m[4]), true
	}
	if squash(heading) == "pop100" {
		return measure{universe: everyone, family: "census", rank: 3}, true
	}
	m, ok := map[censusCell]measure{
		{1, 1}: {universe: everyone, rank: 2},
		{3, 1}: {universe: adults, rank: 2},
		{3, 4}: {universe: adults, group: black, definition: alone, rank: 4},
		{4, 1}: {universe: adults, rank: 3},
		{4, 2}: {universe: adults, group: hispanic, rank: 2},
		{4, 6}: {universe: adults, group: black, definition: nhAlone, rank: 5},
	}[parseCensusCode(heading)]
	m.family = "census"
	return m, ok
}

// classifyDRA prefers the latest decennial count, unadjusted and any-part.
func classifyDRA(year, dataset, modifier, field string) measure {
	m := measure{family: year + dataset + modifier}
	m.vintage, _ = strconv.Atoi(year)
	m.universe = map[string]string{"cens": everyone, "acs": everyone, "vap": adults, "cvap": citizens}[dataset]
	m.rank = 2 * (100 - m.vintage)
	if modifier != "" {
		m.rank++
	}
	if dataset == "acs" {
		m.rank += 1000
	}
	switch field {
	case "black":
		m.group, m.definition = black, anyPart
	case "blackalone":
		m.group, m.definition = black, nhAlone
	case "hispanic":
		m.group = hispanic
	}
	return m
}

// censusCell is a cell of a PL 94-171 table.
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

// censusSums returns any-part Black VAP, which tables P3 and P4 spread over
// the 32 combinations of races that include Black.
func (s *sheet) censusSums() []measure {
	position := map[censusCell]int{}
	for i, c := range s.columns {
		position[parseCensusCode(c.Group)], position[parseCensusCode(c.Name)] = i, i
	}
	var sums []measure
	for rank, t := range []struct {
		table, shift int
		definition   string
	}{{3, 0, anyPart}, {4, 2, nhAnyPart}} {
		m := measure{group: black, universe: adults, definition: t.definition, family: "census", rank: 2 + rank}
		for _, line := range [32]int{4, 11, 16, 17, 18, 19, 27, 28, 29, 30, 37, 38, 39, 40, 41, 42,
			48, 49, 50, 51, 52, 53, 58, 59, 60, 61, 64, 65, 66, 67, 69, 71} {
			if i, ok := position[censusCell{t.table, line + t.shift}]; ok {
				m.columns = append(m.columns, i)
			}
		}
		if len(m.columns) == 32 {
			sums = append(sums, m)
		}
	}
	return sums
}

// definitionBySource says who counts as Black when the heading does not, but
// the columns around it give the source away.
func (s *sheet) definitionBySource(chosen measure, others []measure) string {
	has := func(headings ...string) bool {
		return !slices.ContainsFunc(headings, func(h string) bool { return s.called(h) == absent })
	}
	switch heading := squash(s.columns[chosen.columns[0]].Name); {
	case heading == "vapblack" && (has("vaphisp") || has("draw", "totalvap")): // ALARM
		return nhAlone
	case heading == "black" && has("totalpop", "deviation", "minority"): // Dave's district statistics
		return anyPart
	}
	for _, m := range others {
		if m.group == black && m.definition != "" && len(m.columns) == 1 && s.sameValues(m.columns[0], chosen.columns[0]) {
			return m.definition
		}
	}
	return ""
}

func (s *sheet) describe(m measure) string {
	if len(m.columns) == 1 {
		return s.heading(m.columns[0])
	}
	first := s.columns[m.columns[0]]
	if first.Group != "" {
		first.Name = first.Group
	}
	return fmt.Sprintf("%s + the %d other combinations with Black", first.Name, len(m.columns)-1)
}
