// Package stats has the few summaries of numbers that gonum lacks, or defines in another way.
package stats

import "slices"

// Series is a figure under the fitted coefficients and then under each draw.
// Sums and differences are taken draw by draw, which keeps their correlation.
// A nil series is a figure that does not exist.
type Series []float64

// Single is the series of a figure that has no draws, and may be nil.
func Single(x *float64) Series {
	if x == nil {
		return nil
	}
	return Series{*x}
}

// Point is the figure under the fitted coefficients.
func (s Series) Point() *float64 {
	if s == nil {
		return nil
	}
	return new(s[0])
}

// Interval holds the middle 95% of the draws. It is nil if there are none.
func (s Series) Interval() *[2]float64 {
	if len(s) < 2 {
		return nil
	}
	return new(Sort(s[1:]).Middle())
}

// Plus returns s + other.
func (s Series) Plus(other Series) Series { return s.add(1, other) }

// Minus returns s − other.
func (s Series) Minus(other Series) Series { return s.add(-1, other) }

func (s Series) add(sign float64, other Series) Series {
	if s == nil || other == nil {
		return nil
	}
	sum := slices.Clone(s)
	for i, x := range other {
		sum[i] += sign * x
	}
	return sum
}

// Tie is how close two scores are if they are the same shares, summed in another order.
const Tie = 1e-9

// Sorted is at least one value, in rising order.
type Sorted []float64

// Sort returns a sorted copy.
func Sort(values []float64) Sorted { return slices.Sorted(slices.Values(values)) }

// Quantile interpolates as R and NumPy do by default.
func (s Sorted) Quantile(p float64) float64 {
	at := p * float64(len(s)-1)
	below := int(at)
	above := min(below+1, len(s)-1)
	return s[below] + (at-float64(below))*(s[above]-s[below])
}

// Middle holds the central 95%.
func (s Sorted) Middle() [2]float64 { return [2]float64{s.Quantile(0.025), s.Quantile(0.975)} }

// Histogram counts the values in 30 equal steps from the least to the greatest.
func (s Sorted) Histogram() []int {
	const bins = 30
	counts, span := make([]int, bins), max(s[len(s)-1]-s[0], Tie)
	for _, value := range s {
		counts[min(int(bins*(value-s[0])/span), bins-1)]++
	}
	return counts
}

// Rank returns the percent of the values that are lower than a score, ties counting half,
// and the percent that tie.
func (s Sorted) Rank(score float64) (percentile, ties float64) {
	below, _ := slices.BinarySearch(s, score-Tie)
	notAbove, _ := slices.BinarySearch(s, score+Tie)
	n := float64(len(s))
	return 50 * float64(below+notAbove) / n, 100 * float64(notAbove-below) / n
}

// Convolve returns the distribution of the sum of two independent counts.
func Convolve(a, b []float64) []float64 {
	if a == nil || b == nil {
		return nil
	}
	sum := make([]float64, len(a)+len(b)-1)
	// The far tails would cost quadratic time, and their products underflow.
	const negligible = 1e-150
	from, to := slices.IndexFunc(b, func(y float64) bool { return y >= negligible }), len(b)
	for b[to-1] < negligible {
		to--
	}
	for i, x := range a {
		for j := from; j < to && x >= negligible; j++ {
			sum[i+j] += x * b[j]
		}
	}
	return sum
}

// SeatChances is the Poisson-binomial distribution.
func SeatChances(chances []float64) []float64 {
	switch len(chances) {
	case 0:
		return []float64{1}
	case 1:
		return []float64{1 - chances[0], chances[0]}
	}
	half := len(chances) / 2
	return Convolve(SeatChances(chances[:half]), SeatChances(chances[half:]))
}
