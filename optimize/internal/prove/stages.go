package prove

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/seatbound/seatbound/optimize/internal/unitbound"
	"github.com/seatbound/seatbound/optimize/verify"
)

// Each of these leaves a checker twice the room that it asks for, or more.
const (
	aboveOther = 3e-4
	belowLevel = 1e-9
	furthest   = 25
	priceError = 2e-10
)

// stages is the two-stage curve f = ρ + F(y)·(F(x) − ρ), where x and y are the arguments of its links.
// A district's ratios are those two, shifted and divided so as to be about as large as shares.
type stages struct {
	link interface {
		CDF(z float64) float64
		Prob(z float64) float64
		Quantile(p float64) float64
	}
	other        float64    // ρ
	shift, scale [2]float64 // x is scale[0]·ratio − shift[0], and y likewise
}

// level is the chance that a cut stands for. The first cell takes all below level(0).
func (s stages) level(t float64) float64 {
	lowest := min(s.other+aboveOther, 1-aboveOther)
	return min(lowest+t*(1-lowest), 1)
}

// touch returns the point of a cut's level at which the gradient of log(f − ρ) lies along the prices,
// that gradient by the ratios, and the multiple of it that is nearest to the prices.
func (s stages) touch(t, mu, eta float64) (point, gradient [2]float64, multiple float64) {
	towardX, towardY := mu, eta
	if mu == 0 && eta == 0 {
		towardX, towardY = 1, 1
	}
	rise := s.level(t) - belowLevel - s.other
	if rise < aboveOther/2 {
		return point, gradient, 0 // ρ is so near 1 that there is nothing to prove
	}
	low, high := s.link.Quantile(rise/(1-s.other)), float64(furthest)
	for range 22 {
		y := (low + high) / 2
		race := rise / s.link.CDF(y)
		x := max(min(s.link.Quantile(min(s.other+race, 1)), furthest), -furthest)
		point = [2]float64{x, y}
		gradient = [2]float64{s.scale[0] * s.link.Prob(x) / race, s.scale[1] * s.link.Prob(y) * race / rise}
		if gradient[1]*towardX > gradient[0]*towardY {
			low = y
		} else {
			high = y
		}
	}
	length := math.Hypot(gradient[0], gradient[1])
	return point, gradient, (mu*gradient[0]/length + eta*gradient[1]/length) / length
}

func (s stages) tangent(t, mu, eta float64) unitbound.Tangent {
	point, gradient, multiple := s.touch(t, mu, eta)
	return unitbound.Tangent{
		Mu: multiple * gradient[0], Weight: (point[0] + s.shift[0]) / s.scale[0],
		Eta: multiple * gradient[1], Margin: (point[1] + s.shift[1]) / s.scale[1],
	}
}

// ofStages is the goal of a two-stage curve.
func ofStages(p Problem) goal {
	m, party := p.Curve.Model, p.Claim().Party
	s := stages{
		link: distuv.UnitNormal, other: party.OtherChance, shift: [2]float64{m.Beta0, party.Gamma0},
		scale: [2]float64{max(math.Abs(m.Beta), 1), max(math.Abs(party.Gamma), 1)},
	}
	if m.Link == "logit" {
		s.link = distuv.Logistic{S: 1}
	}
	sums := p.Curve.UnitSums(p.Units)
	unit := func(i int) unitbound.Unit {
		u := p.Units.List[i]
		return unitbound.Unit{
			Population: u.Population, Adults: u.VAP,
			Weight: m.Beta / s.scale[0] * u.BVAP, Margin: party.Gamma / s.scale[1] * sums(i).Margin,
		}
	}
	// size bounds a count, or an adult's cost, in the terms that a checker uses.
	var size float64
	for i := range p.Units.List {
		u := unit(i)
		size += math.Abs(u.Weight)*s.scale[0] + math.Abs(u.Margin)*s.scale[1]
		size += (math.Abs(s.shift[0]) + math.Abs(s.shift[1]) + 2*furthest) * u.Adults
	}
	g := goal{Goal: unitbound.Goal{F: s.level, Open: true, Touch: s.tangent}}
	g.problem = unitbound.New(len(p.Units.List), p.Seats, p.Tolerance, unit)
	g.restate = func(c *verify.Certificate, proof unitbound.Proof) {
		c.Points = make([][2]float64, len(c.Mu))
		var dearest float64
		for k := 1; k < len(c.Mu); k++ {
			var gradient [2]float64
			c.Points[k], gradient, c.Mu[k] = s.touch(proof.Cuts[k], proof.Mu[k], proof.Eta[k])
			c.Cuts[k] = s.level(proof.Cuts[k])
			dearest = max(dearest, c.Mu[k]*gradient[0]/s.scale[0], c.Mu[k]*gradient[1]/s.scale[1])
		}
		c.Bound += priceError * dearest * size
	}
	return g
}
