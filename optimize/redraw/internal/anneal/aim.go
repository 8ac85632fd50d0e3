package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
)

// A gate is flat far from where it opens, so a district there has no reason to move toward it, and a
// cycle settles on too few open districts. A cycle may therefore aim at a number of them, for a while.
// A goal with no gate has the same trouble with its curve, which counts as open from half its height.

const (
	// A gate is half open at one ratio, and open at another. Their distance is its width.
	openChance = 0.85
	// aimedShare of the cycles have an aim, which has faded once aimEnds of the cycle is done.
	aimedShare, aimEnds = 0.7, 0.6
	// A district that is aimed at pays from the one to the other for each width that it is short.
	leastPull, mostPull = 0.05, 0.4
)

// aims is what a cycle needs in order to aim. It is empty if nothing in the goal opens.
type aims struct {
	layer int
	lead  []float64 // by unit; a district is open if these add up to 0 or more
	scale float64   // the lead that one width of the gate makes in a district
	most  int       // no more districts can be open
}

func newAims(g *goal, l *level, seats int) aims {
	steep, weight := g.curve, func(t tally) float64 { return t.weight }
	if g.gate != nil {
		steep, weight = g.gate, func(t tally) float64 { return t.gate }
	}
	half, open := steep.reaching(0.5), steep.reaching(openChance)
	if half == open || g.ofMembers {
		return aims{}
	}
	level := half
	if g.gate != nil {
		level = (half + open) / 2
	}
	a := aims{layer: len(l.layers)}
	for _, t := range l.tallies {
		a.lead = append(a.lead, (weight(t)-level*t.size)/(open-half))
		a.scale += t.size / float64(seats)
	}
	// The most come of gathering the units with the greatest lead for their size, wherever they lie.
	order := graph.Sequence(l.len())
	keenness := func(u int32) float64 { return a.lead[u] / max(l.tallies[u].size, 1e-9) }
	slices.SortFunc(order, func(u, v int32) int { return cmp.Compare(keenness(v), keenness(u)) })
	var lead, size float64
	for _, u := range order {
		lead += a.lead[u]
		if lead < 0 {
			break
		}
		size += l.tallies[u].size
	}
	a.most = min(int(math.Ceil(size/a.scale)), seats)
	return a
}

// aimedAtAny returns the task of a cycle that starts from nothing. Each plausible number gets its turns.
func (j *job) aimedAtAny() *task {
	if j.aims.most == 0 {
		return j.task
	}
	plausible := min(j.aims.most, 1+j.Rules.Seats/3)
	return new(j.aimed(*j.task, j.aims.most-j.rng.Below(plausible)))
}

// aimAtMore may aim an arena at the open districts that it has, or at one more.
func (j *job) aimAtMore(a *arena) {
	if j.aims.most == 0 {
		return
	}
	leads, districts := graph.Totals(j.aims.lead, a.parent, j.Rules.Seats), j.rng.Below(2)
	for _, d := range a.districts {
		districts += lists.OneIf(leads[d] > -j.aims.scale/2)
	}
	a.task = j.aimed(a.task, min(districts, len(a.districts)))
}

func (j *job) aimed(t task, districts int) task {
	if districts > 0 && j.rng.Float() < aimedShare {
		aim := demand.Reaching(districts, nil, 0, j.aims.scale)
		pull := j.rng.Between(leastPull, mostPull) * t.goal.scale
		t.constraints = append(slices.Clone(t.constraints), constraint{aim, j.aims.layer, pull})
	}
	return t
}
