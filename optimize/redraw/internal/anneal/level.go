package anneal

import (
	"slices"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
)

// tally holds what the goal needs of a node or a district. With a fifth field, the
// compiler would no longer keep it in registers.
type tally struct{ weight, size, members, gate float64 }

func (t tally) plus(u tally) tally {
	return tally{t.weight + u.weight, t.size + u.size, t.members + u.members, t.gate + u.gate}
}

func (t tally) minus(u tally) tally {
	return tally{t.weight - u.weight, t.size - u.size, t.members - u.members, t.gate - u.gate}
}

// arc is an edge seen from one end. It stands for width edges between units.
type arc struct{ to, edge, width int32 }

// level is a graph whose nodes are units, or connected clusters of them.
type level struct {
	tallies []tally
	people  []float64
	layers  []demand.Layer
	county  []int32
	edges   []graph.Edge
	arcs    [][]arc  // by node
	rings   [][]link // by node
}

func (l *level) len() int { return len(l.tallies) }

// totals adds up the nodes' tallies by district.
func (l *level) totals(plan []int32, seats int) []tally {
	totals := make([]tally, seats)
	for u, d := range plan {
		totals[d] = totals[d].plus(l.tallies[u])
	}
	return totals
}

func (l *level) pairs() [][2]int {
	return lists.Map(l.edges, func(e graph.Edge) [2]int { return [2]int{int(e.U), int(e.V)} })
}

// unitLevel returns the level whose nodes are the units.
func unitLevel(g *graph.Graph, tallies []tally) *level {
	l := &level{tallies: tallies, people: g.Population, county: g.County, edges: g.Edges}
	l.connect(slices.Repeat([]int32{1}, len(g.Edges)))
	return l
}

// connect derives the arcs and rings from the edges.
func (l *level) connect(widths []int32) {
	l.arcs = graph.ByEnd[arc](l.len(), l.edges)
	for i, e := range l.edges {
		l.arcs[e.U] = append(l.arcs[e.U], arc{e.V, int32(i), widths[i]})
		l.arcs[e.V] = append(l.arcs[e.V], arc{e.U, int32(i), widths[i]})
	}
	l.findRings()
}

// contract returns the level with a node for each group of this level's nodes.
// Nodes in no group are left out.
func (l *level) contract(groups [][]int32) *level {
	coarse := &level{tallies: make([]tally, len(groups)), county: make([]int32, len(groups))}
	coarse.people = make([]float64, len(groups))
	groupOf := slices.Repeat([]int32{-1}, l.len())
	for x, group := range groups {
		coarse.county[x] = l.county[group[0]]
		for _, u := range group {
			groupOf[u] = int32(x)
			coarse.tallies[x] = coarse.tallies[x].plus(l.tallies[u])
			coarse.people[x] += l.people[u]
		}
	}
	widths := make([]int32, 0, len(l.edges))
	coarse.edges = make([]graph.Edge, 0, len(l.edges))
	merged := slices.Repeat([]int32{-1}, len(l.edges)) // the edge that each becomes part of
	latest := make([]int, len(groups))                 // one more than the last edge made to each group
	for x, group := range groups {
		first := len(widths)
		for _, u := range group {
			for _, a := range l.arcs[u] {
				y := groupOf[a.to]
				if y <= int32(x) {
					continue
				}
				if latest[y] <= first {
					coarse.edges = append(coarse.edges, graph.Edge{U: int32(x), V: y})
					widths = append(widths, 0)
					latest[y] = len(widths)
				}
				widths[latest[y]-1] += a.width
				merged[a.edge] = int32(latest[y] - 1)
			}
		}
	}
	coarse.connect(widths)
	for i := range l.layers {
		coarse.layers = append(coarse.layers, l.contractLayer(&l.layers[i], coarse, groupOf, merged))
	}
	return coarse
}

// contractLayer takes the node and the edge of the coarse level that each of this level's is part of, or −1.
func (l *level) contractLayer(fine *demand.Layer, coarse *level, nodes, edges []int32) demand.Layer {
	layer := demand.Layer{Sums: make([]demand.Sums, coarse.len())}
	if fine.Kinds != nil {
		layer.Kinds = make([]int32, coarse.len())
	}
	if fine.Borders != nil {
		layer.Borders = make([]float64, len(coarse.edges))
	}
	for u, x := range nodes {
		if x < 0 {
			continue
		}
		layer.Sums[x] = layer.Sums[x].Plus(fine.Sums[u])
		if fine.Kinds != nil {
			layer.Kinds[x] = fine.Kinds[u]
		}
	}
	for i, length := range fine.Borders {
		if x := nodes[l.edges[i].U]; edges[i] >= 0 {
			layer.Borders[edges[i]] += length
		} else if x >= 0 && x == nodes[l.edges[i].V] {
			layer.Sums[x].Length -= 2 * length
		}
	}
	return layer
}
