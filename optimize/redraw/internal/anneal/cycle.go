package anneal

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

const (
	// unitShares is the steps spent on the units, over those spent on another level.
	unitShares = 2
	// chill is the last temperature, in the terms of schedule.heat.
	chill     = 0.015
	smallNode = 1.0 / 300 // of a district
	// A stage is a number of sweeps, between which the temperature and prices change.
	sweepsPerStage              = 1000
	shortestSweep, longestSweep = 30, 4000
)

// schedule describes one cycle.
type schedule struct {
	steps int
	grain float64 // nodes for each district at the coarsest level
	// heat is the temperature at the start of each level, over what a move is worth.
	heat     float64
	blunt    float64 // how many times wider a gate is at the coarsest level
	contrast float64 // see pairing
	slack    float64 // share by which cut edges may at first pass their limit
	tension  float64 // least price of a cut edge at first, in temperatures
}

// stage is the annealing of one level.
type stage struct {
	schedule
	hot, cold  float64
	nodeShare  float64 // a node's mean share of a district
	begin, end float64 // the share of the cycle that is done before it, and after
}

// moveWorth is about how much one move gains or loses, where a node is the given
// share of a district. What a node adds to the goal goes with its area, and what
// it adds to the cut with its width, which matters more once nodes are small.
func (t *task) moveWorth(nodeShare float64) float64 {
	if t.limitsCut && nodeShare < smallNode {
		return t.goal.scale * math.Sqrt(nodeShare*smallNode)
	}
	return t.goal.scale * nodeShare
}

// stages returns a stage for each level of a ladder, so that the temperature
// falls without a break from the top to the bottom.
func (t *task) stages(ladder []rung, sch schedule) []stage {
	stages := make([]stage, len(ladder))
	shares := float64(len(ladder) - 1 + unitShares)
	for i, r := range ladder {
		st := stage{schedule: sch, nodeShare: float64(t.rules.Seats) / float64(r.len())}
		worth := t.moveWorth(st.nodeShare)
		st.hot = sch.heat * worth
		st.begin = float64(len(ladder)-1-i) / shares
		if i == 0 {
			st.cold, st.end = min(chill*worth, st.hot), 1
		} else {
			st.cold, st.end = stages[i-1].hot, stages[i-1].begin
		}
		st.steps = int(float64(sch.steps) * (st.end - st.begin))
		stages[i] = st
	}
	return stages
}

// cycle coarsens a plan, and anneals it at each level on the way back down. It
// returns the best balanced plan of l that it met, or else its last.
func (t *task) cycle(
	ctx context.Context, l *level, plan []int32, sch schedule, rng *random.Source,
) ([]int32, error) {
	ladder, plan := t.coarsen(l, slices.Clone(plan), sch, rng)
	stages := t.stages(ladder, sch)
	s := newPartition(t, rng)
	s.openPrices(&stages[len(stages)-1])
	for i := len(ladder) - 1; i > 0; i-- {
		s.goal = t.goal.blunted(math.Pow(sch.blunt, float64(i)/float64(len(ladder)-1)))
		s.load(ladder[i].level, plan)
		if err := s.anneal(ctx, &stages[i]); err != nil {
			return nil, err
		}
		plan = project(plan, ladder[i].groups, ladder[i-1].len())
	}
	s.goal = t.goal
	s.load(l, plan)
	s.record = newRecord(plan)
	s.offer()
	if err := s.anneal(ctx, &stages[0]); err != nil {
		return nil, err
	}
	if s.record.found {
		return s.record.plan, nil
	}
	return plan, nil
}

func (s *partition) anneal(ctx context.Context, st *stage) error {
	sweep := min(max(st.steps/sweepsPerStage, shortestSweep), longestSweep)
	sweeps := st.steps/sweep + 1
	cooling := math.Pow(st.cold/st.hot, 1/float64(sweeps))
	s.temperature = st.hot
	for i := range sweeps {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.flip(sweep)
		s.temperature *= cooling
		s.adaptPrices(st, float64(i)/float64(sweeps))
	}
	return nil
}
