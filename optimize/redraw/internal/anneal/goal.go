package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
)

// goal is the value of a district that annealing raises: a curve of a ratio, perhaps behind
// a gate. A majority of members earns a bonus besides.
type goal struct {
	curve     *table
	ofMembers bool // the ratio is of members, not weight, to size
	bonus     float64
	scale     float64 // the rise of the value over the table, which sets temperatures

	gate      *table // may be nil
	otherwise float64
	// The gate is half open at pivot. A sharpness under 1 makes it open more gradually than it should.
	pivot, sharpness float64
}

func newGoal(units []tally, seats int, curve func(float64) float64, ofMembers bool) *goal {
	g := &goal{ofMembers: ofMembers}
	g.curve = newTable(curve, g.ratio, units, seats)
	g.scale = cmp.Or(slices.Max(g.curve.values[:])-slices.Min(g.curve.values[:]), 1)
	return g
}

func (g *goal) setGate(gate *table, otherwise float64) {
	g.gate, g.otherwise, g.pivot, g.sharpness = gate, otherwise, gate.reaching(0.5), 1
}

// blunted returns the goal with a gate that is so many times wider.
func (g goal) blunted(times float64) *goal {
	g.sharpness /= times
	return &g
}

func (g *goal) ratio(t tally) float64 {
	switch {
	case t.size == 0:
		return 0
	case g.ofMembers:
		return t.members / t.size
	}
	return t.weight / t.size
}

func (t tally) gateRatio() float64 {
	if t.size == 0 {
		return 0
	}
	return t.gate / t.size
}

// gap returns how unlike two nodes are, as a share of the tables' range.
func (g *goal) gap(a, b tally) float64 {
	if a.size == 0 || b.size == 0 {
		return 0
	}
	gap := math.Abs(g.ratio(a)-g.ratio(b)) / (g.curve.high - g.curve.low)
	if g.gate != nil {
		gap = (gap + math.Abs(a.gateRatio()-b.gateRatio())/(g.gate.high-g.gate.low)) / 2
	}
	return min(gap, 1)
}

func (t tally) isMajority() bool { return 2*t.members > t.size }

func (g *goal) value(t tally) float64 {
	value := g.curve.at(g.ratio(t))
	if g.gate == nil {
		return value
	}
	return g.otherwise + g.gate.at(g.pivot+(t.gateRatio()-g.pivot)*g.sharpness)*(value-g.otherwise)
}

// exactly is value without the tables.
func (g *goal) exactly(t tally) float64 {
	value := g.curve.of(g.ratio(t))
	if g.gate == nil {
		return value
	}
	return g.otherwise + g.gate.of(t.gateRatio())*(value-g.otherwise)
}

// A count of majorities gives no credit for coming near one. The stand-in is a
// power of the share that levels off just past a half, and a bonus for being there.
const (
	approachPower = 6
	approachLevel = 0.502
	approachBonus = 0.15
	approachScale = 7 // it is so much steeper than a curve that takes the whole range to rise
)

func newApproach(units []tally, seats int) *goal {
	curve := func(share float64) float64 { return math.Pow(min(share/approachLevel, 1), approachPower) }
	g := newGoal(units, seats, curve, true)
	g.bonus, g.scale = approachBonus, approachScale
	return g
}

const tableCells = 2048

// table is a function of a ratio, tabulated over the ratios that districts are likely to have.
type table struct {
	of           func(ratio float64) float64
	low, high    float64
	cellsPerUnit float64
	values       [tableCells + 1]float64
}

func newTable(of func(float64) float64, ratio func(tally) float64, units []tally, seats int) *table {
	t := &table{of: of}
	t.low, t.high = likelyRatios(ratio, units, seats)
	if t.high <= t.low {
		t.high = t.low + 1
	}
	t.cellsPerUnit = tableCells / (t.high - t.low)
	for i := range t.values {
		t.values[i] = of(t.low + float64(i)/t.cellsPerUnit)
	}
	return t
}

// likelyRatios returns the range of the units' ratios, without a quarter of a
// district at each end: a unit of three people may have any ratio at all.
func likelyRatios(ratio func(tally) float64, units []tally, seats int) (low, high float64) {
	sorted := slices.Clone(units)
	slices.SortFunc(sorted, func(a, b tally) int { return cmp.Compare(ratio(a), ratio(b)) })
	var passed float64
	total := lists.Sum(units, func(t tally) float64 { return t.size })
	tail := total / float64(4*seats)
	for _, t := range sorted {
		if passed <= tail {
			low = ratio(t)
		}
		if passed <= total-tail {
			high = ratio(t)
		}
		passed += t.size
	}
	return low, high
}

func (t *table) at(ratio float64) float64 {
	x := (ratio - t.low) * t.cellsPerUnit
	if x >= 0 && x < tableCells {
		i := int(x)
		return t.values[i] + (x-float64(i))*(t.values[i+1]-t.values[i])
	}
	return t.of(ratio)
}

// reaching returns the tabulated ratio whose value is nearest to this one.
func (t *table) reaching(value float64) float64 {
	nearest := 0
	for i, v := range t.values {
		if math.Abs(v-value) < math.Abs(t.values[nearest]-value) {
			nearest = i
		}
	}
	return t.low + float64(nearest)/t.cellsPerUnit
}
