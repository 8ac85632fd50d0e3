package draw

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/mixing"
	"github.com/seatbound/seatbound/optimize/redraw"
	"github.com/seatbound/seatbound/optimize/snk"
)

func TestALogGivesBackStepsThatChangeAnyNumberOfDistricts(t *testing.T) {
	const seats = 9
	r, plan := rand.New(rand.NewPCG(1, 1)), lists.Times(90, func(u int) int32 { return int32(u % seats) })
	var c Chain
	var step *Step
	var plans [][]int32
	for i := range 200 {
		changed := r.Perm(seats)[:[]int{0, 2, 2, 3, 5, seats}[i%6]]
		for u, d := range plan[seats:] {
			if slices.Contains(changed, int(d)) {
				plan[seats+u] = int32(changed[r.IntN(len(changed))])
			}
		}
		step = c.add(step, &redraw.Draw{Plan: plan, Changed: changed, Units: make([][]int32, seats)}, 0)
		plans = append(plans, slices.Clone(plan))
	}
	if got := (Sample{Chains: []Chain{c}}).Pick(lists.Sequence(len(plans))); !reflect.DeepEqual(got, plans) {
		t.Error("the plans differ from those that were logged")
	}
}

// A ring of three districts can turn only by a step that moves them all, so no chain leaves its first plan.
func TestChainsThatKeepApartAreJoinedByMore(t *testing.T) {
	const ring = 30
	units := &district.Units{Population: ring, Graph: &district.Graph{Edges: [][2]int32{{0, 1}, {0, ring - 1}}}}
	scorer := &curve.Scorer{}
	scorer.Curve.Race, _ = snk.NewCurve("probit", 2.5, 2.5)
	for u := range int32(ring) {
		units.List = append(units.List, district.Unit{Population: 1})
		scorer.Sums = append(scorer.Sums, curve.Sums{Weight: float64(lists.OneIf(u < 10)), Adults: 1})
		if u > 0 && u < ring-1 {
			units.Graph.Edges = append(units.Graph.Edges, [2]int32{u, u + 1})
		}
	}
	request := Request{
		Problem:  Blind(measure.Geography{Units: units}, 3, rules.List{{Name: rules.Tolerance}}),
		Sampling: redraw.Sampling{Plans: mixing.LeastPlans, Chains: 8}, Until: scorer, Goal: mixing.UntilSettled,
	}
	s, err := Run(t.Context(), request)
	if err != nil || len(s.Chains) <= 8 || s.Chains[0].Plans != briefSteps*3 {
		t.Fatalf("%d chains, %v", len(s.Chains), err)
	}
	scores := lists.Map(s.Chains, func(c Chain) (scores []float64) {
		for _, step := range c.Steps() {
			scores = append(scores, lists.Sum(step.Units, scorer.Chance))
		}
		return scores
	})
	if trust := mixing.Judge(scores, 0, 3, mixing.UntilSettled); trust.Mixed() || !trust.Settled() {
		t.Errorf("%d chains give %+v", len(s.Chains), trust)
	}
}
