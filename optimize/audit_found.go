package optimize

import (
	"cmp"
	"fmt"
	"math"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/verify"
)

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
func auditFound(p *Problem, st *State) (VerifiedPlan, error) {
	found, list := st.Found, rules.List(st.Rules)
	name, asked := cmp.Or(found.File, "the found plan"), ceilingKinds[0].problem(p, nil).Claim().Rules
	asked.Cores = p.geography.Reference
	for _, r := range list {
		// The checker keeps two of these by itself, and has no geometry for the third.
		if r.Name != rules.Tolerance && r.Name != rules.Incumbents && rules.Needs(r) != rules.Shapes {
			asked.Limits = append(asked.Limits, verify.Limit{Name: r.Name, Party: r.Party, Limit: r.Limit, Share: r.Share})
		}
	}
	plan, err := asked.Check(p.place.Units, found.Assignment)
	if err != nil {
		return VerifiedPlan{}, fmt.Errorf("%s: %w", name, err)
	}
	shaped := p.geography.Measure(found.Assignment, p.Seats) // which dissolves the shapes, as the annealing never does
	for _, r := range list {
		if rules.Needs(r) == rules.Shapes && !(rules.List{r}).MetBy(shaped) {
			return VerifiedPlan{}, fmt.Errorf("%s has %s, and must have %s", name, rules.Has(r, shaped), rules.Words(r))
		}
	}
	if key := misstated(st, plan, shaped); key != "" {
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

func leansDemocratic(v district.Votes) bool { return v.Dem > v.Rep }

// misstated returns the first key of the found plan that is not true of it, or "".
func misstated(st *State, plan *verify.Plan, shaped *measure.Plan) string {
	found := st.Found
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
		staged := plan.Democratic == nil || d.DemocraticChance != nil && isNear(*d.DemocraticChance, plan.Democratic[i])
		if !sized || !staged || !isNear(d.Share, sum.BVAP/sum.VAP) || !isNear(d.Chance, plan.Chances[i]) {
			return "districts"
		}
	}
	return ""
}
