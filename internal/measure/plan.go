package measure

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/geometry"
	"github.com/seatbound/seatbound/internal/lists"
)

// Plan is what an assignment comes to. A measure is nil if the units lack what it needs.
type Plan struct {
	Assignment []int32
	Districts  []district.District // named from 1
	Deviation  *float64

	// CutEdges are the pairs of neighbours in different districts. CutEdgesWhenWhole counts
	// them once the plan is [Completed], as is every plan that is drawn or that a ceiling covers.
	CutEdges, CutEdgesWhenWhole *int
	// Strays are the pieces of districts, other than each one's most populous.
	Strays []Piece
	// CountySplits adds up, over counties, the districts that a county is in, less one.
	CountySplits *int

	// IncumbentsPaired counts those who share a district with another.
	IncumbentsPaired *int
	// Core is the share of its people that each of the first plan's districts keeps together, in one of its own.
	Core *float64

	Shapes []district.Shape // by district
	// Compactness is by district, and the other two are its means. All are nil if a district has no area.
	Compactness         []geometry.Measures
	PolsbyPopper, Reock *float64
}

// Geography is a state's units, ready to measure plans on.
type Geography struct {
	Units *district.Units
	// Reference is the assignment of the plan whose cores are measured, or nil.
	Reference []int32

	// These follow from the units' shapes, and are nil if those are not measured.
	mesh     *geometry.Mesh   `digest:"-"`
	outlines func() *Outlines `digest:"-"`
}

// WithShapes returns a Geography that measures shapes too, if the units have them.
// If they cannot be used, it returns g as it is, and the reason.
func (g Geography) WithShapes(ctx context.Context) (Geography, error) {
	if g.Units.Shapes == nil {
		return g, nil
	}
	mesh, err := geometry.NewMesh(ctx, g.Units.Shapes.List, g.Units.Shapes.Degrees)
	if err == nil {
		g.mesh = mesh
		g.outlines = sync.OnceValue(func() *Outlines { return newOutlines(mesh, g.Units.Graph.Edges) })
	}
	return g, err
}

// HasShapes reports whether shapes are measured.
func (g Geography) HasShapes() bool { return g.mesh != nil }

// Measure measures a plan of so many seats.
func (g Geography) Measure(assignment []int32, seats int) *Plan {
	units, p := g.Units, &Plan{Assignment: assignment}
	for d, tally := range Tallies(units, assignment, seats) {
		p.Districts = append(p.Districts, tally.District(units, strconv.Itoa(d+1)))
	}
	_, p.Deviation = Deviations(p.Districts)
	if units.Graph != nil {
		p.CutEdges = new(CutEdges(units.Graph, assignment))
		p.CutEdgesWhenWhole = new(CutEdges(units.Graph, Completed(units.Graph, assignment)))
		p.Strays = strays(Pieces(units, assignment), seats)
	}
	if units.Counties != nil {
		p.CountySplits = new(CountySplits(units, assignment))
	}
	if len(units.Incumbents) > 0 {
		p.IncumbentsPaired = new(paired(units.Incumbents, assignment))
	}
	if g.Reference != nil && units.Population > 0 {
		p.Core = new(core(units, g.Reference, assignment, seats))
	}
	if g.mesh != nil {
		p.Shapes = g.mesh.Dissolve(Ints(assignment), seats)
		p.Compactness, p.PolsbyPopper, p.Reock = compactness(p.Shapes, units.Shapes.Degrees)
	}
	return p
}

// MeasureGiven measures a given plan, which must assign the units. If it is finer than they are,
// its counts and its county splits are its own, and the rest is that of whole units.
func (g Geography) MeasureGiven(plan *district.Plan, seats int) *Plan {
	p := g.Measure(plan.Assignment(g.Units.State), seats)
	if finer := plan.FinerIn(g.Units.State); finer != nil {
		p.Districts = lists.Filter(plan.Districts, func(d district.District) bool {
			return d.State == g.Units.State
		})
		_, p.Deviation = Deviations(p.Districts)
		p.CountySplits = cmp.Or(finer.CountySplits, p.CountySplits)
	}
	return p
}

// CutEdges counts the pairs of neighbours in different districts.
func CutEdges(graph *district.Graph, assignment []int32) int {
	return lists.Count(graph.Edges, func(edge [2]int32) bool {
		a, b := assignment[edge[0]], assignment[edge[1]]
		return a != b && a != district.Unassigned && b != district.Unassigned
	})
}

func strays(pieces []Piece, seats int) (strays []Piece) {
	seen := make([]bool, seats)
	for _, p := range pieces {
		if seen[p.District] {
			strays = append(strays, p)
		}
		seen[p.District] = true
	}
	return strays
}

// CountySplits adds up, over counties, the districts that a county is in, less one.
func CountySplits(units *district.Units, assignment []int32) int {
	counties := units.Counties
	touched, parts := map[int32]bool{}, map[[2]int32]bool{}
	for u, d := range assignment {
		if d != district.Unassigned {
			touched[counties[u]], parts[[2]int32{counties[u], d}] = true, true
		}
	}
	return len(parts) - len(touched)
}

func compactness(shapes []district.Shape, degrees bool) (each []geometry.Measures, polsbyPopper, reock *float64) {
	polsbyPopper, reock = new(0.0), new(0.0)
	for _, shape := range shapes {
		m := geometry.Measure(shape, degrees)
		if !(m.Area > 0) {
			return nil, nil, nil
		}
		each = append(each, m)
		*polsbyPopper += m.PolsbyPopper / float64(len(shapes))
		*reock += m.Reock / float64(len(shapes))
	}
	return each, polsbyPopper, reock
}

// Ints widens an assignment, or any such list. Nil stays nil.
func Ints(numbers []int32) (ints []int) {
	for _, n := range numbers {
		ints = append(ints, int(n))
	}
	return ints
}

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
		at, _ := slices.BinarySearchFunc(edges, int32(unit), func(edge [2]int32, u int32) int {
			return int(edge[0] - u)
		})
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
