// Package tree draws random spanning trees of part of a graph, and finds where
// to cut them. Its work depends on the size of the part, not of the graph.
//
// The inner loops add the result of a comparison in place of branching on it:
// their branches are coin tosses, and a wrong guess costs more than the work.
package tree

import (
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
)

// Region is a connected set of units, and the last tree drawn on it. Its nodes
// are the positions in Units. One Region is loaded again and again, so that
// drawing allocates nothing.
type Region struct {
	Units      []int32
	Population float64

	graph        *graph.Graph
	keepCounties bool
	node         []int32      // by unit; −1 outside the region
	edges        []graph.Edge // between nodes, in no order
	preferred    int          // how many of them come first, and are preferred
	county       []int32      // by node
	bare         []branch     // the nodes before any tree joins them

	branches []branch
	order    []int32 // children before parents; the root is last
	side     []uint8
	touched  []uint8 // by county, a bit for each side

	boruvka boruvka
	wilson  wilson
}

// NewRegion returns an empty region of g. With keepCounties, its trees prefer
// the edges inside counties. Without, every edge counts as preferred.
func NewRegion(g *graph.Graph, keepCounties bool) *Region {
	return &Region{
		graph:        g,
		keepCounties: keepCounties,
		node:         slices.Repeat([]int32{-1}, g.Len()),
		touched:      make([]uint8, g.Counties),
	}
}

// Load makes the region the units of first followed by those of second.
func (r *Region) Load(first, second []int32) {
	g := r.graph
	for _, u := range r.Units {
		r.node[u] = -1
	}
	r.Units = append(append(r.Units[:0], first...), second...)
	n := len(r.Units)
	r.bare, r.county = resize(r.bare, n), resize(r.county, n)
	r.Population = 0
	room := 0
	for x, u := range r.Units {
		r.node[u] = int32(x)
		r.county[x] = g.County[u]
		r.bare[x] = branch{population: g.Population[u]}
		r.Population += g.Population[u]
		room += len(g.Later(u))
	}
	edges, kept := resize(r.edges, room), 0
	for x, u := range r.Units {
		for _, v := range g.Later(u) {
			y := r.node[v]
			edges[kept] = graph.Edge{U: int32(x), V: y}
			kept += lists.OneIf(y >= 0)
		}
	}
	r.edges = edges[:kept]
	r.preferred = kept
	if r.keepCounties {
		r.preferCounties()
	}
	r.wilson.ready = false
}

// Node returns a unit's node, or −1 if it is outside the region.
func (r *Region) Node(unit int32) int32 { return r.node[unit] }

// preferCounties moves the edges inside counties to the front.
func (r *Region) preferCounties() {
	r.preferred = 0
	for i, e := range r.edges {
		if r.county[e.U] == r.county[e.V] {
			r.edges[i], r.edges[r.preferred] = r.edges[r.preferred], e
			r.preferred++
		}
	}
}

// Border counts the edges between the first n nodes and the rest, and those of
// them that are preferred.
func (r *Region) Border(n int) (edges, preferred int) {
	r.side = resize(r.side, len(r.Units))
	for x := range r.side {
		r.side[x] = uint8(lists.OneIf(x < n))
	}
	return r.border(r.side)
}

func (r *Region) border(side []uint8) (edges, preferred int) {
	count := func(among []graph.Edge) (n int) {
		for _, e := range among {
			n += int(side[e.U] ^ side[e.V])
		}
		return n
	}
	preferred = count(r.edges[:r.preferred])
	return preferred + count(r.edges[r.preferred:]), preferred
}

// resize returns a slice of length n with arbitrary contents.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
