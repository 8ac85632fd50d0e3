package anneal

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
)

// arena is some districts of a plan, cut out as a problem of their own. They may
// use whatever cut edges, county splits and so on the other districts leave.
type arena struct {
	task      task
	level     *level
	parent    []int32
	units     []int32 // of the parent, for each node
	districts []int32 // of the parent, for each district here
}

func (j *job) newArena(parent *candidate, districts []int32) *arena {
	a := &arena{task: *j.task, parent: parent.plan, districts: districts}
	for u, d := range parent.plan {
		if slices.Contains(districts, d) {
			a.units = append(a.units, int32(u))
		}
	}
	a.level = j.units.contract(slices.Collect(slices.Chunk(a.units, 1)))
	a.task.rules.Seats = len(districts)
	a.task.constraints = lists.Map(a.task.constraints, func(w constraint) constraint { return j.within(w, a) })
	inside := newPartition(&a.task, j.rng)
	inside.load(a.level, a.cutOut(parent.plan))
	a.task.maxCut -= parent.cut - inside.cut
	a.task.maxParts -= parent.parts - inside.partCount
	return a
}

// within returns the part of a constraint that the other districts leave to an arena's.
func (j *job) within(w constraint, a *arena) constraint {
	whole := graph.Tabulate(&w.Layer, w.Width, j.Graph.Edges, a.parent, j.Rules.Seats)
	row := func(d int32) []demand.Sums { return whole[int(d)*w.Width:][:w.Width] }
	others := lists.Without(graph.Sequence(j.Rules.Seats), func(d int32) bool {
		return slices.Contains(a.districts, d)
	})
	held, _ := w.Fill(lists.FlatMap(append(others, a.districts...), row)) // so that ties go to the others
	for i, d := range others {
		if held[i] != demand.Vacant {
			w.Allowed = max(w.Allowed-w.Short(row(d)[held[i]]), 0)
		}
	}
	w.Posts = lists.Without(held[len(others):], func(kind int32) bool { return kind == demand.Vacant })
	return w
}

// cutOut returns the arena's part of a whole plan.
func (a *arena) cutOut(whole []int32) []int32 {
	return lists.Map(a.units, func(u int32) int32 { return int32(slices.Index(a.districts, whole[u])) })
}

// paste returns the parent with the arena's part replaced.
func (a *arena) paste(plan []int32) []int32 {
	whole := slices.Clone(a.parent)
	for x, u := range a.units {
		whole[u] = a.districts[plan[x]]
	}
	return whole
}

// rework runs a cycle in an arena, from the present borders or from random ones.
func (j *job) rework(ctx context.Context, a *arena, afresh bool, sch schedule) ([]int32, error) {
	start := a.parent
	if afresh {
		j.chain.Set(a.parent)
		if err := j.chain.Redraw(ctx, a.units, a.districts); err != nil {
			return nil, err
		}
		start = j.chain.Plan
	}
	plan, err := a.task.cycle(ctx, a.level, a.cutOut(start), sch, j.rng)
	if err != nil {
		return nil, err
	}
	return a.paste(plan), nil
}
