package anneal

import (
	"context"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// A district can gain much from a distant town, and lose by every step of the way there. Annealing
// seldom takes that way by itself, so some cycles start from a plan in which it is already taken.

const (
	// mostReached is the share of a district's people that a town may have.
	mostReached = 0.4
	// ventureSpan is the most districts that one try reworks.
	ventureSpan = 8
)

// venture returns the result of a cycle that reaches for a town, even if it is worse than its parent.
func (j *job) venture(ctx context.Context, steps int) ([]int32, error) {
	parent := j.pool.pick(poolSize, j.rng)
	a := j.newArena(parent, j.neighbourhood(parent.plan, min(ventureSpan, j.Rules.Seats)))
	j.aimAtMore(a)
	start := a.cutOut(parent.plan)
	if reached := a.reach(start, j.rng); reached != nil {
		start = reached
	}
	plan, err := a.task.cycle(ctx, a.level, start, j.schedule(steps, true), j.rng)
	if err != nil {
		return nil, err
	}
	return a.paste(plan), nil
}

// reach returns the plan with a town of a poor district joined to a rich one. Its districts are
// contiguous, and may be far from equal. It returns nil if there is no such town.
func (a *arena) reach(plan []int32, rng *random.Source) []int32 {
	l, g := a.level, a.task.goal
	seats := len(a.districts)
	values := lists.Map(l.totals(plan, seats), g.value)
	// worth is 0 for a node like the poorest district, and 1 for one like the richest.
	poorest, richest := slices.Min(values), slices.Max(values)
	worth := func(u int32) float64 { return min(max((g.value(l.tallies[u])-poorest)/(richest-poorest), 0), 1) }
	isRich := func(u int32) bool { return values[plan[u]] > (poorest+richest)/2 }

	centre, total := int32(-1), 0.0
	for u := range int32(l.len()) {
		if weight := l.people[u] * worth(u); weight > 0 && !isRich(u) {
			total += weight
			if rng.Float()*total < weight {
				centre = u
			}
		}
	}
	if centre < 0 {
		return nil
	}
	perNode := rng.Between(0.1, 2) * a.task.rules.Ideal * float64(seats) / float64(l.len())
	way := l.cheapestWay(centre, isRich, func(u int32) float64 { return perNode + l.people[u]*(1-worth(u)) })
	if way == nil {
		return nil
	}
	reached, rich, least := slices.Clone(plan), plan[way[0]], rng.Between(0.02, 0.5)
	town, people := []int32{centre}, 0.0
	for i := 0; i < len(town) && people < mostReached*a.task.rules.Ideal; i++ {
		for _, arc := range l.arcs[town[i]] {
			if reached[arc.to] != rich && !isRich(arc.to) && worth(arc.to) > least {
				reached[arc.to] = rich
				town = append(town, arc.to)
				people += l.people[arc.to]
			}
		}
	}
	for _, u := range way {
		reached[u] = rich
	}
	return graph.New(l.people, l.pairs(), nil).Mend(reached, seats, rich)
}

// cheapestWay returns the nodes from the nearest end back to the start, or nil.
func (l *level) cheapestWay(start int32, isEnd func(int32) bool, cost func(int32) float64) (way []int32) {
	paid, from := slices.Repeat([]float64{math.Inf(1)}, l.len()), make([]int32, l.len())
	end := int32(-1)
	paid[start] = 0
	for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		switch {
		case end >= 0 && paid[u] >= paid[end]:
		case isEnd(u):
			end = u
		default:
			onward := paid[u] + cost(u)
			for _, a := range l.arcs[u] {
				if onward < paid[a.to] {
					paid[a.to], from[a.to] = onward, u
					queue = append(queue, a.to)
				}
			}
		}
	}
	for u := end; u >= 0 && u != start; u = from[u] {
		way = append(way, u)
	}
	if way == nil {
		return nil
	}
	return append(way, start)
}
