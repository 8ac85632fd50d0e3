package ingest

import (
	"fmt"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
)

// turnout is the votes and the adults of a county or a district.
type turnout struct {
	name          string
	votes, adults float64
}

// checkTurnout holds all the votes against the adults who could have cast them.
func (j *job) checkTurnout() {
	for _, s := range j.states {
		if s.Votes != nil {
			j.warnOfTurnout("", "The table of "+s.State+"'s units", turnoutByCounty(s))
		}
	}
	for _, plan := range j.data.Plans {
		j.warnOfTurnout(plan.Name, "", turnoutByDistrict(plan.Districts))
	}
	j.warnOfTurnout("", "History", turnoutByDistrict(j.data.History))
}

func turnoutByCounty(s *units.State) []turnout {
	counties, name := s.Counties, func(unit int) string { return "the county of " + s.Name(unit) }
	if counties == nil {
		counties, name = make([]int32, s.Count), func(int) string { return "all" }
	}
	all := make([]turnout, slices.Max(counties)+1)
	for county, t := range measure.Tallies(&s.Units, counties, len(all)) {
		all[county] = turnout{votes: t.Votes.Dem + t.Votes.Rep, adults: t.VAP}
		if !rule.IsPlausibleTurnout(all[county].votes, t.VAP) {
			all[county].name = name(slices.Index(counties, int32(county)))
		}
	}
	return all
}

func turnoutByDistrict(districts []District) (all []turnout) {
	for _, d := range districts {
		if d.Votes != nil && d.VAP > 0 {
			all = append(all, turnout{d.String(), d.Votes.Dem + d.Votes.Rep, d.VAP})
		}
	}
	return all
}

// warnOfTurnout is about a plan or, if that is "", another subject.
func (j *job) warnOfTurnout(plan, subject string, all []turnout) {
	var odd []string
	for _, t := range all {
		if !rule.IsPlausibleTurnout(t.votes, t.adults) {
			odd = append(odd, fmt.Sprintf("%s votes for %s adults in %s",
				words.Number(math.Round(t.votes)), words.Number(math.Round(t.adults)), t.name))
		}
	}
	if odd != nil {
		j.notes.Add(district.AboutData, "has votes that do not fit their adults: %s. A curve that uses party "+
			"would be misled there.", words.List(odd, 3)).OfPlanOr(plan, subject).Advice = "Check the votes."
	}
}
