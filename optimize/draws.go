package optimize

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/optimize/snk"
)

// coefficients are β, β₀ and then the covariates', under one link.
type coefficients struct {
	link   string
	values []float64
}

// shift is what covariates at these values add to the index β·share − β₀. A
// curve without covariates ignores them.
func (c coefficients) shift(covariates []float64) (sum float64) {
	for j, coefficient := range c.values[2:] {
		sum += coefficient * covariates[j]
	}
	return sum
}

// curve returns the curve for a place with these covariates.
func (c coefficients) curve(covariates []float64) snk.Curve {
	return mustCurve(c.link, c.values[0], c.values[1]-c.shift(covariates))
}

// mustCurve is for a model that has passed Validate.
func mustCurve(link string, beta, beta0 float64) snk.Curve {
	curve, err := snk.NewCurve(link, beta, beta0)
	if err != nil {
		panic(err)
	}
	return curve
}

func coefficientsOf(m *calibrate.Model) coefficients { return coefficients{m.Link, m.Coefficients()} }

// drawCoefficients returns the model's coefficients and then draws from their
// normal distribution, if the model has one.
func drawCoefficients(m *calibrate.Model, draws int, seed uint64) []coefficients {
	all := []coefficients{coefficientsOf(m)}
	if m.Covariance == nil {
		return all
	}
	covariance := mat.NewSymDense(len(m.Covariance), slices.Concat(m.Covariance...))
	normal, _ := distmv.NewNormal(all[0].values, covariance, rand.NewPCG(seed, 0)) // Validate has factorised it
	for range draws {
		all = append(all, coefficients{m.Link, normal.Rand(nil)})
	}
	return all
}

// series is a figure under the fitted coefficients and then under each draw.
// Sums and differences are taken draw by draw, which keeps their correlation.
// A nil series is a figure that does not exist.
type series []float64

func (s series) point() *float64 {
	if s == nil {
		return nil
	}
	return new(s[0])
}

func (s series) interval() *Interval {
	if len(s) < 2 {
		return nil
	}
	draws := slices.Sorted(slices.Values(s[1:]))
	return &Interval{quantile(draws, 0.025), quantile(draws, 0.975)}
}

// plus returns s + sign·other.
func (s series) plus(sign float64, other series) series {
	if s == nil || other == nil {
		return nil
	}
	sum := slices.Clone(s)
	for i, x := range other {
		sum[i] += sign * x
	}
	return sum
}

// quantile interpolates as R and NumPy do by default, which gonum's do not.
func quantile(sorted []float64, p float64) float64 {
	at := p * float64(len(sorted)-1)
	below := int(at)
	above := min(below+1, len(sorted)-1)
	return sorted[below] + (at-float64(below))*(sorted[above]-sorted[below])
}

// convolve returns the distribution of the sum of two independent counts.
func convolve(a, b []float64) []float64 {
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

// seatChances is the Poisson-binomial distribution.
func seatChances(chances []float64) []float64 {
	switch len(chances) {
	case 0:
		return []float64{1}
	case 1:
		return []float64{1 - chances[0], chances[0]}
	}
	half := len(chances) / 2
	return convolve(seatChances(chances[:half]), seatChances(chances[half:]))
}
