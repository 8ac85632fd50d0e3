package calibrate

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/seatbound/seatbound/internal/parallel"
)

// Rows are summed in chunks of a fixed size, and the chunks in order, so the
// result does not depend on the number of cores.
const chunkRows = 1 << 14

// likelihood is the log-likelihood and its derivatives at one point.
type likelihood struct {
	value              float64
	score              []float64
	observed, expected []float64 // information; upper triangles, by rows
}

func newLikelihood(p int) likelihood {
	const cacheLine = 8 // keeps one core's sums off another's line
	sums := make([]float64, p+2*p*p+cacheLine)
	return likelihood{score: sums[:p], observed: sums[p : p+p*p], expected: sums[p+p*p : p+2*p*p]}
}

func dot(x, theta []float64) (z float64) {
	for j, t := range theta {
		z += x[j] * t
	}
	return z
}

func (d *design) likelihood(ctx context.Context, f link, theta []float64) (likelihood, error) {
	parts := make([]likelihood, (d.n()+chunkRows-1)/chunkRows)
	err := parallel.For(ctx, len(parts), func(chunk int) error {
		l := newLikelihood(d.p)
		for i, end := chunk*chunkRows, min((chunk+1)*chunkRows, d.n()); i < end; i++ {
			x := d.row(i)
			t := f(dot(x, theta))
			weight := 1.0
			if d.weight != nil {
				weight = d.weight[i]
			}
			l.value += weight * t.logF
			score := weight * t.lower
			observed, expected := score*(t.lower-t.growth), score*t.upper
			for j, xj := range x {
				l.score[j] += score * xj
				for k := j; k < len(x); k++ {
					l.observed[j*len(x)+k] += observed * xj * x[k]
					l.expected[j*len(x)+k] += expected * xj * x[k]
				}
			}
		}
		parts[chunk] = l
		return nil
	})
	sum := newLikelihood(d.p)
	if err != nil {
		return sum, err
	}
	for _, part := range parts {
		sum.value += part.value
		floats.Add(sum.score, part.score)
		floats.Add(sum.observed, part.observed)
		floats.Add(sum.expected, part.expected)
	}
	return sum, nil
}

// invert returns the inverse of an information matrix and the log of its determinant.
func invert(p int, information []float64) (*mat.SymDense, float64, error) {
	var root mat.Cholesky
	var inverse mat.SymDense
	factored := !floats.HasNaN(information) && root.Factorize(mat.NewSymDense(p, information))
	if !factored || root.InverseTo(&inverse) != nil {
		return nil, 0, errSingular
	}
	return &inverse, root.LogDet(), nil
}

// penalised adds Firth's penalty, ½ log det I, to the value and the score.
func (d *design) penalised(ctx context.Context, f link, theta []float64) (likelihood, error) {
	l, err := d.likelihood(ctx, f, theta)
	if err != nil {
		return l, err
	}
	inverse, logDet, err := invert(d.p, l.expected)
	if err != nil {
		return l, err
	}
	l.value += logDet / 2
	for i := range d.n() {
		x := d.row(i)
		t, spread := f(dot(x, theta)), 0.0
		for j, xj := range x {
			for k, xk := range x {
				spread += xj * inverse.At(j, k) * xk
			}
		}
		leverage := t.lower * t.upper * spread
		floats.AddScaled(l.score, leverage/2*(2*t.growth-t.lower+t.upper), x)
	}
	return l, nil
}

// clustered returns the sandwich covariance with the factor G/(G − 1), where
// cluster numbers each row's district from 0 to G − 1.
func (d *design) clustered(f link, theta []float64, bread *mat.SymDense, cluster []int, count int) *mat.Dense {
	scores := mat.NewDense(count, d.p, nil)
	for i, g := range cluster {
		floats.AddScaled(scores.RawRowView(g), f(dot(d.row(i), theta)).lower, d.row(i))
	}
	var half, sandwich mat.Dense
	half.Mul(scores, bread)
	meat := make([]float64, d.p*d.p)
	for g := range count {
		addOuter(meat, half.RawRowView(g), 1)
	}
	sandwich.Scale(float64(count)/float64(count-1), mat.NewSymDense(d.p, meat))
	return &sandwich
}
