// Package search looks for a place's best plan. Its result is a pure function of its request.
package search

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/note"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/draw"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// Request asks for the best plan under a curve.
type Request struct {
	draw.Problem
	Scorer *curve.Scorer
	// Members has each unit's Black adults if majority districts come first, and is otherwise nil.
	Members []float64
	Starts  [][]int32
	Effort  float64
	Seed    uint64
}

// Result is the assignment of the best plan that was found, or else why there is none.
type Result struct {
	Plan []int32
	Miss *draw.Miss
}

// Run searches. Missing a rule is a result, and no error.
func Run(ctx context.Context, r Request) (Result, error) {
	plan, err := r.anneal(ctx)
	if miss := draw.MissOf(err); miss != nil {
		return Result{Miss: miss}, nil //nolint:nilerr // a miss is a result
	} else if err != nil {
		return Result{}, err
	}
	if others := r.Rules.Without(rules.Tolerance); !others.MetBy(plan) {
		return Result{Miss: draw.Missed(others, plan)}, nil
	}
	adults := make([]float64, r.Seats)
	for u, d := range plan.Assignment {
		adults[d] += r.Scorer.Sums[u].Adults
	}
	if slices.Contains(adults, 0) {
		return Result{Miss: &draw.Miss{Obstacle: note.Obstacle{
			Reason: "the best plan that was found has a district with no adults, which cannot be scored",
			Advice: "Check the units' columns, and name them with --column", Setting: "column",
		}}}, nil
	}
	return Result{Plan: plan.Assignment}, nil
}

// anneal measures what it finds. The search's Polsby-Popper scores are sums, which can be a little
// above the true ones. If that lets a plan through, it goes on briefly with a higher limit.
func (r Request) anneal(ctx context.Context) (plan *measure.Plan, err error) {
	const (
		retries    = 4
		mostError  = 0.02
		briefShare = 0.2
	)
	s := redraw.Searching{
		MaxCutEdges: draw.AtMost(r.Rules.Count(rules.CutEdges)), Starts: r.Starts, Effort: r.Effort, Seed: r.Seed,
	}
	list, steered := r.Rules.Without(rules.CutEdges), r.Rules.Without(rules.CutEdges)
	shape := slices.IndexFunc(list, func(r rules.Rule) bool { return r.Name == rules.PolsbyPopper })
	for range 1 + retries {
		best, err := redraw.Search(ctx, r.Under(steered), r.objective(), s)
		if err != nil {
			return nil, err
		}
		plan = r.Geography.Measure(best.Plan, r.Seats)
		if shape < 0 {
			break
		}
		miss := rules.Miss(list[shape], plan)
		if miss == nil || *miss == 0 || *miss > mostError {
			break
		}
		steered[shape].Limit += 2**miss + 1e-7
		s.Starts, s.Effort = append(slices.Clip(s.Starts), best.Plan), briefShare*min(s.Effort, 1)
	}
	return plan, nil
}

func (r Request) objective() redraw.Objective {
	c := r.Scorer.Curve
	o := redraw.Objective{Curve: c.Race.Value, Members: r.Members}
	if c.Party != nil {
		o.Gate = &redraw.Gate{Chance: c.Party.Value, Otherwise: c.Other}
	}
	for _, sums := range r.Scorer.Sums {
		o.Weight, o.Size = append(o.Weight, sums.Weight), append(o.Size, sums.Adults)
		if o.Gate != nil {
			o.Gate.Weight = append(o.Gate.Weight, sums.Margin)
		}
	}
	return o
}

// BestAtHand returns the best of the starting plans that meet the rules. It is empty if none does.
func BestAtHand(r Request) (best Result) {
	most := math.Inf(-1)
	for _, start := range r.Starts {
		districts := make([][]int32, r.Seats)
		for u, d := range start {
			districts[d] = append(districts[d], int32(u))
		}
		score := lists.Sum(districts, r.Scorer.Chance)
		if !(score > most) {
			continue
		}
		if plan := r.Geography.Measure(start, r.Seats); plan.Strays == nil && r.Rules.MetBy(plan) {
			best.Plan, most = start, score
		}
	}
	return best
}
