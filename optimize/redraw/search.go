package redraw

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/anneal"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
)

// Objective scores a plan by the sum, over its districts, of
//
//	Curve(Σ Weight / Σ Size)
//
// where the sums are over the district's units. A district of size 0 has ratio 0.
type Objective struct {
	// Weight has a number of either sign for each unit, and Size one from 0 up.
	Weight, Size []float64
	// Curve must be finite, and safe to call from several goroutines. The search
	// steers by a table of it, so it should be smooth.
	Curve func(ratio float64) float64
	// Members, if not nil, has a number from 0 up for each unit. Plans are then
	// ranked first by their number of districts with Σ Members > ½ Σ Size.
	Members []float64
	// Gate, if not nil, lets a district earn its Curve only by chance.
	Gate *Gate
}

// Gate makes a district's score G·Curve + (1 − G)·Otherwise, where G is Chance(Σ Weight / Σ Size).
type Gate struct {
	// Weight has a number of either sign for each unit. The sizes are the [Objective]'s.
	Weight []float64
	// Chance must be monotone, from 0 to 1, and safe to call from several goroutines.
	Chance    func(ratio float64) float64
	Otherwise float64
}

// Searching says how to search.
type Searching struct {
	// MaxCutEdges limits the pairs of neighbours in different districts.
	MaxCutEdges Limit
	// Starts are plans to begin from, besides the search's own. The result is no
	// worse than any of them that meets the rules. The others are mended, if they can be.
	Starts [][]int32
	// Effort scales the number of steps. Zero means 1, which is about 45 CPU
	// seconds for thousands of units and 2 for dozens. More never gives less.
	Effort float64
	Seed   uint64
}

// Found is the best plan of a search, with its measures worked out afresh.
type Found struct {
	Plan         []int32
	Score        float64 // the sum of Curve
	Majorities   int     // 0 without Members
	CutEdges     int
	CountySplits int // 0 without counties
}

// Search returns the best plan that it finds, which need not be the best that
// there is. Its errors are those of [FirstPlan].
func Search(ctx context.Context, p Problem, o Objective, s Searching) (*Found, error) {
	g, rules, err := p.prepare()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(o.validate(g.Len()), s.validate(&p)); err != nil {
		return nil, err
	}
	problem := anneal.Problem{
		Graph: g, Rules: rules, MaxCut: s.MaxCutEdges.value(),
		Weight: graph.Summable(o.Weight), Size: graph.Summable(o.Size), Curve: o.Curve,
	}
	if o.Members != nil {
		problem.Members = graph.Summable(o.Members)
	}
	if o.Gate != nil {
		problem.Gate = &anneal.Gate{
			Weight: graph.Summable(o.Gate.Weight), Chance: o.Gate.Chance, Otherwise: o.Gate.Otherwise,
		}
	}
	plan, err := anneal.Run(ctx, problem, s.Starts, cmp.Or(s.Effort, 1), s.Seed)
	if err != nil {
		return nil, err
	}
	found := &Found{Plan: plan, CutEdges: g.CutEdges(plan), CountySplits: g.CountySplits(plan)}
	found.Score, found.Majorities = o.score(plan, p.Seats)
	populations := graph.Totals(g.Population, plan, p.Seats)
	for _, population := range populations {
		if rules.Excess(population) > 0 {
			return nil, p.missedTolerance(rules.Deviation(populations))
		}
	}
	switch {
	case found.CountySplits > rules.MaxSplits:
		return nil, p.missedSplits(found.CountySplits)
	case found.CutEdges > problem.MaxCut:
		limit, reached := float64(problem.MaxCut), float64(found.CutEdges)
		return nil, &NotFoundError{Rule: RuleCutEdges, Limit: limit, Reached: reached}
	case !isFinite(found.Score):
		return nil, errors.New("the objective's curve is not finite")
	}
	return found, nil
}

func (o *Objective) score(plan []int32, seats int) (score float64, majorities int) {
	sizes := graph.Totals(o.Size, plan, seats)
	each := func(weights []float64, curve func(float64) float64) []float64 {
		values := graph.Totals(weights, plan, seats)
		for d, size := range sizes {
			ratio := 0.0
			if size > 0 {
				ratio = values[d] / size
			}
			values[d] = curve(ratio)
		}
		return values
	}
	values := each(o.Weight, o.Curve)
	if o.Gate != nil {
		for d, open := range each(o.Gate.Weight, o.Gate.Chance) {
			values[d] = open*values[d] + (1-open)*o.Gate.Otherwise
		}
	}
	for _, value := range values {
		score += value
	}
	if o.Members == nil {
		return score, 0
	}
	for d, members := range graph.Totals(o.Members, plan, seats) {
		majorities += lists.OneIf(2*members > sizes[d])
	}
	return score, majorities
}

func (o *Objective) validate(units int) error {
	if o.Curve == nil || o.Gate != nil && o.Gate.Chance == nil {
		return errors.New("the objective has no curve")
	}
	err := cmp.Or(
		checkCounts("weight", o.Weight, units, math.Inf(-1)),
		checkCounts("size", o.Size, units, 0),
	)
	if o.Gate != nil {
		err = cmp.Or(err, checkCounts("weight at the gate", o.Gate.Weight, units, math.Inf(-1)))
	}
	if err != nil || o.Members == nil {
		return err
	}
	return checkCounts("number of members", o.Members, units, 0)
}

func (s *Searching) validate(p *Problem) error {
	switch {
	case !isFinite(s.Effort) || s.Effort < 0:
		return fmt.Errorf("the effort must be a positive number, not %v", s.Effort)
	case s.MaxCutEdges.value() < 0:
		return fmt.Errorf("the limit on cut edges is negative: %d", s.MaxCutEdges.most)
	}
	for i, plan := range s.Starts {
		if len(plan) != len(p.Population) {
			return fmt.Errorf("starting plan %d has %d units, not %d", i, len(plan), len(p.Population))
		}
		for u, d := range plan {
			if d < 0 || int(d) >= p.Seats {
				return fmt.Errorf("starting plan %d puts unit %d in district %d, outside 0 to %d",
					i, u, d, p.Seats-1)
			}
		}
	}
	return nil
}
