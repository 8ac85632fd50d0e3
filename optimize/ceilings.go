package optimize

import (
	"cmp"
	"context"
	"math"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/optimize/internal/prove"
	"github.com/seatbound/seatbound/optimize/verify"
)

// ceilingKind is all that differs from one ceiling on a place's units to another.
type ceilingKind struct {
	name string
	// isCount is set if it bounds a number of districts, and so has no curve. It is proved only on demand.
	isCount bool
	// usesLimit is set if the limit on cut edges narrows it, and needsLimit if it has no use without one.
	usesLimit, needsLimit bool
	// tightens is set if it starts from the proof of the row above.
	tightens bool
	prove    func(context.Context, prove.Problem) (prove.Proof, error)
	// get and set are its two fields of a State.
	get func(*State) (*float64, *Bound)
	set func(*State, *float64, *Bound)
}

var ceilingKinds = []ceilingKind{
	{
		name: "unit", prove: prove.Unit,
		get: func(st *State) (*float64, *Bound) {
			b := cmp.Or(st.UnitBound, &UnitBound{})
			return st.UnitCeiling, &Bound{Covers: b.Covers, Reason: b.Reason, Certificate: b.Certificate}
		},
		set: func(st *State, value *float64, b *Bound) {
			st.UnitCeiling = value
			st.UnitBound.Covers, st.UnitBound.Reason, st.UnitBound.Certificate = b.Covers, b.Reason, b.Certificate
		},
	},
	{
		name: "compact", usesLimit: true, needsLimit: true, tightens: true, prove: prove.Compact,
		get: func(st *State) (*float64, *Bound) { return st.CompactCeiling, st.CompactBound },
		set: func(st *State, value *float64, b *Bound) { st.CompactCeiling, st.CompactBound = value, b },
	},
	{
		name: "majority", isCount: true, usesLimit: true, prove: prove.Majority,
		get: func(st *State) (*float64, *Bound) { return convert[float64](st.MajorityCeiling), st.MajorityBound },
		set: func(st *State, value *float64, b *Bound) {
			st.MajorityCeiling, st.MajorityBound = convert[int](value), b
		},
	},
}

func convert[To, From int | float64](x *From) *To {
	if x == nil {
		return nil
	}
	return new(To(*x))
}

func ceilingKindOf(name string) ceilingKind {
	return lists.First(ceilingKinds, func(k ceilingKind) bool { return k.name == name })
}

// ceilingsFor names the kinds that are to be proved.
func ceilingsFor(counts bool) (names []string) {
	for _, k := range ceilingKinds {
		if counts || !k.isCount {
			names = append(names, k.name)
		}
	}
	return names
}

// problem returns what is to be proved. A proof does not depend on the curve's draws.
func (k ceilingKind) problem(p *Problem, maxCutEdges *int) prove.Problem {
	problem := prove.Of(p.place)
	if !k.isCount {
		problem.Curve = new(*p.curve)
		problem.Curve.Draws = p.curve.Draws[:1]
	}
	if k.usesLimit {
		problem.MaxCutEdges = maxCutEdges
	}
	return problem
}

// ceiling is a certificate, or else why there is none. It has neither if it needs a limit that was not set.
type ceiling struct {
	ceilingKind
	certificate *verify.Certificate
	obstacle    *note.Obstacle
}

func proveCeilings(ctx context.Context, p *Problem, cache Cache, maxCutEdges *int) (all []ceiling, err error) {
	var last prove.Proof
	for _, name := range p.Ceilings {
		c := ceiling{ceilingKind: ceilingKindOf(name)}
		problem := c.problem(p, maxCutEdges)
		if c.tightens {
			problem.Start = new(last)
		}
		if !c.needsLimit || maxCutEdges != nil {
			c.obstacle = problem.Check()
			if c.obstacle == nil {
				last, err = kept(ctx, cache, "proof", c.prove, problem)
				c.certificate = last.Certificate
			}
		}
		if err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}

// describe puts the ceiling in a state's results, whose UnitBound and limit on cut edges must be set.
func (c ceiling) describe(st *State) {
	switch proof := c.certificate; {
	case proof != nil:
		value, b := proof.Bound, &Bound{Covers: proof.Covers(st.UnitBound.Units), Certificate: proof}
		if c.isCount { // the bound is below 0 only if no plan exists, and then any count is true of all plans
			value = max(math.Floor(value), 0)
		}
		if proof.Compact != nil {
			b.PerCutEdge = proof.Compact.Lambda
		}
		c.set(st, &value, b)
	case c.obstacle != nil:
		c.set(st, nil, &Bound{Reason: c.obstacle.Error()})
		st.Skipped = append(st.Skipped, Skip{Step: c.name + "-ceiling", Reason: c.obstacle.Reason})
	case st.MaxCutEdgesFrom != "":
		c.set(st, nil, &Bound{Reason: "there is no limit on cut edges"})
	}
}

// Ceiling is one that a state's results claim, from its units.
type Ceiling struct {
	Kind  string // "unit", "compact" or "majority"
	Value float64
	Bound
}

// Ceilings lists those that are not nil.
func (st *State) Ceilings() (all []Ceiling) {
	for _, k := range ceilingKinds {
		if value, b := k.get(st); value != nil {
			all = append(all, Ceiling{k.name, *value, *cmp.Or(b, &Bound{})})
		}
	}
	return all
}
