package graph

import (
	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
)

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
	d.Sums = lists.Times(len(counts), func(u int) demand.Sums { return demand.Sums{Count: counts[u], Length: lengths[u]} })
	if d.Borders != nil {
		d.Borders = lengths[len(counts):]
	}
	return d
}
