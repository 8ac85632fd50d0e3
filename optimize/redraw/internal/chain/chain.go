// Package chain draws first plans, and walks from plan to plan by merging two
// districts and splitting them along a spanning tree. It sees only populations,
// neighbours, counties and what the rules demand.
package chain

import (
	"slices"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
	"github.com/seatbound/seatbound/optimize/redraw/internal/tree"
)

// Chain is a plan of contiguous districts, with its measures kept up to date.
type Chain struct {
	Plan       []int32   // each unit's district
	Units      [][]int32 // each district's units
	Population []float64 // by district
	CutEdges   int
	Changed    []int // the districts that the last step changed: two or none, unless it strayed

	graph        *graph.Graph
	rules        graph.Rules
	keepCounties bool
	rng          *random.Source
	counties     []int // how many each district touches
	parts        int   // the sum of counties
	cutPreferred int   // cut edges that trees prefer
	failures     int   // steps in a row that found no legal split
	// tables has the plan's sums for each demand, and trial those of a plan that is proposed.
	tables, trial []demand.Table
	// astray is how far the plan misses the soft demands, and home is the last plan that met them.
	astray, heat float64
	home         []int32

	region *tree.Region
	pair   pair
	cuts   []int32
}

// pair is the two districts in the region, and the border between them.
type pair struct {
	a, b              int32
	border, preferred int
}

// New returns a chain that has no plan until Start or Set gives it one. A cap
// on county splits implies keepCounties, since other trees almost never meet one.
func New(g *graph.Graph, rules graph.Rules, keepCounties bool, rng *random.Source) *Chain {
	keepCounties = g.HasCounties && (keepCounties || rules.MaxSplits != graph.Unlimited)
	return &Chain{
		Plan:         make([]int32, g.Len()),
		Units:        make([][]int32, rules.Seats),
		Population:   make([]float64, rules.Seats),
		graph:        g,
		rules:        rules,
		keepCounties: keepCounties,
		rng:          rng,
		heat:         mostHeat,
		counties:     make([]int, rules.Seats),
		region:       tree.NewRegion(g, keepCounties),
	}
}

// Set moves the chain to a plan of contiguous districts.
func (c *Chain) Set(plan []int32) {
	g := c.graph
	copy(c.Plan, plan)
	c.Population = graph.Totals(g.Population, plan, c.rules.Seats)
	for d := range c.Units {
		c.Units[d] = c.Units[d][:0]
	}
	for u, d := range plan {
		c.Units[d] = append(c.Units[d], int32(u))
	}
	c.tables = lists.Map(c.rules.Demands, func(d demand.Demand) demand.Table {
		return graph.Tabulate(&d.Layer, d.Width, g.Edges, plan, c.rules.Seats)
	})
	c.trial = make([]demand.Table, len(c.tables))
	c.parts, c.CutEdges, c.cutPreferred = 0, 0, 0
	lastDistrict := slices.Repeat([]int{-1}, g.Counties)
	for d, units := range c.Units {
		c.counties[d] = 0
		for _, u := range units {
			if lastDistrict[g.County[u]] != d {
				lastDistrict[g.County[u]] = d
				c.counties[d]++
			}
		}
		c.parts += c.counties[d]
	}
	for _, e := range g.Edges {
		if plan[e.U] != plan[e.V] {
			c.CutEdges++
			c.cutPreferred += lists.OneIf(c.isPreferred(e))
		}
	}
}

func (c *Chain) isPreferred(e graph.Edge) bool {
	return !c.keepCounties || c.graph.County[e.U] == c.graph.County[e.V]
}

// CountySplits returns the plan's county splits.
func (c *Chain) CountySplits() int {
	if !c.graph.HasCounties {
		return 0
	}
	return c.parts - c.graph.Counties
}

// splitsAfter returns the county splits that the plan would have after s.
func (c *Chain) splitsAfter(s *tree.Split) int {
	before := c.counties[c.pair.a] + c.counties[c.pair.b]
	return c.CountySplits() + s.Counties[0] + s.Counties[1] - before
}

// cutEdge returns a cut edge, each with equal probability. The tries that it
// needs, edges over cut edges, are fewer than a district's edges.
func (c *Chain) cutEdge() graph.Edge {
	for {
		e := c.graph.Edges[c.rng.Below(len(c.graph.Edges))]
		if c.Plan[e.U] != c.Plan[e.V] {
			return e
		}
	}
}

// merge loads the districts at the ends of a cut edge into the region.
func (c *Chain) merge(e graph.Edge) {
	a, b := c.Plan[e.U], c.Plan[e.V]
	c.region.Load(c.Units[a], c.Units[b])
	border, preferred := c.region.Border(len(c.Units[a]))
	c.pair = pair{a, b, border, preferred}
}

// apply replaces the merged districts by the parts of s, unless they are the same.
func (c *Chain) apply(s *tree.Split) {
	c.tabulateTrial(s)
	c.applyTrial(s)
}

// applyTrial is apply for the split that was last tabulated.
func (c *Chain) applyTrial(s *tree.Split) {
	a, b := c.pair.a, c.pair.b
	first, second := s.Side[:len(c.Units[a])], s.Side[len(c.Units[a]):]
	if !slices.Contains(first, 1-first[0]) && !slices.Contains(second, first[0]) {
		return
	}
	c.tables, c.trial = c.trial, c.tables
	districts := [2]int32{a, b}
	for side, d := range districts {
		c.Units[d] = c.Units[d][:0]
		c.Population[d] = s.Population[side]
		c.parts += s.Counties[side] - c.counties[d]
		c.counties[d] = s.Counties[side]
	}
	for x, u := range c.region.Units {
		d := districts[s.Side[x]]
		c.Plan[u] = d
		c.Units[d] = append(c.Units[d], u)
	}
	c.CutEdges += s.Border - c.pair.border
	c.cutPreferred += s.Preferred - c.pair.preferred
	c.Changed = append(c.Changed[:0], int(a), int(b))
}
