// Package curve turns districts into chances. Plans, ensembles, samples, the search
// and the intervals all go through [Curve.Chance].
package curve

import (
	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/optimize/snk"
)

// Sums are what a [Curve] needs to know of a unit or a district. A district's are its units', added up.
type Sums struct {
	// Weight is the Black adults, plus what the district's own covariates are worth in them.
	Weight float64
	Adults float64
	// Margin is the Democratic less the Republican votes. It is 0 unless the curve has two stages.
	Margin float64
}

// Plus returns the sums of two sets of units together.
func (s Sums) Plus(t Sums) Sums {
	return Sums{s.Weight + t.Weight, s.Adults + t.Adults, s.Margin + t.Margin}
}

// Curve gives chances under one set of coefficients. Each covariate is either a district's
// own, and then part of its Weight, or else held at one value, and then part of Beta0.
type Curve struct {
	Beta0 float64
	// Race is a function of Weight over Adults. Under two stages it is for Democratic winners. Party is
	// then the chance of one, by Margin over Adults, and Other is the chance that any other winner is Black.
	Race, Party snk.Curve
	Other       float64

	black float64   // the weight of a Black adult: 1, unless β is 0
	worth []float64 // by covariate; 0 if it is held
}

// Chance is a district's chance of a Black representative. One with no adults has 0, which
// every ceiling allows for.
func (c Curve) Chance(s Sums) float64 {
	if s.Adults == 0 {
		return 0
	}
	black := c.Race.Value(s.Weight / s.Adults)
	if c.Party == nil {
		return black
	}
	return c.Mix(c.Party.Value(s.Margin/s.Adults), black)
}

// Mix joins the two stages: the chance that a Democrat wins, and that such a winner is Black.
func (c Curve) Mix(democratic, black float64) float64 {
	return democratic*black + (1-democratic)*c.Other
}

// Sums takes counts: of Black adults, of all adults, and for each of the model's [Inputs]. A district
// may as well give its shares, and 1 for the adults. If every input is held, counts may be nil.
func (c Curve) Sums(black, adults float64, counts []float64) Sums {
	s := Sums{Weight: c.black * black, Adults: adults}
	if c.Party != nil {
		s.Margin = counts[0]
		return s
	}
	for j, count := range counts {
		s.Weight += c.worth[j] * count
	}
	return s
}

// AtShare is the chance of a district with this Black share, if every covariate is held.
// Under two stages, it is the chance if a Democrat wins.
func (c Curve) AtShare(share float64) float64 { return c.Race.Value(c.black * share) }

// Inputs are what a model needs to know of a district, besides its Black share.
// The margin of a two-stage curve is never held.
func Inputs(m *calibrate.Model) []calibrate.Covariate {
	if m.Party != nil {
		return []calibrate.Covariate{{Name: district.Margin, FromVotes: true}}
	}
	return m.Covariates
}
