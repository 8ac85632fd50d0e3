// Package mixing measures whether Markov chains agree, and how much they tell.
// It follows Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021),
// "Rank-normalization, folding, and localization", and is tested against R's posterior.
package mixing

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// leastLength is the shortest chain that is diagnosed. Halves of fewer than six
// draws leave no autocorrelation to estimate.
const leastLength = 12

// Diagnosis describes some chains of one quantity.
type Diagnosis struct {
	// RHat is the rank-normalised split R-hat: the greater of that of the draws
	// and that of their distances from the median. It is near 1 if the chains
	// agree, and +Inf if they differ while none of them moves.
	RHat float64
	// Bulk is the effective sample size for the middle of the distribution.
	Bulk float64
	// Tail is the lesser of those for the 5% and 95% quantiles.
	Tail float64
}

// Diagnose measures the chains, after cutting the longer ones to the length of
// the shortest. It reports false if there is nothing to measure: a chain has
// fewer than 12 draws, a draw is not finite, or all the draws are equal.
func Diagnose(chains [][]float64) (Diagnosis, bool) {
	if len(chains) == 0 {
		return Diagnosis{}, false
	}
	length := slices.Min(lists.Map(chains, func(chain []float64) int { return len(chain) }))
	if length < leastLength {
		return Diagnosis{}, false
	}
	var sorted []float64
	split := halves{length: length / 2}
	for _, chain := range chains {
		sorted = append(sorted, chain[:length]...)
		split.draws = append(split.draws, chain[:split.length]...)
		split.draws = append(split.draws, chain[length-split.length:length]...)
	}
	slices.Sort(sorted) // NaN comes first
	span := sorted[len(sorted)-1] - sorted[0]
	if math.IsNaN(span) || math.IsInf(span, 0) || split.isConstant() {
		return Diagnosis{}, false
	}

	scores := split.normalScores()
	d := Diagnosis{RHat: scores.rHat(), Bulk: scores.effectiveSize()}
	median := quantile(sorted, 0.5)
	folded := split.transformed(func(x float64) float64 { return math.Abs(x - median) })
	if !folded.isConstant() {
		d.RHat = max(d.RHat, folded.normalScores().rHat())
	}
	d.Tail = math.Inf(1)
	for _, p := range []float64{0.05, 0.95} {
		// With many ties, every draw may be at or below the quantile.
		if below := split.atOrBelow(quantile(sorted, p)); !below.isConstant() {
			d.Tail = min(d.Tail, below.effectiveSize())
		}
	}
	if math.IsInf(d.Tail, 1) {
		d.Tail = d.Bulk
	}
	return d, true
}

// quantile is R's default, type 7, which gonum does not offer.
func quantile(sorted []float64, p float64) float64 {
	whole, part := math.Modf(p * float64(len(sorted)-1))
	low, high := sorted[int(whole)], sorted[min(int(whole)+1, len(sorted)-1)]
	if low == high {
		return low
	}
	return (1-part)*low + part*high
}

// halves is the first and second half of each chain, end to end.
type halves struct {
	draws  []float64
	length int
}

func (h halves) isConstant() bool { return slices.Min(h.draws) == slices.Max(h.draws) }

func (h halves) transformed(f func(float64) float64) halves {
	return halves{lists.Map(h.draws, f), h.length}
}

func (h halves) atOrBelow(limit float64) halves {
	return h.transformed(func(x float64) float64 { return float64(lists.OneIf(x <= limit)) })
}

// normalScores replaces each draw by the normal quantile of its rank, with
// Blom's offset. Ties share their mean rank.
func (h halves) normalScores() halves {
	type draw struct {
		value float64
		place int
	}
	ranked := lists.Times(len(h.draws), func(i int) draw { return draw{h.draws[i], i} })
	slices.SortFunc(ranked, func(a, b draw) int { return cmp.Compare(a.value, b.value) })
	scores := make([]float64, len(ranked))
	for first, end := 0, 0; first < len(ranked); first = end {
		for end < len(ranked) && ranked[end].value == ranked[first].value {
			end++
		}
		rank := float64(first+1+end) / 2
		score := mathext.NormalQuantile((rank - 3.0/8) / (float64(len(ranked)) + 1.0/4))
		for _, tied := range ranked[first:end] {
			scores[tied.place] = score
		}
	}
	return halves{scores, h.length}
}

// variances returns the mean variance within a half, and the estimate of the
// variance that also counts the differences between halves.
func (h halves) variances() (within, pooled float64) {
	var means, variances []float64
	for half := range slices.Chunk(h.draws, h.length) {
		mean, variance := stat.MeanVariance(half, nil)
		if slices.Min(half) == slices.Max(half) {
			variance = 0 // not a rounding error away from it
		}
		means, variances = append(means, mean), append(variances, variance)
	}
	n := float64(h.length)
	within = stat.Mean(variances, nil)
	return within, within*(n-1)/n + stat.Variance(means, nil)
}

func (h halves) rHat() float64 {
	within, pooled := h.variances()
	return math.Sqrt(pooled / within)
}

// effectiveSize is the number of draws over their autocorrelation time. That is
// summed in pairs of lags, while the pairs stay positive, and never letting them
// rise: Geyer's initial monotone sequence.
func (h halves) effectiveSize() float64 {
	within, pooled := h.variances()
	covariance := h.autocovariance()
	correlation := func(lag int) float64 {
		if lag == 0 {
			return 1
		}
		return 1 - (within-covariance[lag])/pooled
	}
	time, ceiling := -1.0, math.Inf(1)
	lag := 0
	pair := correlation(0) + correlation(1)
	for lag < h.length-5 && pair > 0 {
		ceiling = min(ceiling, pair)
		time += 2 * ceiling
		lag += 2
		pair = correlation(lag) + correlation(lag+1)
	}
	// Half of the pair that ended the sum steadies the estimate for chains that alternate.
	if pair >= 0 || correlation(lag) > 0 {
		time += correlation(lag)
	}
	draws := float64(len(h.draws))
	return draws / max(time, 1/math.Log10(draws))
}

// autocovariance returns the mean over the halves, by lag.
func (h halves) autocovariance() []float64 {
	size := 1 << bits.Len(uint(2*h.length-1)) // padding keeps the ends from wrapping round
	fft := fourier.NewFFT(size)
	padded := make([]float64, size)
	spectrum, power := make([]complex128, size/2+1), make([]complex128, size/2+1)
	for half := range slices.Chunk(h.draws, h.length) {
		copy(padded, half)
		floats.AddConst(-stat.Mean(half, nil), padded[:h.length])
		for i, c := range fft.Coefficients(spectrum, padded) {
			power[i] += complex(real(c)*real(c)+imag(c)*imag(c), 0)
		}
	}
	covariance := fft.Sequence(padded, power)[:h.length]
	floats.Scale(1/(float64(size)*float64(len(h.draws))), covariance)
	return covariance
}

// quantileError is the standard error of a quantile of all the chains together, by Woodruff's method (1952).
// It rests on the chains' independence alone, and so holds even if none of them has mixed. Each chain has a
// share of its draws below the quantile, and a 95% interval for the mean of those is read back as scores.
func quantileError(chains [][]float64, all stats.Sorted, p float64) float64 {
	limit := all.Quantile(p)
	below := lists.Map(chains, func(chain []float64) float64 {
		return float64(lists.Count(chain, func(x float64) bool { return x <= limit })) / float64(len(chain))
	})
	n := float64(len(chains))
	reach := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * stat.StdDev(below, nil) / math.Sqrt(n)
	width := all.Quantile(min(p+reach, 1)) - all.Quantile(max(p-reach, 0))
	return width / (2 * distuv.UnitNormal.Quantile(0.975))
}
