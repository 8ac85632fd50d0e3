// Package measure adds units into districts, and measures the plans that they make.
// An assignment gives each unit's district from 0, or [district.Unassigned].
package measure

import (
	"math"
	"strconv"

	"github.com/seatbound/seatbound/ingest/district"
)

// Tally is the sums of some units. A count that the units lack is 0.
type Tally struct {
	Units                           int
	Population, VAP, BVAP, Hispanic float64
	Votes                           district.Votes
}

// Add puts the counts of the unit at this place in the list into the sums.
func (t *Tally) Add(units *district.Units, unit int) {
	u := &units.List[unit]
	t.Units++
	t.Population += u.Population
	t.VAP += u.VAP
	t.BVAP += u.BVAP
	if units.Hispanic != nil {
		t.Hispanic += units.Hispanic[unit]
	}
	if units.Votes != nil {
		t.Votes.Dem += units.Votes[unit].Dem
		t.Votes.Rep += units.Votes[unit].Rep
	}
}

// TallyOf returns the sums of the units at these places in the list.
func TallyOf(units *district.Units, members []int32) (t Tally) {
	for _, unit := range members {
		t.Add(units, int(unit))
	}
	return t
}

// Tallies returns the sums of each of so many districts.
func Tallies(units *district.Units, assignment []int32, districts int) []Tally {
	tallies := make([]Tally, districts)
	for unit, d := range assignment {
		if d != district.Unassigned {
			tallies[d].Add(units, unit)
		}
	}
	return tallies
}

// District returns the district that the sums make, with whatever counts the units have.
func (t Tally) District(units *district.Units, name string) district.District {
	d := district.District{
		State: units.State, Name: name, Population: t.Population, VAP: t.VAP, Share: t.BVAP / t.VAP,
	}
	if units.Hispanic != nil {
		d.Covariates = []district.Covariate{{Name: district.Hispanic, Value: t.Hispanic / t.VAP}}
	}
	if units.Votes != nil {
		d.Votes = &t.Votes
	}
	return d
}

// Deviations returns how far each district is from the ideal population, as a share of
// it, and the greatest distance. Both are nil if some district's population is not known.
func Deviations(districts []district.District) (each []float64, greatest *float64) {
	var ideal float64
	for _, d := range districts {
		if d.Population <= 0 {
			return nil, nil
		}
		ideal += d.Population / float64(len(districts))
	}
	greatest = new(0.0)
	for _, d := range districts {
		deviation := d.Population/ideal - 1
		each = append(each, deviation)
		*greatest = max(*greatest, math.Abs(deviation))
	}
	return each, greatest
}

// UnitID returns a unit's identifier, or its place from 1 if the units have none.
func UnitID(units *district.Units, unit int) string {
	if units.IDs.Len() == 0 {
		return strconv.Itoa(unit + 1)
	}
	return units.IDs.At(unit)
}
