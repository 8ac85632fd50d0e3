package plans

import (
	"maps"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/ingest/internal/label"
	"github.com/seatbound/seatbound/ingest/internal/rule"
	"github.com/seatbound/seatbound/ingest/internal/seats"
	"github.com/seatbound/seatbound/ingest/internal/source"
	"github.com/seatbound/seatbound/ingest/internal/unitid"
	"github.com/seatbound/seatbound/ingest/internal/units"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/words"
)

// builder makes a plan of whole units, a state at a time.
type builder struct {
	file *source.File
	plan district.Plan
	// labels are the plan's different labels, as it spelt them.
	labels []string

	missing       unitid.Examples // units with people and no district
	missingPeople float64
}

// OfLabels makes a plan of one state's units. labelOf is as for addState.
func OfLabels(f *source.File, s *units.State, labels []string, labelOf []int32) (district.Plan, error) {
	b := builder{file: f, labels: labels}
	b.addState(s, labelOf, b.sum(s, labelOf))
	return b.finish()
}

// addState sums a state's units into districts. labelOf has each unit's place among
// the labels, or Unassigned, and becomes the plan's assignment. It returns how many
// units had a label that turned out to mean "unassigned".
func (b *builder) addState(s *units.State, labelOf []int32, sums []measure.Tally) (unlabelled int) {
	if b.mergeSpellings(s, labelOf, sums) {
		sums = b.sum(s, labelOf)
	}
	used := lists.Places(len(sums), func(place int) bool { return sums[place].Units > 0 })
	labels := lists.Pick(b.labels, used)

	var districts []district.District
	placeOf := map[string]int{}
	for i, name := range seats.Names(labels, s.State, b.file.Log) {
		t := sums[used[i]]
		if name == label.AtLarge && rule.MeansUnassigned(t.VAP, s.VAP, len(used)) {
			unlabelled = t.Units
			continue
		}
		districts, placeOf[name] = append(districts, t.District(&s.Units, name)), used[i]
	}
	seats.Sort(districts)
	numbers := slices.Repeat([]int32{district.Unassigned}, len(b.labels))
	for number, d := range districts {
		numbers[placeOf[d.Name]] = int32(number)
	}
	b.renumber(s, labelOf, numbers)
	followShore(s, labelOf)
	seats.NumberAtLarge(districts)

	b.plan.Districts = append(b.plan.Districts, districts...)
	b.plan.Assignments = append(b.plan.Assignments, district.Assignment{State: s.State, District: labelOf})
	b.plan.Basis, b.plan.Contest = s.Basis, s.Contest
	return unlabelled
}

// followShore puts open water in the district of the land that it hangs from.
func followShore(s *units.State, districtOf []int32) {
	for _, pair := range s.Water {
		districtOf[pair[0]] = districtOf[pair[1]]
	}
}

func (b *builder) sum(s *units.State, labelOf []int32) []measure.Tally {
	return measure.Tallies(&s.Units, labelOf, len(b.labels))
}

// mergeSpellings gives one label to those that spell a number differently, as 1
// and 01 do, if the districts' sizes prove them the same. It reports whether it did.
func (b *builder) mergeSpellings(s *units.State, labelOf []int32, sums []measure.Tally) bool {
	into := make([]int32, len(sums))
	first, merged := map[string]int32{}, map[string]float64{}
	var apart []float64
	for place, t := range sums {
		name := b.labels[place]
		if parsed := label.Parse(name); parsed.State == "" && strings.Trim(name, "0123456789.") == "" {
			name = parsed.Name
		}
		if _, seen := first[name]; !seen {
			first[name] = int32(place)
		}
		into[place] = first[name]
		if t.Units > 0 {
			merged[name] += max(t.Population, t.VAP)
			apart = append(apart, max(t.Population, t.VAP))
		}
	}
	ratio := func(sizes []float64) float64 { return slices.Max(sizes) / slices.Min(sizes) }
	if len(merged) == len(apart) ||
		!rule.SpellingsAreOne(len(merged), ratio(slices.Collect(maps.Values(merged))), ratio(apart)) {
		return false
	}
	for unit, place := range labelOf {
		if place != district.Unassigned {
			labelOf[unit] = into[place]
		}
	}
	b.file.Log.Notice("labels such as 1 and 01 are taken for one district, since only then are %s's of equal size",
		s.State)
	return true
}

// renumber turns places among the labels into districts, and counts who is left without one.
func (b *builder) renumber(s *units.State, labelOf, numbers []int32) {
	for unit, place := range labelOf {
		if place != district.Unassigned {
			labelOf[unit] = numbers[place]
		}
		if u := &s.List[unit]; labelOf[unit] == district.Unassigned && u.Population+u.VAP > 0 {
			b.missing.AddUnit(s.Target, unit)
			b.missingPeople += units.People(*u)
		}
	}
}

func (b *builder) finish() (district.Plan, error) {
	log := b.file.Log
	if b.missing.Count > 0 {
		log.Fail(0, "", "the plan leaves %s people in %s unassigned: %s. If it is for only a part of the units, "+
			"give --only-covered, and this plan first",
			words.Number(b.missingPeople), b.missing.Units(), b.missing)
	}
	empty := slices.IndexFunc(b.plan.Districts, func(d district.District) bool { return d.VAP == 0 })
	switch {
	case log.Faults() > 0:
	case empty >= 0:
		log.Fail(0, "", "district %s has no voting-age population, so its share is undefined",
			&b.plan.Districts[empty])
	case len(b.plan.Districts) == 0:
		log.Fail(0, "", "the plan assigns no unit to a district")
	}
	b.plan.FromUnits = !slices.ContainsFunc(b.plan.Finer, func(f district.Finer) bool {
		return f.Moved > 0 && f.ScoredOn != district.OnUnits
	})
	return b.plan, log.Err()
}
