package anneal

import (
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

const (
	poolSize = 8
	// likeness is the share of their cut edges that two plans have in common to be alike.
	likeness = 0.55
)

// pool is the best plans so far, best first, with no two alike.
type pool []*candidate

// admit adds c, unless a plan like it is as good, and drops those like it that are worse.
func (p *pool) admit(c *candidate, g *graph.Graph) {
	var kept pool
	for _, other := range *p {
		if !alike(c, other, g) {
			kept = append(kept, other)
		} else if !c.beats(other.merit) {
			return
		}
	}
	rank := 0
	for rank < len(kept) && !c.beats(kept[rank].merit) {
		rank++
	}
	kept = slices.Insert(kept, rank, c)
	*p = kept[:min(len(kept), poolSize)]
}

func alike(a, b *candidate, g *graph.Graph) bool {
	shared := 0
	for _, e := range g.Edges {
		shared += lists.OneIf(a.plan[e.U] != a.plan[e.V] && b.plan[e.U] != b.plan[e.V])
	}
	return float64(2*shared) >= likeness*float64(a.cut+b.cut)
}

// pick returns one of the best n plans, the better ones more often.
func (p pool) pick(n int, rng *random.Source) *candidate {
	n = min(n, len(p))
	return p[min(rng.Below(n), rng.Below(n))]
}
