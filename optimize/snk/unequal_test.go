package snk

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func solveUnequal(t failer, curve Curve, p Unequal) Allocation {
	t.Helper()
	a, err := SolveUnequal(context.Background(), curve, p)
	if err != nil {
		t.Fatalf("%v", err)
	}
	var weight, mass, value float64
	for i, item := range p.Items {
		if a.X[i] < item.Min || a.X[i] > item.Max {
			t.Fatalf("x[%d] = %v is outside %+v", i, a.X[i], item)
		}
		weight, mass, value = weight+item.Weight, mass+item.Weight*a.X[i], value+curve.Value(a.X[i])
	}
	if math.Abs(mass/weight-p.Mean) > 1e-12 || math.Abs(value-a.Value) > 1e-10 {
		t.Fatalf("mean %v and value %v, want %v and %v", mass/weight, value, p.Mean, a.Value)
	}
	return a
}

func TestEqualLimitsGiveTheConstantTimeOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		curve, n := drawCurve(t), int(even(t, 1, 60, "n"))
		lo, hi := even(t, 0, 0.45, "min"), even(t, 0.45, 1, "max")
		mean := even(t, lo, hi, "mean")
		for goal, sign := range []float64{1, -1} {
			want, _ := prepare(t, curve, lo, hi, Goal(goal)).Solve(n, mean)
			got := solveUnequal(t, curve, Unequal{Items: slices.Repeat([]Item{{lo, hi, 3}}, n), Mean: mean, Goal: Goal(goal)})
			if !got.Closed || math.Abs(got.Value-want.Value) > 1e-6 || sign*(got.Bound-want.Value) < -1e-10 {
				t.Fatalf("got %v with bound %v after %d nodes, want %v", got.Value, got.Bound, got.Nodes, want.Value)
			}
		}
	})
}

// gridSearch puts all items but one on a grid, and gives that one the rest.
func gridSearch(curve Curve, items []Item, mass, sign float64) float64 {
	first := items[0]
	if len(items) == 1 {
		if x := mass / first.Weight; x >= first.Min && x <= first.Max {
			return sign * curve.Value(x)
		}
		return math.Inf(-1)
	}
	best := math.Inf(-1)
	for k := range 13 {
		x := first.Min + (first.Max-first.Min)*float64(k)/12
		best = max(best, sign*curve.Value(x)+gridSearch(curve, items[1:], mass-first.Weight*x, sign))
	}
	return best
}

func TestGridSearchNeverExceedsTheBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		curve := drawCurve(t)
		var items []Item
		var weight, mass float64
		for i := range int(even(t, 2, 4.9, "n")) {
			a, b := even(t, 0, 1, "a"), even(t, 0, 1, "b")
			item := Item{min(a, b), max(a, b), even(t, 0.5, 2, "weight")}
			if i > 0 && rapid.Bool().Draw(t, "alike") {
				item = items[0]
			}
			items = append(items, item)
			weight, mass = weight+item.Weight, mass+item.Weight*even(t, item.Min, item.Max, "x")
		}
		for goal, sign := range []float64{1, -1} {
			grid := math.Inf(-1)
			for i := range items {
				grid = max(grid, gridSearch(curve, slices.Concat(items[i:], items[:i]), mass, sign))
			}
			for _, maxNodes := range []int{1, 3, 0} {
				got := solveUnequal(t, curve, Unequal{Items: items, Mean: mass / weight, Goal: Goal(goal), MaxNodes: maxNodes})
				if grid > sign*got.Bound+1e-10 || maxNodes == 0 && !got.Closed {
					t.Fatalf("the grid reaches %v; got %+v", sign*grid, got)
				}
			}
		}
	})
}

// fiftyTwo makes instances of the kinds that are hard for branch and bound:
// items that are nearly, but not exactly, alike.
func fiftyTwo(seed uint64) Unequal {
	r := rand.New(rand.NewPCG(seed, 52))
	spread := []float64{0, 0.001, 0.02, 0.2}[r.IntN(4)]
	jitter := []float64{0, 0.002, 0.03, 0.1}[r.IntN(4)]
	top := []float64{0.3, 0.45, 0.5, 0.9}[r.IntN(4)]
	windows := r.IntN(4) == 0
	var p Unequal
	var weight float64
	fill := 0.05 + 0.7*r.Float64()
	for range 52 {
		item := Item{jitter * r.Float64(), top + jitter*r.Float64(), 1 + spread*r.Float64()}
		if windows {
			now := 0.05 + top*r.Float64()*r.Float64()
			item.Min, item.Max = now-0.05, now+0.05
		}
		p.Items = append(p.Items, item)
		weight += item.Weight
		p.Mean += item.Weight * (item.Min + fill*(item.Max-item.Min))
	}
	p.Mean /= weight
	return p
}

func TestFiftyTwoItemsCloseInFewNodes(t *testing.T) {
	for seed := range uint64(60) {
		p := fiftyTwo(seed)
		p.Gap, p.MaxNodes = 1e-4, 15_000
		if got := solveUnequal(t, Probit{6.826, 2.827}, p); !got.Closed {
			t.Errorf("seed %d: gap %v after %d nodes", seed, got.Bound-got.Value, got.Nodes)
		}
	}
}

func TestWorkLimitLeavesAnHonestGap(t *testing.T) {
	p := Unequal{Items: slices.Repeat([]Item{{0, 1, 1}}, 7), Mean: 0.259, MaxNodes: 1}
	got := solveUnequal(t, Probit{6.826, 2.827}, p)
	if optimum := 2.7180586885036349; got.Closed || got.Nodes != 1 || got.Value > optimum || got.Bound < optimum {
		t.Errorf("got %+v", got)
	}
}

func TestUnequalRefusals(t *testing.T) {
	for name, c := range map[string]struct {
		p          Unequal
		infeasible bool
	}{
		"no items":      {Unequal{}, false},
		"no weight":     {Unequal{Items: []Item{{0, 1, 0}}}, false},
		"NaN bound":     {Unequal{Items: []Item{{math.NaN(), 1, 1}}}, false},
		"min above max": {Unequal{Items: []Item{{0.6, 0.5, 1}}}, true},
		"mean too low":  {Unequal{Items: []Item{{0.5, 1, 3}, {0, 1, 1}}, Mean: 0.3}, true},
	} {
		if _, err := SolveUnequal(context.Background(), Probit{7, 3}, c.p); err == nil || errors.Is(err, ErrInfeasible) != c.infeasible {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func BenchmarkFiftyTwoItems(b *testing.B) {
	for i := range b.N {
		p := fiftyTwo(uint64(i % 200))
		p.Gap = 1e-4
		sink += solveUnequal(b, Probit{6.826, 2.827}, p).Value
	}
}
