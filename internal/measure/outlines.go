package measure

import (
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
)

// Outlines give a district's Polsby-Popper score by addition, for plans that are too many to dissolve.
type Outlines struct {
	Area, Perimeter []float64 // by unit
	Border          []float64 // by edge of the graph

	edges [][2]int32
	first []int // by unit, and one more: the first edge that starts at it
}

// Outlines returns nil unless the units have shapes and a graph.
func (g Geography) Outlines() *Outlines {
	if g.mesh == nil || g.Units.Graph == nil {
		return nil
	}
	return g.outlines()
}

func newOutlines(mesh *geometry.Mesh, edges [][2]int32) *Outlines {
	sizes := mesh.Outlines()
	o := &Outlines{Area: sizes.Area, Perimeter: sizes.Perimeter, edges: edges}
	o.Border = lists.Map(edges, func(edge [2]int32) float64 { return sizes.Border[edge] })
	o.first = lists.Times(len(o.Area)+1, func(unit int) int {
		at, _ := slices.BinarySearchFunc(edges, int32(unit), func(edge [2]int32, u int32) int { return int(edge[0] - u) })
		return at
	})
	return o
}

// PolsbyPopper returns the score of the district of a plan that has these units.
func (o *Outlines) PolsbyPopper(units, assignment []int32) float64 {
	var area, perimeter float64
	for _, u := range units {
		area, perimeter = area+o.Area[u], perimeter+o.Perimeter[u]
		for e := o.first[u]; e < o.first[u+1]; e++ {
			if assignment[o.edges[e][1]] == assignment[u] {
				perimeter -= 2 * o.Border[e]
			}
		}
	}
	return PolsbyPopper(area, perimeter)
}

// PolsbyPopper is 1 for a disc, and 0 for what has no perimeter.
func PolsbyPopper(area, perimeter float64) float64 {
	if perimeter <= 0 {
		return 0
	}
	return min(4*math.Pi*area/(perimeter*perimeter), 1)
}
