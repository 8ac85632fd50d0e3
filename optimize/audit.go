package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/progress"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/verify"
)

// Verification lists the claims of a solution, all of which hold.
type Verification struct {
	Ceilings []Verified
	Found    []VerifiedPlan
}

// Verified is a ceiling that its certificate proves.
type Verified struct {
	Kind        string  `json:"kind"`
	State       string  `json:"state"`
	Seats       int     `json:"seats"`
	Units       int     `json:"units"`
	Tolerance   float64 `json:"tolerance"`
	MaxCutEdges *int    `json:"max_cut_edges,omitempty"`
	Claimed     float64 `json:"claimed"`
	Proved      float64 `json:"proved"`
	// Sum is what a majority ceiling's Proved was rounded down from.
	Sum    float64 `json:"sum,omitempty"`
	Covers string  `json:"covers"`
}

// Evidence gives a ceiling's certificate, and what a refusal is to call it.
type Evidence func(st *State, c *Ceiling) (certificate *verify.Certificate, name string, err error)

// Verify rechecks a solution's ceilings and found plans with package verify, and that they are about these
// problems. A found plan must have its Assignment. If evidence is nil, the certificates are the solution's own.
func (a *Analysis) Verify(ctx context.Context, s *Solution, evidence Evidence) (*Verification, error) {
	if evidence == nil {
		evidence = func(_ *State, c *Ceiling) (*verify.Certificate, string, error) {
			return cmp.Or(c.Certificate, &verify.Certificate{}), "the " + c.Kind + " ceiling's certificate", nil
		}
	}
	task := progress.Start(ctx, "verifying", int64(len(s.States)))
	defer task.Done()
	results, errs := make([]Verification, len(s.States)), make([]error, len(s.States))
	err := parallel.For(ctx, len(s.States), func(i int) error {
		defer task.Add(1)
		st := &s.States[i]
		p := lists.First(a.Problems, func(p *Problem) bool { return p.State == st.State })
		if slices.ContainsFunc(s.States[:i], func(other State) bool { return other.State == st.State }) {
			errs[i] = fmt.Errorf("solution.json has %s twice", st.State)
		} else if err := auditState(p, st, evidence, &results[i]); err != nil {
			errs[i] = fmt.Errorf("%s: not verified: %w", st.State, err)
		}
		return nil
	})
	all := &Verification{}
	for _, r := range results {
		all.Ceilings = append(all.Ceilings, r.Ceilings...)
		all.Found = append(all.Found, r.Found...)
	}
	return all, errors.Join(append(errs, err)...)
}

func auditState(p *Problem, st *State, evidence Evidence, into *Verification) error {
	if st.Ceilings() == nil && st.FoundPlans() == nil {
		return nil
	}
	if err := matchProblem(p, st); err != nil {
		return fmt.Errorf("solution.json %w", err)
	}
	for _, c := range st.Ceilings() {
		certificate, name, err := evidence(st, &c)
		if err != nil {
			return err
		}
		verified, err := auditCeiling(p, st, c, certificate, name)
		if err != nil {
			return err
		}
		into.Ceilings = append(into.Ceilings, verified)
	}
	for _, found := range st.FoundPlans() {
		plan, err := auditFound(p, st, found)
		if err != nil {
			return err
		}
		into.Found = append(into.Found, plan)
	}
	return nil
}

// matchProblem returns an error unless a state's results are for this problem, which may be nil.
func matchProblem(p *Problem, st *State) error {
	switch {
	case p == nil || p.place.Units == nil || st.UnitBound == nil || st.UnitBound.Units != len(p.place.Units.List):
		return errors.New("is for other units than those that are stored")
	case st.Seats != p.Seats || st.UnitBound.Tolerance != p.place.Tolerance.Limit:
		return fmt.Errorf("has another number of seats or tolerance than its inputs and settings give, which are %d and %v",
			p.Seats, p.place.Tolerance.Limit)
	case !isNear(st.Beta0, p.curve.Statewide().Beta0) || !slices.Equal(st.Held, p.Held),
		st.UnitBound.OwnCovariates && p.Held != nil:
		return errors.New("is for another curve than the one in model.json")
	case p.cutEdges.From == rules.Given && !isSame(st.MaxCutEdges, new(int(p.cutEdges.Limit))):
		return errors.New("has another limit on cut edges than its settings give")
	case !reflect.DeepEqual(st.Rules, expectedRules(p, st)),
		!isSame(st.MaxCutEdges, rules.List(st.Rules).Count(rules.CutEdges)):
		return errors.New("has other rules than its settings give, or another limit on cut edges")
	}
	return nil
}

// expectedRules are the problem's. A limit on cut edges that the problem leaves open is taken as it is stated.
// So is a rule that was loosened, if it owns up to the first plan's measure and allows that plan.
func expectedRules(p *Problem, st *State) []Rule {
	stated, list := rules.List(st.Rules), slices.Clone(p.Rules)
	for i, r := range list {
		for _, s := range stated.Only(r.Name) {
			ownsUp := s.From == r.From && isNear(*cmp.Or(s.Asked, &s.Limit), r.Limit)
			if rules.IsLoose(r) && ownsUp && (rules.List{s}).MetBy(p.reference) {
				list[i] = s
			}
		}
	}
	limit := p.cutEdges
	if limit.From != rules.Given && limit.From != rules.FromPlan {
		if st.MaxCutEdges == nil || p.likePlan {
			return list
		}
		limit = Rule{Name: rules.CutEdges, Limit: float64(*st.MaxCutEdges), From: st.MaxCutEdgesFrom}
	}
	return rules.List(list).With(limit)
}

func auditCeiling(p *Problem, st *State, claimed Ceiling, c *verify.Certificate, name string) (Verified, error) {
	kind, units := ceilingKindOf(claimed.Kind), p.place.Units
	claim := kind.problem(p, st.MaxCutEdges).Claim()
	v := Verified{
		Kind: kind.name, State: st.State, Seats: claim.Seats, Units: len(units.List), Tolerance: claim.Tolerance,
		MaxCutEdges: claim.MaxCutEdges, Claimed: claimed.Value, Covers: c.Covers(len(units.List)),
	}
	if err := claim.Match(c); err != nil {
		return v, fmt.Errorf("%s is not the proof of a %s ceiling for this problem: %w", name, kind.name, err)
	}
	if claimed.Covers != v.Covers || claimed.PerCutEdge != cmp.Or(c.Compact, &verify.Compact{}).Lambda {
		return v, fmt.Errorf("%s covers other plans than solution.json says, or has another price per cut edge", name)
	}
	var err error
	if v.Proved, err = c.CheckState(units); err != nil {
		return v, fmt.Errorf("%s: %w", name, err)
	}
	if kind.isCount { // unlike the sum, the stated bound is safe from rounding error
		v.Sum, v.Proved = v.Proved, math.Floor(c.Bound)
	}
	if !(v.Proved <= v.Claimed) {
		return v, fmt.Errorf("solution.json claims %.9f, but %s proves only that no plan exceeds %.9f",
			v.Claimed, name, math.Ceil(v.Proved*1e9)/1e9)
	}
	return v, nil
}

// VerifiedPlan is a found plan, as recomputed from its assignment.
type VerifiedPlan struct {
	State         string  `json:"state"`
	File          string  `json:"file"`
	Seats         int     `json:"seats"`
	Units         int     `json:"units"`
	Tolerance     float64 `json:"tolerance"`
	Expected      float64 `json:"expected"`
	MajorityBlack int     `json:"majority_black"`
	CutEdges      int     `json:"cut_edges"`
	CountySplits  *int    `json:"county_splits"`
	ProvenOptimal bool    `json:"proven_optimal"`
	Rules         string  `json:"rules"` // all of which it meets
}

// auditFound is for a state whose rules are known to be the problem's.
func auditFound(p *Problem, st *State, found *Found) (VerifiedPlan, error) {
	list := rules.List(st.Rules)
	name, asked := cmp.Or(found.File, "the found plan"), ceilingKinds[0].problem(p, nil).Claim().Rules
	asked.Cores = p.geography.Reference
	for _, r := range list {
		// The checker keeps two of these by itself, and has no geometry for the third.
		if r.Name != rules.Tolerance && r.Name != rules.Incumbents && rules.Needs(r) != rules.Shapes {
			asked.Limits = append(asked.Limits,
				verify.Limit{Name: r.Name, Party: r.Party, Limit: r.Limit, Share: r.Share})
		}
	}
	plan, err := asked.Check(p.place.Units, found.Assignment)
	if err != nil {
		return VerifiedPlan{}, fmt.Errorf("%s: %w", name, err)
	}
	shaped := p.geography.Measure(found.Assignment, p.Seats) // which dissolves the shapes, as the annealing never does
	for _, r := range list {
		if rules.Needs(r) == rules.Shapes && !(rules.List{r}).MetBy(shaped) {
			return VerifiedPlan{}, fmt.Errorf("%s has %s, and must have %s",
				name, rules.Has(r, shaped), rules.Words(r))
		}
	}
	if key := misstated(st, found, plan, shaped); key != "" {
		return VerifiedPlan{}, fmt.Errorf("%s does not have the %q that solution.json gives it", name, key)
	}
	return VerifiedPlan{
		st.State, found.File, st.Seats, len(found.Assignment), asked.Tolerance,
		plan.Expected, plan.Majority, plan.CutEdges, plan.CountySplits, found.ProvenOptimal, found.Rules,
	}, nil
}

// isNear allows for sums that were taken in another order.
func isNear(a, b float64) bool { return math.Abs(a-b) <= 1e-11*max(1, math.Abs(b)) }

func isSame(a, b *int) bool { return a == b || a != nil && b != nil && *a == *b }

// misstated returns the first key of the found plan that is not true of it, or "".
func misstated(st *State, found *Found, plan *verify.Plan, shaped *measure.Plan) string {
	differs := func(stated, actual *float64) bool {
		return stated != nil && (actual == nil || !isNear(*stated, *actual))
	}
	switch {
	case found.Expected == nil || !isNear(*found.Expected, plan.Expected):
		return "expected"
	case found.MajorityBlack != plan.Majority:
		return "majority_black"
	case !isSame(found.CutEdges, &plan.CutEdges):
		return "cut_edges"
	case !isSame(found.CountySplits, plan.CountySplits):
		return "county_splits"
	case found.DemocraticLeaning != nil && *found.DemocraticLeaning != lists.Count(plan.Votes, leansDemocratic):
		return "democratic_leaning"
	case found.ProvenOptimal && !isSame(st.MajorityCeiling, &plan.Majority):
		return "proven_optimal"
	case found.Rules != rules.List(st.Rules).Words():
		return "rules"
	case !isSame(found.MaxCountySplits, rules.List(st.Rules).Count(rules.CountySplits)):
		return "max_county_splits"
	case differs(found.PolsbyPopper, shaped.PolsbyPopper):
		return "polsby_popper"
	case differs(found.Core, shaped.Core):
		return "core"
	case !isSame(found.IncumbentsPaired, shaped.IncumbentsPaired):
		return "incumbents_paired"
	case found.Deviation == nil || differs(found.Deviation, shaped.Deviation):
		return "deviation"
	case found.Contiguous == nil || !*found.Contiguous:
		return "contiguous"
	case len(found.Districts) != len(plan.Districts):
		return "districts"
	}
	for i, d := range found.Districts {
		sum := plan.Districts[i]
		sized := d.Population != nil && isNear(*d.Population, sum.Population)
		staged := plan.Democratic == nil ||
			d.DemocraticChance != nil && isNear(*d.DemocraticChance, plan.Democratic[i])
		if !sized || !staged || !isNear(d.Share, sum.BVAP/sum.VAP) || !isNear(d.Chance, plan.Chances[i]) {
			return "districts"
		}
	}
	return ""
}
