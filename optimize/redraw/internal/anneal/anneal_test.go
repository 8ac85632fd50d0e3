package anneal

import (
	"math"
	"slices"
	"testing"

	data "github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/optimize/redraw/internal/graph"
	"github.com/seatbound/seatbound/optimize/redraw/internal/random"
)

const testSide, testSeats = 12, 4

func testCurve(share float64) float64 { return 1 / (1 + math.Exp(4-10*share)) }

// town is one map, both as the search holds it and as package measure does.
type town struct {
	*search
	plain *data.Units
	rng   *random.Source
}

// newTown makes a grid of nine counties, with some diagonals. With a hub, its
// first unit has more neighbours than a ring can hold.
func newTown(seed uint64, hub bool) *town {
	rng, units := random.New(seed, 0), &data.Units{State: "AL", Graph: &data.Graph{}}
	p := Problem{MaxCut: 60, Curve: testCurve}
	var population []float64
	var pairs [][2]int
	for u := range testSide * testSide {
		column, row := u%testSide, u/testSide
		vap := 50 + rng.Below(100)
		unit := data.Unit{Population: float64(vap + rng.Below(40)), VAP: float64(vap), BVAP: float64(rng.Below(vap))}
		units.List = append(units.List, unit)
		units.Counties = append(units.Counties, int32(column/4+row/4*3))
		population = append(population, unit.Population)
		p.Weight, p.Size = append(p.Weight, unit.BVAP), append(p.Size, unit.VAP)
		east, south := column+1 < testSide, row+1 < testSide
		if east {
			pairs = append(pairs, [2]int{u, u + 1})
		}
		if south {
			pairs = append(pairs, [2]int{u, u + testSide})
		}
		if east && south && rng.Below(4) == 0 {
			pairs = append(pairs, [2]int{u, u + testSide + 1})
		}
		if hub && u%2 == 1 {
			pairs = append(pairs, [2]int{0, u})
		}
	}
	p.Graph, p.Members = graph.New(population, pairs, measure.Ints(units.Counties)), p.Weight
	p.Rules = p.Graph.Rules(testSeats, 0.1, 8)
	for _, e := range p.Graph.Edges {
		units.Graph.Edges = append(units.Graph.Edges, [2]int32{e.U, e.V})
	}
	return &town{newSearch(p, seed), units, rng}
}

// planOf gives each unit the district that its column and row imply.
func planOf(district func(column, row int) int) []int32 {
	plan := make([]int32, testSide*testSide)
	for u := range plan {
		plan[u] = int32(district(u%testSide, u/testSide))
	}
	return plan
}

func stripes() []int32 { return planOf(func(_, row int) int { return row / 3 }) }

// hotState takes nearly every move that keeps the districts in one piece.
func (w *town) hotState(l *level, plan []int32) *partition {
	s := newPartition(&w.score, w.rng)
	s.load(l, plan)
	s.temperature = 10
	return s
}

func (w *town) isContiguous(plan []int32) bool {
	districts := slices.Compact(slices.Sorted(slices.Values(plan)))
	return slices.Equal(districts, graph.Sequence(testSeats)) && len(measure.Pieces(w.plain, plan)) == testSeats
}

// recount compares a partition's running totals with the measures of its plan of the units.
func (w *town) recount(t *testing.T, s *partition, plan []int32) {
	t.Helper()
	if !w.isContiguous(plan) {
		t.Fatalf("a district is empty or in pieces: %v", plan)
	}
	want := measure.Geography{Units: w.plain}.Measure(plan, testSeats)
	var score float64
	var unbalanced, majorities int
	for i, d := range want.Districts {
		if got := s.districts[i]; got.population != d.Population || got.size != d.VAP || got.weight/got.size != d.Share {
			t.Fatalf("district %d is %+v, want %+v", i, got.tally, d)
		}
		score += testCurve(d.Share)
		unbalanced += lists.OneIf(math.Abs(d.Population/w.Rules.Ideal-1) > 0.1)
		majorities += lists.OneIf(d.Share > 0.5)
	}
	got := [4]int{s.cut, s.partCount - w.Graph.Counties, s.unbalanced, s.majorities}
	if want := [4]int{*want.CutEdges, *want.CountySplits, unbalanced, majorities}; got != want {
		t.Fatalf("cut edges, county splits, unbalanced districts and majorities are %v, want %v", got, want)
	}
	if math.Abs(s.value-score) > 1e-5 { // the partition interpolates in a table
		t.Fatalf("the score is %v, want %v", s.value, score)
	}
}

func TestRunningTotalsEqualARecount(t *testing.T) {
	for seed := range uint64(6) {
		w := newTown(seed, seed%2 == 1)
		s := w.hotState(w.units, stripes())
		for range 50 {
			s.flip(400)
			w.recount(t, s, s.plan)
		}
		if slices.Equal(s.plan, stripes()) {
			t.Errorf("seed %d: no unit moved", seed)
		}
	}
}

func TestAUnitLeavesOnlyIfItsDistrictStaysWhole(t *testing.T) {
	for seed := range uint64(6) {
		w := newTown(seed, seed%2 == 1)
		s := w.hotState(w.units, stripes())
		var bridges, free, allowed int
		for range 20 {
			s.flip(300)
			for u, d := range s.plan {
				if s.districts[d].nodes == 1 { // flip never asks
					continue
				}
				without := slices.Clone(s.plan)
				without[u] = data.Unassigned
				whole := len(measure.Pieces(w.plain, without)) == testSeats
				walked, may := s.staysConnected(int32(u)), s.canLeave(int32(u))
				if walked != whole || may && !whole {
					t.Fatalf("seed %d, unit %d: the walk says %t and canLeave %t, want %t", seed, u, walked, may, whole)
				}
				bridges += lists.OneIf(!whole)
				free += lists.OneIf(whole)
				allowed += lists.OneIf(may)
			}
		}
		if bridges == 0 || 4*allowed < 3*free {
			t.Errorf("seed %d: %d units may not leave; of %d that may, %d are allowed to", seed, bridges, free, allowed)
		}
	}
}

func TestCoarseningKeepsTotals(t *testing.T) {
	for seed := range uint64(6) {
		w := newTown(seed, seed%2 == 1)
		ladder, top := w.score.coarsen(w.units, stripes(), schedule{grain: 4, contrast: 0.5}, w.rng)
		if len(top) > w.units.len()/2 {
			t.Fatalf("seed %d: the top level still has %d nodes", seed, len(top))
		}
		ofUnits := func(plan []int32) []int32 {
			for i := len(ladder) - 1; i > 0; i-- {
				plan = project(plan, ladder[i].groups, ladder[i-1].len())
			}
			return plan
		}
		if !slices.Equal(ofUnits(top), stripes()) {
			t.Fatalf("seed %d: coarsening changed the plan", seed)
		}
		s := w.hotState(ladder[len(ladder)-1].level, top)
		for range 20 {
			w.recount(t, s, ofUnits(s.plan))
			s.flip(100)
		}
	}
}

// Each half of the map is divided across or down, so two plans have two common areas.
func TestGraftingTakesTheBetterDivisionOfEachArea(t *testing.T) {
	halves := func(northDown, southDown bool) []int32 {
		return planOf(func(column, row int) int {
			if row < 6 && northDown || row >= 6 && southDown {
				return row/6*2 + column/6
			}
			return row / 3
		})
	}
	mixed := 0
	for seed := range uint64(20) {
		w := newTown(seed, false)
		task := w.score
		task.maxParts, task.maxCut = graph.Unlimited, graph.Unlimited // so that the halves are judged apart
		base, donor := w.judge(&task, halves(false, false)), halves(true, true)
		for u := range donor {
			donor[u] = (donor[u] + 1) % testSeats // its districts need not have the same numbers
		}
		child := w.graft(&task, base, donor)
		w.recount(t, w.hotState(w.units, child.plan), child.plan)
		if !slices.Equal(base.plan, stripes()) {
			t.Fatalf("seed %d: grafting changed its base", seed)
		}
		child.value += 1e-12 // districts are added in another order
		for _, other := range [][]int32{base.plan, donor, halves(true, false), halves(false, true)} {
			if c := w.judge(&task, other); c.beats(child.merit) {
				t.Errorf("seed %d: the graft stands at %+v, below %+v", seed, child.merit, c.merit)
			}
		}
		mixed += lists.OneIf(child.beats(base.merit) && child.value-w.judge(&task, donor).value > 1e-9)
	}
	if mixed == 0 {
		t.Error("no graft was better than both its parents")
	}
}
