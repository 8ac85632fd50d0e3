// Package graph holds the units to be divided, and the rules and measures of a plan.
package graph

import (
	"cmp"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
)

// Edge is a pair of neighbours.
type Edge struct{ U, V int32 }

// Graph is a set of units and their neighbours. It does not change once built.
type Graph struct {
	Population  []float64
	County      []int32 // from 0 to Counties−1
	Counties    int
	HasCounties bool   // if not, all units are in county 0
	Edges       []Edge // U < V, in order

	neighbours [][]int32 // in order
	later      [][]int32 // the tails of neighbours
	firstEdge  []int
}

// New builds a graph. Repeated pairs count once, and a unit is not its own
// neighbour. Counties may have any numbers, or be nil.
func New(population []float64, pairs [][2]int, county []int) *Graph {
	g := &Graph{Population: Summable(population), HasCounties: county != nil}
	var counties lists.Numbering[int]
	g.County = make([]int32, g.Len())
	for u, name := range county {
		g.County[u] = int32(counties.Number(name))
	}
	g.Counties = max(len(counties.Keys), 1)
	for _, pair := range pairs {
		u, v := int32(min(pair[0], pair[1])), int32(max(pair[0], pair[1]))
		if u != v {
			g.Edges = append(g.Edges, Edge{u, v})
		}
	}
	slices.SortFunc(g.Edges, func(a, b Edge) int {
		return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V))
	})
	g.Edges = slices.Compact(g.Edges)
	g.listNeighbours()
	return g
}

// ByEnd returns an empty list for each of n nodes, with room for its edges. The lists lie together in memory.
func ByEnd[T any](n int, edges []Edge) [][]T {
	degree := make([]int, n)
	for _, e := range edges {
		degree[e.U]++
		degree[e.V]++
	}
	byEnd := make([][]T, n)
	space := make([]T, 2*len(edges))
	for u, d := range degree {
		byEnd[u], space = space[:0:d], space[d:]
	}
	return byEnd
}

func (g *Graph) listNeighbours() {
	g.neighbours = ByEnd[int32](g.Len(), g.Edges)
	for _, e := range g.Edges {
		g.neighbours[e.U] = append(g.neighbours[e.U], e.V)
		g.neighbours[e.V] = append(g.neighbours[e.V], e.U)
	}
	g.later, g.firstEdge = make([][]int32, g.Len()), []int{0}
	for u, list := range g.neighbours {
		earlier, _ := slices.BinarySearch(list, int32(u))
		g.later[u] = list[earlier:]
		g.firstEdge = append(g.firstEdge, g.firstEdge[u]+len(g.later[u]))
	}
}

// Len returns the number of units.
func (g *Graph) Len() int { return len(g.Population) }

// Neighbours returns the units next to u.
func (g *Graph) Neighbours(u int32) []int32 { return g.neighbours[u] }

// FirstEdge returns the place in Edges from which u's edges to its Later neighbours follow.
func (g *Graph) FirstEdge(u int32) int { return g.firstEdge[u] }

// Later returns the neighbours of u that have a higher number.
func (g *Graph) Later(u int32) []int32 { return g.later[u] }

// Summable rounds values, by at most 2⁻⁵² of their total size, so that every sum
// of them is exact. A district's total then does not depend on the order in
// which units came and went. Whole counts are left as they are.
func Summable(values []float64) []float64 {
	_, exponent := math.Frexp(lists.Sum(values, math.Abs))
	shift := 52 - exponent
	return lists.Map(values, func(v float64) float64 {
		return math.Ldexp(math.Round(math.Ldexp(v, shift)), -shift)
	})
}

// Sequence returns 0 to n−1.
func Sequence(n int) []int32 { return lists.Times(n, func(i int) int32 { return int32(i) }) }
