package graph

import (
	"math"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/forest"
	"github.com/seatbound/seatbound/internal/lists"
)

// Unlimited is a limit that no plan reaches.
const Unlimited = math.MaxInt32

// roundingSlack, a share of the ideal population, keeps a district that is
// exactly at the tolerance from being refused for an error in the last digit.
const roundingSlack = 1e-12

// Rules are what every plan must meet, besides contiguity.
type Rules struct {
	Seats            int
	Ideal, Low, High float64 // populations of a district
	MaxSplits        int
	LooseSplits      bool // as a demand may be
	Demands          []demand.Demand
}

// Rules returns the rules for seats districts within tolerance of equal population.
func (g *Graph) Rules(seats int, tolerance float64, maxSplits int) Rules {
	total := lists.Sum(g.Population, func(p float64) float64 { return p })
	ideal := total / float64(seats)
	room := ideal * (tolerance + roundingSlack)
	return Rules{
		Seats: seats, MaxSplits: maxSplits,
		Ideal: ideal, Low: ideal - room, High: ideal + room,
	}
}

// Excess returns how many people a district's population is outside the tolerance.
func (r *Rules) Excess(population float64) float64 {
	switch {
	case population < r.Low:
		return r.Low - population
	case population > r.High:
		return population - r.High
	}
	return 0
}

// Deviation returns the greatest distance of a population from the ideal, as a share of it.
func (r *Rules) Deviation(populations []float64) float64 {
	var worst float64
	for _, p := range populations {
		worst = max(worst, math.Abs(p-r.Ideal))
	}
	if worst == 0 {
		return 0
	}
	return worst / r.Ideal
}

// Totals adds up a value of the units by district.
func Totals(values []float64, plan []int32, seats int) []float64 {
	totals := make([]float64, seats)
	for u, d := range plan {
		totals[d] += values[u]
	}
	return totals
}

// CutEdges counts the pairs of neighbours in different districts.
func (g *Graph) CutEdges(plan []int32) int {
	return lists.Count(g.Edges, func(e Edge) bool { return plan[e.U] != plan[e.V] })
}

// CountySplits sums, over counties, the districts that a county is in, less one.
// A graph without counties has none.
func (g *Graph) CountySplits(plan []int32) int {
	if !g.HasCounties {
		return 0
	}
	parts := map[[2]int32]bool{}
	for u, d := range plan {
		parts[[2]int32{g.County[u], d}] = true
	}
	return len(parts) - g.Counties
}

// Pieces numbers the connected pieces of a plan's districts. It returns each
// unit's piece and each piece's number of units.
func (g *Graph) Pieces(plan []int32) (piece []int32, sizes []int) {
	joined := forest.New(g.Len())
	for _, e := range g.Edges {
		if plan[e.U] == plan[e.V] {
			joined.Merge(int(e.U), int(e.V))
		}
	}
	return joined.Number()
}

// Tabulate adds up a plan for a demand of so many kinds, on a graph with these edges.
func Tabulate(l *demand.Layer, width int, edges []Edge, plan []int32, seats int) demand.Table {
	t := make(demand.Table, seats*width)
	for u, d := range plan {
		cell := &t[int(d)*width+int(l.Kind(int32(u)))]
		*cell = cell.Plus(l.Sums[u])
	}
	for i, length := range l.Borders {
		if d := plan[edges[i].U]; d == plan[edges[i].V] {
			t[int(d)*width].Length -= 2 * length
		}
	}
	return t
}

// Exactly returns a demand whose sums are all [Summable].
func Exactly(d demand.Demand) demand.Demand {
	counts := Summable(lists.Map(d.Sums, func(s demand.Sums) float64 { return s.Count }))
	lengths := Summable(append(lists.Map(d.Sums, func(s demand.Sums) float64 { return s.Length }), d.Borders...))
	d.Sums = lists.Times(len(counts), func(u int) demand.Sums {
		return demand.Sums{Count: counts[u], Length: lengths[u]}
	})
	if d.Borders != nil {
		d.Borders = lengths[len(counts):]
	}
	return d
}
