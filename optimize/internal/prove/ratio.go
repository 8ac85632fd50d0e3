package prove

import (
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/unitbound"
	"github.com/seatbound/seatbound/optimize/verify"
)

// goal is a curve as package unitbound needs it, and the way back from its proofs.
type goal struct {
	unitbound.Goal
	problem *unitbound.Problem
	// restate puts a certificate's prices in the units' own counts.
	restate func(*verify.Certificate, unitbound.Proof)
}

// ofRatio is the goal of a curve of one ratio r. Its proofs are about (r − from)/span,
// on which scale all likely districts lie in [0,1].
func ofRatio(p Problem) goal {
	l := p.Curve
	onUnits, sums := l.OnUnits(), l.UnitSums(p.Units)
	below, above := l.Reach()
	from, span := -below, 1+below+above
	var g goal
	g.F = func(x float64) float64 { return onUnits.Chance(curve.Sums{Weight: from + x*span, Adults: 1}) }
	g.Open = p.Claim().Terms != nil
	g.problem = unitbound.New(len(p.Units.List), p.Seats, p.Tolerance, func(i int) unitbound.Unit {
		s := sums(i)
		weight := (s.Weight - from*s.Adults) / span
		return unitbound.Unit{Population: p.Units.List[i].Population, Adults: s.Adults, Weight: weight}
	})
	g.restate = func(c *verify.Certificate, _ unitbound.Proof) {
		for k, x := range c.Cuts {
			c.Cuts[k] = from + x*span
		}
		for k := range c.Mu {
			c.Mu[k] /= span
		}
	}
	return g
}
