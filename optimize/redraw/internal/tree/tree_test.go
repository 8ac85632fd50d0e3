package tree

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

// house is a square with a roof and a diagonal, in two counties.
func house() *graph.Graph {
	edges := [][2]int{{0, 1}, {1, 2}, {2, 3}, {0, 3}, {0, 2}, {2, 4}, {3, 4}}
	return graph.New([]float64{1, 2, 4, 8, 16}, edges, []int{0, 0, 0, 1, 1})
}

func crosses(g *graph.Graph, edge int) bool {
	return g.County[g.Edges[edge].U] != g.County[g.Edges[edge].V]
}

// kruskal returns the tree that takes edges in the given order, as a bit for each edge.
func kruskal(g *graph.Graph, order []int) (tree int) {
	group := graph.Sequence(g.Len())
	for _, i := range order {
		a, b := group[g.Edges[i].U], group[g.Edges[i].V]
		if a == b {
			continue
		}
		tree |= 1 << i
		for u := range group {
			if group[u] == a {
				group[u] = b
			}
		}
	}
	return tree
}

// requireLaw checks that draw gives each tree in proportion to its weight.
func requireLaw(t *testing.T, keepCounties bool, weights map[int]float64, draw func(*Region)) {
	t.Helper()
	const draws = 200_000
	g := house()
	r := NewRegion(g, keepCounties)
	r.Load(graph.Sequence(g.Len()), nil)
	counts := map[int]float64{}
	for range draws {
		draw(r)
		tree := 0
		for _, x := range r.Cuts() {
			y := r.branches[x].parent
			tree |= 1 << slices.Index(g.Edges, graph.Edge{U: min(x, y), V: max(x, y)})
		}
		counts[tree]++
	}
	var total, seen float64
	for _, weight := range weights {
		total += weight
	}
	for tree, weight := range weights {
		seen += counts[tree]
		want := draws * weight / total
		if math.Abs(counts[tree]-want) > 4*math.Sqrt(want)+1 {
			t.Errorf("tree %07b was drawn %v times, not about %.0f", tree, counts[tree], want)
		}
	}
	if seen != draws {
		t.Errorf("%v draws were not possible trees", draws-seen)
	}
}

func TestMinimumTreesAreKruskals(t *testing.T) {
	g, rng := house(), random.New(1, 0)
	for _, keepCounties := range []bool{false, true} {
		weights := map[int]float64{}
		for _, order := range combin.Permutations(len(g.Edges), len(g.Edges)) {
			if keepCounties {
				slices.SortStableFunc(order, func(a, b int) int {
					return lists.OneIf(crosses(g, a)) - lists.OneIf(crosses(g, b))
				})
			}
			weights[kruskal(g, order)]++
		}
		requireLaw(t, keepCounties, weights, func(r *Region) { r.DrawMinimum(rng) })
	}
}

func TestUniformTreesFollowTheirWeights(t *testing.T) {
	g, rng := house(), random.New(1, 0)
	for _, keepCounties := range []bool{false, true} {
		weights := map[int]float64{}
		for _, order := range combin.Permutations(len(g.Edges), len(g.Edges)) {
			tree := kruskal(g, order)
			weights[tree] = 1
			for i := range g.Edges {
				if keepCounties && tree>>i&1 == 1 && !crosses(g, i) {
					weights[tree] *= CountyWeight
				}
			}
		}
		requireLaw(t, keepCounties, weights, func(r *Region) {
			if err := r.DrawUniform(t.Context(), rng); err != nil {
				t.Fatal(err)
			}
		})
	}
}
