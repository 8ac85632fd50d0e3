package curve

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// Rows are a plan's districts, as a model reads them.
type Rows struct {
	local  *Local
	shares []float64
	values [][]float64 // by district, then by covariate
	// Borrowed says, by covariate, whether some district lacks it and takes the state's value.
	Borrowed []bool
}

// Rows takes each district's share and covariates. Where one is missing, the state's value serves.
func (l *Local) Rows(districts []district.District) Rows {
	r := Rows{local: l, Borrowed: make([]bool, len(l.Values))}
	for i := range districts {
		values := slices.Clone(l.Values)
		for j, c := range Inputs(l.Model) {
			if value, has := c.Of(&districts[i]); has {
				values[j] = value
			} else {
				r.Borrowed[j] = true
			}
		}
		r.shares, r.values = append(r.shares, districts[i].Share), append(r.values, values)
	}
	return r
}

func (r Rows) chance(c Curve, row int) float64 {
	return c.Chance(c.Sums(r.shares[row], 1, r.values[row]))
}

// Under returns the expected seats under one curve.
func (r Rows) Under(c Curve) (sum float64) {
	for row := range r.shares {
		sum += r.chance(c, row)
	}
	return sum
}

// own is the curve under which each district has all its own covariates.
func (r Rows) own(d Draw) Curve {
	return d.Holding(r.local.Values, slices.Repeat([]bool{true}, len(r.local.Values)))
}

// Chances returns each district's chance, under the fitted coefficients.
func (r Rows) Chances() []float64 {
	c := r.own(r.local.Draws[0])
	return lists.Times(len(r.shares), func(row int) float64 { return r.chance(c, row) })
}

// Democratic returns each district's chance of a Democratic winner, or nil for a curve of one stage.
func (r Rows) Democratic() (chances []float64) {
	if party := r.own(r.local.Draws[0]).Party; party != nil {
		for _, values := range r.values {
			chances = append(chances, party.Value(values[0]))
		}
	}
	return chances
}

// Score returns the expected seats under each draw.
func (r Rows) Score(ctx context.Context) (stats.Series, error) {
	score := make(stats.Series, len(r.local.Draws))
	for i := 0; i < len(score) && ctx.Err() == nil; i++ {
		score[i] = r.Under(r.own(r.local.Draws[i]))
	}
	return score, ctx.Err()
}

// SeatsRange holds the middle 95% of the seats won. It joins the luck of each seat to the
// doubt about the curve, by mixing the seats' distributions under the first draws.
func (r Rows) SeatsRange() (middle [2]int) {
	const mostDraws, mostWork = 500, 20_000_000
	seats, draws := len(r.shares), r.local.Draws
	if len(draws) > 1 {
		draws = draws[1:min(len(draws), 1+mostDraws, 2+mostWork/(seats*seats))]
	}
	mixed := make([]float64, seats+1)
	for _, d := range draws {
		r.local = r.local.At(d)
		floats.AddScaled(mixed, 1/float64(len(draws)), stats.SeatChances(r.Chances()))
	}
	for _, below := range floats.CumSum(mixed, mixed)[:seats] {
		middle[0] += lists.OneIf(below < 0.025)
		middle[1] += lists.OneIf(below < 0.975)
	}
	return middle
}

// LikeUnits returns the score that the districts would have if they were made of the units. It
// reports false if they lack a covariate that the units carry, and so cannot be set beside such plans.
func (r Rows) LikeUnits() (score float64, known bool) {
	known = true
	for j, carried := range r.local.Carried {
		known = known && (!carried || !r.Borrowed[j])
	}
	return r.Under(r.local.OnUnits()), known
}

// Offsets returns what each district's own covariates are worth, in share, beside the state's.
func (r Rows) Offsets() (offsets []float64) {
	l := r.local
	for _, values := range r.values {
		offset := l.Statewide().Beta0 - l.Draws[0].Holding(values, nil).Beta0
		if offset != 0 { // which it must stay, even if β is 0
			offset /= l.Model.Beta
		}
		offsets = append(offsets, offset)
	}
	return offsets
}
