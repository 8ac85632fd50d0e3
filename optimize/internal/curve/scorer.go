package curve

import (
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
)

// Scorer scores districts that are given as lists of units.
type Scorer struct {
	Curve Curve
	Sums  []Sums // by unit
}

// Scorer returns the scorer of a place's units.
func (l *Local) Scorer(units *district.Units) *Scorer {
	return &Scorer{l.OnUnits(), lists.Times(len(units.List), l.UnitSums(units))}
}

// Chance returns that of the district which has these units.
func (s *Scorer) Chance(units []int32) float64 {
	var sums Sums
	for _, u := range units {
		sums = sums.Plus(s.Sums[u])
	}
	return s.Curve.Chance(sums)
}
