package calibrate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/seatbound/seatbound/internal/words"
)

// question is what a fit predicts, in the words that its messages need.
type question struct {
	seat    string // a row
	elected string // what the seat elected, if the answer is yes
	winners string // those winners
	by      string // the first column
}

var (
	ofRace      = question{"district", "a Black representative", "Black winners", "Black share"}
	ofDemocrats = question{"Democratic seat", "a Black representative", "Black winners", "Black share"}
	ofParty     = question{"district", "a Democrat", "Democratic winners", "margin"}
)

// design is the data of a fit. Its columns are 1, the share and the covariates,
// the last two standardised so that no choice of units upsets the arithmetic.
type design struct {
	question
	p             int
	x             []float64 // by rows, each negated if the outcome is 0
	weight        []float64 // how many districts each row stands for; nil if one
	names         []string  // of the columns after the first
	centre, scale []float64 // of the same
}

func (d *design) n() int              { return len(d.x) / d.p }
func (d *design) row(i int) []float64 { return d.x[i*d.p : (i+1)*d.p] }
func (d *design) won(i int) bool      { return d.x[i*d.p] > 0 }

func newDesign(q question, names []string, columns [][]float64, won []bool) (*design, error) {
	n, p := len(won), len(columns)+1
	d := &design{question: q, p: p, x: make([]float64, n*p), names: names}
	for j, column := range columns {
		lo, hi, mean := floats.Min(column), floats.Max(column), floats.Sum(column)/float64(n)
		if math.IsNaN(mean-mean) || math.IsInf(hi-lo, 0) {
			return nil, fmt.Errorf("%s has a value that is not finite", names[j])
		}
		if hi-lo <= 1e-12*math.Abs(hi) {
			if j == 0 {
				return nil, fmt.Errorf("every %s in the fit has the same %s, %s, "+
					"so the data cannot show what it does", q.seat, q.by, words.Percent(hi))
			}
			return nil, fmt.Errorf("the covariate %s is constant (%v) in the fit, "+
				"and so collinear with the intercept: drop it", names[j], hi)
		}
		d.centre, d.scale = append(d.centre, mean), append(d.scale, hi-lo)
	}
	for i, w := range won {
		sign := 2*indicator(w) - 1
		d.x[i*p] = sign
		for j, column := range columns {
			d.x[i*p+j+1] = sign * (column[i] - d.centre[j]) / d.scale[j]
		}
	}
	return d, d.check()
}

// index returns the argument of the link at one value of the only column.
func (d *design) index(theta []float64, x float64) float64 {
	return theta[0] + theta[1]*(x-d.centre[0])/d.scale[0]
}

// subset keeps some rows, on the same scale.
func (d *design) subset(keep func(row int) bool) *design {
	sub := *d
	sub.x = make([]float64, 0, len(d.x))
	for i := range d.n() {
		if keep(i) {
			sub.x = append(sub.x, d.row(i)...)
		}
	}
	return &sub
}

// pooled merges the rows that have one outcome and nearly one share. It is for
// a design without covariates.
func (d *design) pooled() *design {
	const bins = 1 << 12
	var sums [2][2*bins + 1]struct{ count, x float64 }
	for i := 0; i < len(d.x); i += 2 {
		bin := &sums[int(d.x[i]+1)/2][int((d.x[i+1]+1)*bins)]
		bin.count, bin.x = bin.count+1, bin.x+d.x[i+1]
	}
	pool := &design{question: d.question, p: 2}
	for outcome := range sums {
		for _, bin := range &sums[outcome] {
			if bin.count > 0 {
				pool.x = append(pool.x, float64(2*outcome-1), bin.x/bin.count)
				pool.weight = append(pool.weight, bin.count)
			}
		}
	}
	return pool
}

// check refuses data that no method can fit.
func (d *design) check() error {
	winners, gram := 0, make([]float64, d.p*d.p)
	for i := range d.n() {
		addOuter(gram, d.row(i), 1)
		if d.won(i) {
			winners++
		}
	}
	const oneOutcome = "only one outcome: %s of the %s in the fit elected %s, so there is no curve to fit; " + widen
	switch seats := words.Count(d.n(), d.seat); {
	case winners == 0:
		return fmt.Errorf(oneOutcome, "none", seats, d.elected)
	case winners == d.n():
		return fmt.Errorf(oneOutcome, "all", seats, d.elected)
	case d.n() <= d.p:
		return fmt.Errorf("%s are too few to fit %d coefficients; %s", seats, d.p, widen)
	}
	// A column's Cholesky pivot is what remains of it beside the columns before.
	full := mat.NewSymDense(d.p, gram)
	for j := 1; j < d.p; j++ {
		var root mat.Cholesky
		if !root.Factorize(full.SliceSym(0, j+1)) || math.Pow(root.RawU().At(j, j), 2) <= 1e-10*full.At(j, j) {
			return fmt.Errorf("%s is collinear with %s, so their effects cannot be told apart: drop a covariate",
				d.names[j-1], words.List(slices.Concat(d.names[:j-1], []string{"the intercept"}), d.p))
		}
	}
	return nil
}

const widen = "fit more states or years, or use a published curve with --model"

var errSingular = errors.New("the information matrix is singular")

// addOuter adds weight·x·xᵀ to the upper triangle of a square matrix.
func addOuter(sum, x []float64, weight float64) {
	for j, xj := range x {
		row, w := sum[j*len(x):(j+1)*len(x)], weight*xj
		for k := j; k < len(x); k++ {
			row[k] += w * x[k]
		}
	}
}

// original returns the matrix that takes coefficients on the design's scale to
// β, β₀ and the covariates' coefficients.
func (d *design) original() *mat.Dense {
	t := mat.NewDense(d.p, d.p, nil)
	t.Set(1, 0, -1)
	for j := 1; j < d.p; j++ {
		row := j
		if j == 1 {
			row = 0
		}
		t.Set(row, j, 1/d.scale[j-1])
		t.Set(1, j, d.centre[j-1]/d.scale[j-1])
	}
	return t
}
