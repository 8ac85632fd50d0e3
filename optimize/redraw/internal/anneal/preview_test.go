package anneal

import (
	"math"
	"slices"
	"testing"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
)

// A straight border across a fine grid must fit the limit on clusters about as it fits that on units.
func TestAPreviewIsTheSameProblemOnClusters(t *testing.T) {
	const side = 220
	var pairs [][2]int
	for u := range side * side {
		if u%side > 0 {
			pairs = append(pairs, [2]int{u - 1, u})
		}
		if u >= side {
			pairs = append(pairs, [2]int{u - side, u})
		}
	}
	ones := slices.Repeat([]float64{1}, side*side)
	p := Problem{Graph: graph.New(ones, pairs, nil), Weight: ones, Size: ones, Curve: testCurve, MaxCut: side}
	p.Rules = p.Graph.Rules(2, 0.05, graph.Unlimited)
	s := newSearch(p, 1)
	ladder := s.cluster()
	coarse := s.problemOn(ladder[len(ladder)-1].level)
	halves := lists.Times(side*side, func(u int) int32 { return int32(2 * u / (side * side)) })
	for _, r := range ladder[1:] {
		halves = lift(halves, r.groups)
	}
	size, cut := lists.Sum(coarse.Size, math.Abs), float64(coarse.Graph.CutEdges(halves))
	if n := coarse.Graph.Len(); !s.wantsPreview() || size != side*side || n < previewUnits/2 || n > 2*previewUnits {
		t.Errorf("%d clusters have a size of %v", n, size)
	}
	if ratio := cut / float64(coarse.MaxCut); ratio < 0.8 || ratio > 1.4 {
		t.Errorf("the border cuts %v edges, and the limit is %d", cut, coarse.MaxCut)
	}
}

// All the weight is in the western third of a grid, which one of three districts should take.
func TestAPreviewGivesLegalPlansOfTheUnits(t *testing.T) {
	const side = 12
	var pairs [][2]int
	weight := make([]float64, side*side)
	for u := range weight {
		weight[u] = float64(lists.OneIf(u%side < side/3))
		if u%side > 0 {
			pairs = append(pairs, [2]int{u - 1, u})
		}
		if u >= side {
			pairs = append(pairs, [2]int{u - side, u})
		}
	}
	ones := slices.Repeat([]float64{1}, side*side)
	square := func(ratio float64) float64 { return ratio * ratio }
	p := Problem{Graph: graph.New(ones, pairs, nil), Weight: weight, Size: ones, Curve: square, MaxCut: graph.Unlimited}
	p.Rules = p.Graph.Rules(3, 0.01, graph.Unlimited)
	s := newSearch(p, 1)
	if err := s.preview(t.Context(), 20_000); err != nil {
		t.Fatal(err)
	}
	if _, pieces := p.Graph.Pieces(s.best.plan); len(pieces) != 3 || s.best.excess > 0 || s.best.value < 0.999 {
		t.Errorf("the best plan has the pieces %v, and %+v", pieces, s.best.merit)
	}
}
