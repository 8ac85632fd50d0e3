package ingest

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

// This file knows the sources whose headings are codes, or do not tell all.

// Dave's Redistricting: V_20_VAP_NH_BlackAlone.
var draCode = regexp.MustCompile(`^[tv](\d\d)(cens|acs|vap|cvap)(adj|nh)?(total|black|blackalone|hispanic)$`)

func classifyCode(heading string) (measure, bool) {
	if m := draCode.FindStringSubmatch(squash(heading)); m != nil {
		return classifyDRA(m[1], m[2], m[3], m[4]), true
	}
	return measure{universe: everyone, family: censusFamily, rank: 3}, squash(heading) == "pop100"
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
