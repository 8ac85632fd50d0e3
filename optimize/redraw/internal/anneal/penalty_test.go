package anneal

import (
	"math"
	"testing"

	"github.com/seatbound/seatbound/internal/demand"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
)

func TestNoMoveCostsLessThanItsLeastCost(t *testing.T) {
	for seed := range uint64(4) {
		w := newTown(seed, seed%2 == 1)
		p := w.Problem
		areas := lists.Times(p.Graph.Len(), func(int) float64 { return w.rng.Between(0.1, 3) })
		borders := lists.Times(len(p.Graph.Edges), func(int) float64 { return w.rng.Between(0.2, 2) })
		perimeters := make([]float64, len(areas))
		for i, e := range p.Graph.Edges {
			perimeters[e.U] += borders[i]
			perimeters[e.V] += borders[i]
		}
		cost := func(s demand.Sums) float64 { return 1 - measure.PolsbyPopper(s.Count, s.Length) }
		p.Rules.Demands = []demand.Demand{
			demand.Shaping(testSeats, areas, perimeters, borders, cost, 0),
			demand.Reaching(2, areas, 70, 70),
		}
		w.search = newSearch(p, seed)
		s := w.hotState(w.units, stripes())
		s.penalties[0].price, s.penalties[1].price = 3, 2

		bounded := 0
		for range 30 {
			s.flip(200)
			for _, edge := range s.border {
				u, v := s.edges[edge].U, s.edges[edge].V
				from, to := s.plan[u], s.plan[v]
				least, total := s.leastCost(u, from, to), s.penalties[0].cost(s, u, from, to)+s.penalties[1].cost(s, u, from, to)
				if !(least <= total+1e-12) {
					t.Fatalf("seed %d: moving %d costs %v, under its least cost of %v", seed, u, total, least)
				}
				bounded += lists.OneIf(!math.IsInf(least, -1))
			}
		}
		if bounded < 1000 {
			t.Errorf("seed %d: only %d moves have a least cost", seed, bounded)
		}
	}
}
