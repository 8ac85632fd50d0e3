package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/seatbound/seatbound/internal/lists"
)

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
