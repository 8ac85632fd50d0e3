package draw

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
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

// Initial is the rules as they can be met, and either the chains' initial plans or why there are none.
// A chain that did not reach the rules has no plan, and is not run.
type Initial struct {
	Rules rules.List
	Plans [][]int32
	Miss  *Miss
}

// Steer finds the initial plans. Floors under the parties' seats are lowered until half the chains
// reach them. If those miss rules that may be loosened, the rules give way as far as the nearest chain
// needs. The chains then try again, and the rules give way to any that still miss.
func Steer(ctx context.Context, s Steering) (Initial, error) {
	list, from := s.Rules, s.From
	if list.Need(rules.Reference) { // a random plan is nowhere near
		from = [][]int32{measure.Completed(s.Geography.Units.Graph, s.Geography.Reference)}
	}
	plans, err := s.approach(ctx, list, from)
	isShort := func() bool { return err == nil && 2*lists.Count(plans, list.Firm().MetBy) < len(plans) }
	for isShort() && !slices.Equal(list.Lowered(plans), list) {
		list = list.Lowered(plans)
		plans, err = s.approach(ctx, list, assignments(plans))
	}
	if err != nil {
		return Initial{}, err
	}
	if nearest := list.Nearest(plans); list.Firm().MetBy(nearest) && lists.Without(plans, list.MetBy) != nil {
		list = list.LoosenedTo(nearest)
		if plans, err = s.approach(ctx, list, assignments(plans)); err != nil {
			return Initial{}, err
		}
	}
	reached := lists.Filter(plans, list.Firm().MetBy)
	if reached == nil {
		return Initial{Rules: s.Rules, Miss: Missed(list.Firm(), list.Firm().Nearest(plans))}, nil
	}
	for _, plan := range reached {
		list = list.LoosenedTo(plan)
	}
	return Initial{Rules: list, Plans: assignments(reached)}, nil
}

// approach steers each chain. One that misses a rule on party is then given to the annealer, until that fails too.
func (s Steering) approach(ctx context.Context, list rules.List, from [][]int32) ([]*measure.Plan, error) {
	problem := s.Under(list)
	problem.Starts = from
	steered, err := redraw.Approach(ctx, problem, s.Sampling)
	plans := lists.Map(steered, func(plan []int32) *measure.Plan { return s.Geography.Measure(plan, s.Seats) })
	for i := 0; i < len(plans) && err == nil; i++ {
		missed := lists.First(list, func(r rules.Rule) bool {
			return rules.Needs(r) == rules.Votes && !(rules.List{r}).MetBy(plans[i])
		})
		if missed.Name == "" {
			continue
		}
		plans[i], err = s.anneal(ctx, list, missed, plans[i], s.Sampling.Seed+uint64(i))
		if !list.Firm().MetBy(plans[i]) {
			break
		}
	}
	return plans, err
}

// anneal returns a plan that meets the firm rules, or else the nearest that is known. It sees votes, and never race.
// Its objective rises until a district has the share that a rule asks for, and no further, so that the seats
// are no safer than they must be. It tries with all the rules, and then longer with just the firm ones.
func (s Steering) anneal(
	ctx context.Context, list rules.List, r rules.Rule, nearest *measure.Plan, seed uint64,
) (*measure.Plan, error) {
	const width = 0.04 // of the vote
	votes, firm := s.Geography.Units.Votes, list.Firm()
	objective := redraw.Objective{
		Weight: lists.Map(votes, func(v district.Votes) float64 { return rules.Lead(r, v) }),
		Size:   lists.Map(votes, func(v district.Votes) float64 { return v.Dem + v.Rep }),
		Curve:  func(lead float64) float64 { return math.Exp(min(lead, 0) / width) },
	}
	efforts := []float64{0.03, 0.1}
	if r.From == rules.Given { // which cannot give way
		efforts = append(efforts, 1)
	}
	for _, effort := range efforts {
		found, err := redraw.Search(ctx, s.Under(list.Without(rules.CutEdges)), objective, redraw.Searching{
			MaxCutEdges: AtMost(list.Count(rules.CutEdges)), Effort: effort, Seed: seed,
		})
		if err == nil {
			nearest = firm.Nearest([]*measure.Plan{nearest, s.Geography.Measure(found.Plan, s.Seats)})
		} else if MissOf(err) == nil {
			return nearest, err
		}
		if firm.MetBy(nearest) {
			break
		}
		list = firm
	}
	return nearest, nil
}

func assignments(plans []*measure.Plan) [][]int32 {
	return lists.Map(plans, func(plan *measure.Plan) []int32 { return plan.Assignment })
}
