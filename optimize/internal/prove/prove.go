// Package prove turns a problem into certificates, each a pure function of it.
// Package unitbound finds the numbers.
package prove

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/place"
	"github.com/seatbound/seatbound/optimize/internal/unitbound"
	"github.com/seatbound/seatbound/optimize/verify"
)

// Problem is all that a proof depends on.
type Problem struct {
	State     string
	Seats     int
	Tolerance float64
	Units     *district.Units
	// Curve is nil for a proof that has none, and MaxCutEdges for one that holds for any shape.
	Curve       *curve.Local
	MaxCutEdges *int
	// Start is the proof that this one tightens, if any.
	Start *Proof
}

// Proof is a certificate, and the prices from which another proof may start.
type Proof struct {
	Certificate *verify.Certificate
	Prices      unitbound.Proof
}

// Of returns a place's problem, with no curve and no limit on shape.
func Of(p *place.Place) Problem {
	units := *p.Units
	units.Shapes, units.IDs, units.Counties, units.Incumbents = nil, district.IDs{}, nil, nil
	units.Elections = nil
	return Problem{State: p.State, Seats: p.Seats, Tolerance: p.Tolerance.Limit, Units: &units}
}

// Check returns nil if the problem can be proved upon, as the other functions here assume.
func (p Problem) Check() *note.Obstacle {
	largest := slices.MaxFunc(p.Units.List, func(a, b district.Unit) int {
		return cmp.Compare(a.Population, b.Population)
	})
	most := (1 + p.Tolerance) * p.Units.Population / float64(p.Seats)
	switch {
	case p.Units.Population == 0:
		return &note.Obstacle{
			Reason: "the units have no total population, by which districts are sized", Setting: "column",
			Advice: "To size them by voting-age population, name that column with --column population=HEADER",
		}
	case p.Tolerance >= 1:
		return &note.Obstacle{
			Reason: "a plan has a district of twice the ideal population, and so wide a tolerance allows anything",
		}
	case largest.Population > most:
		return &note.Obstacle{
			Reason: fmt.Sprintf("a unit of %s people is larger than a district may be (%s), so no plan of whole units exists",
				words.Number(largest.Population), words.AtMostPeople(most)),
			Advice: "Use smaller units, or a wider --tolerance", Setting: rules.Tolerance,
		}
	case p.Curve != nil && p.Curve.Model.Party == nil && !p.Curve.Draws[0].Rises():
		return &note.Obstacle{Reason: "the bound holds only for a curve that rises, and this one does not"}
	}
	return nil
}

// byShare is the problem in which a district's ratio is its Black share.
func (p Problem) byShare() *unitbound.Problem {
	return unitbound.New(len(p.Units.List), p.Seats, p.Tolerance, func(i int) unitbound.Unit {
		u := p.Units.List[i]
		return unitbound.Unit{Population: u.Population, Adults: u.VAP, Weight: u.BVAP}
	})
}

// ShareRange bounds the Black share of any district within the tolerance.
func (p Problem) ShareRange() (least, most float64) { return p.byShare().ShareRange() }

func (p Problem) goal() goal {
	if p.Curve.Model.Party != nil {
		return ofStages(p)
	}
	return ofRatio(p)
}

// Unit bounds the expected seats of every plan within the tolerance.
func Unit(ctx context.Context, p Problem) (Proof, error) {
	goal := p.goal()
	prices, err := goal.problem.Prove(ctx, goal.Goal)
	if err != nil {
		return Proof{}, err
	}
	c := p.certificate(prices)
	goal.restate(c, prices)
	if p.Seats == 1 { // the checker scores the only plan
		c.Bound, err = c.CheckState(p.Units)
	}
	return Proof{c, prices}, err
}

// Compact tightens the result of Unit, for the plans that have few cut edges.
func Compact(ctx context.Context, p Problem) (Proof, error) {
	goal := p.goal()
	prices, err := goal.problem.ProveCompact(ctx, goal.Goal, p.Start.Prices, p.borders())
	c := p.certificate(prices)
	goal.restate(c, prices)
	if p.Seats == 1 {
		c.Bound = min(c.Bound, p.Start.Certificate.Bound)
	}
	return Proof{Certificate: c}, err
}

// Majority bounds the number of districts above one half.
func Majority(ctx context.Context, p Problem) (Proof, error) {
	prices, err := p.byShare().ProveMajority(ctx, p.borders())
	return Proof{Certificate: p.certificate(prices)}, err
}

func (p Problem) borders() unitbound.Borders {
	if p.MaxCutEdges == nil {
		return unitbound.Borders{}
	}
	return unitbound.Borders{Edges: p.Units.Graph.Edges, CutEdges: *p.MaxCutEdges}
}

// Claim states the problem as the checker takes it.
func (p Problem) Claim() verify.Claim {
	c := verify.Claim{State: p.State, Majority: p.Curve == nil}
	c.Seats, c.Tolerance, c.MaxCutEdges = p.Seats, p.Tolerance, p.MaxCutEdges
	if p.Curve == nil {
		return c
	}
	m := p.Curve.Model
	c.Link, c.Beta, c.Beta0, c.Held = m.Link, m.Beta, p.Curve.OnUnits().Beta0, p.Curve.Held()
	for j, covariate := range m.Covariates {
		if p.Curve.Carried[j] {
			c.Terms = append(c.Terms, verify.Term{Count: covariate.Count(), Coefficient: covariate.Coefficient})
		}
	}
	if m.Party != nil {
		c.Party = &verify.Party{Gamma: m.Party.Gamma, Gamma0: m.Party.Gamma0, OtherChance: *m.OtherChance}
	}
	return c
}

// certificate joins the claim to its prices.
func (p Problem) certificate(prices unitbound.Proof) *verify.Certificate {
	claim := p.Claim()
	c := &verify.Certificate{
		State: p.State, Seats: p.Seats, Tolerance: p.Tolerance, Majority: claim.Majority,
		Link: claim.Link, Beta: claim.Beta, Beta0: claim.Beta0,
		Held: claim.Held, Terms: claim.Terms, Party: claim.Party,
		Bound: prices.Bound, Theta: prices.Theta, Cuts: slices.Clone(prices.Cuts), Mu: slices.Clone(prices.Mu),
	}
	if limit := p.MaxCutEdges; limit != nil {
		c.Compact = &verify.Compact{
			MaxCutEdges: *limit, Lambda: prices.Lambda, KnotStep: prices.KnotStep, Y: []byte{},
		}
		for _, y := range prices.Y {
			c.Compact.Y = binary.LittleEndian.AppendUint16(c.Compact.Y, y)
		}
	}
	return c
}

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
