package draw

import (
	"context"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// Steering asks for a plan that meets the rules for each chain of a sample.
type Steering struct {
	Problem
	Sampling redraw.Sampling
	// From, if there are any, are plans to set out from, in place of random ones.
	From [][]int32
}

// Initial is the rules as they can be met, and either an initial plan for each chain or why there is none.
type Initial struct {
	Rules rules.List
	Plans [][]int32
	Miss  *Miss
}

// Steer finds the initial plans. If they miss rules that may be loosened, those give way as far as
// the nearest chain needs. The chains then try again, and the rules give way to any that still miss.
func Steer(ctx context.Context, s Steering) (Initial, error) {
	list, from := s.Rules, s.From
	if list.Need(rules.Reference) { // a random plan is nowhere near
		from = [][]int32{measure.Completed(s.Geography.Units.Graph, s.Geography.Reference)}
	}
	plans, err := s.approach(ctx, list, from)
	if err != nil {
		return Initial{}, err
	}
	if nearest := list.Nearest(plans); list.Firm().MetBy(nearest) && lists.Without(plans, list.MetBy) != nil {
		list = list.LoosenedTo(nearest)
		if plans, err = s.approach(ctx, list, assignments(plans)); err != nil {
			return Initial{}, err
		}
	}
	if failed := lists.Without(plans, list.Firm().MetBy); failed != nil {
		return Initial{Rules: s.Rules, Miss: Missed(list.Firm(), list.Firm().Nearest(failed))}, nil
	}
	for _, plan := range plans {
		list = list.LoosenedTo(plan)
	}
	return Initial{Rules: list, Plans: assignments(plans)}, nil
}

func (s Steering) approach(ctx context.Context, list rules.List, from [][]int32) ([]*measure.Plan, error) {
	problem := s.Under(list)
	problem.Starts = from
	plans, err := redraw.Approach(ctx, problem, s.Sampling)
	return lists.Map(plans, func(plan []int32) *measure.Plan { return s.Geography.Measure(plan, s.Seats) }), err
}

func assignments(plans []*measure.Plan) [][]int32 {
	return lists.Map(plans, func(plan *measure.Plan) []int32 { return plan.Assignment })
}
