package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/seatbound/seatbound/internal/words"
	"github.com/seatbound/seatbound/optimize"
)

// digits is a number of decimals.
type digits int

// fine is the precision at which real plans and proofs are set side by side.
const fine digits = 2

// justified stops at the first significant digit of the widest interval's
// half-width, or the second if the first is a 1, and at limit decimals in any case.
func justified(limit digits, intervals ...*optimize.Interval) digits {
	for _, i := range intervals {
		if i != nil && i[1] > i[0] {
			limit = min(limit, digits(max(-math.Floor(math.Log10((i[1]-i[0])/4)), 0)))
		}
	}
	return limit
}

func totalDigits(t optimize.Total) digits { return justified(2, t.Interval, t.CeilingInterval) }

func (d digits) number(x float64) string {
	text := strconv.FormatFloat(x, 'f', int(d), 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// round returns the number that is printed.
func (d digits) round(x float64) float64 {
	printed, _ := strconv.ParseFloat(d.number(x), 64)
	return printed
}

// orNone writes a figure that may be missing.
func orNone[T int | float64](x *T, write func(T) string) string {
	if x == nil {
		return none
	}
	return write(*x)
}

func (d digits) optional(x *float64) string { return orNone(x, d.number) }

// bound writes a proven upper bound: rounded up, so that it stays true, and to
// one more decimal, so that it stays close.
func (d digits) bound(x *float64) string {
	if x == nil {
		return none
	}
	return d.toward(math.Ceil, *x)
}

// reached writes a value that is shown beside its bound, and so is rounded down.
func (d digits) reached(x float64) string { return d.toward(math.Floor, x) }

func (d digits) toward(round func(float64) float64, x float64) string {
	if d != 2 {
		d++
	}
	return d.exactly(round, x)
}

func (d digits) exactly(round func(float64) float64, x float64) string {
	scale := math.Pow(10, float64(d))
	return d.number(round(x*scale) / scale)
}

func (d digits) span(i *optimize.Interval) string {
	if i == nil {
		return ""
	}
	if d.number(i[0]) == d.number(i[1]) {
		return d.number(i[0])
	}
	return d.number(i[0]) + " to " + d.number(i[1])
}

// fromTo writes "from 1.20 to 1.35", or just "1.26" if the two print alike.
func (d digits) fromTo(low, high float64) string { return fromTo(d.number(low), d.number(high)) }

func fromTo(low, high string) string {
	if low == high {
		return low
	}
	return "from " + low + " to " + high
}

func (d digits) cell(x *float64, i *optimize.Interval) cell {
	if d.span(i) == d.optional(x) {
		return cell{text: d.optional(x)}
	}
	return cell{d.optional(x), d.span(i)}
}

// phrase writes "2.2 (1.8 to 2.6)".
func (d digits) phrase(x *float64, i *optimize.Interval) string { return d.cell(x, i).inline() }

// differenceCell has the digits that its interval justifies, or those of the scale.
func differenceCell(d optimize.Difference, onScale bool) cell {
	if onScale {
		return fine.cell(&d.Value, d.Interval)
	}
	return justified(fine, d.Interval).cell(&d.Value, d.Interval)
}

// chance never rounds a possibility to 0% or 100%.
func chance(p float64) string {
	switch {
	case p < 0.005:
		return "<1%"
	case p > 0.995:
		return ">99%"
	}
	return digits(0).number(100*p) + "%"
}

// blackShare never rounds a district onto the 50% that decides whether it is a majority.
func blackShare(share float64) string {
	text, _ := words.Percents(share, 0.5)
	return text
}

// leadOver is the difference between two figures as they are printed.
func (d digits) leadOver(score, median float64) float64 {
	return d.round(d.round(score) - d.round(median))
}

// seatsWon is "" for a plan that was stored with no range.
func seatsWon(plan optimize.Plan) string {
	if plan.SeatsRange == nil {
		return ""
	}
	return digits(0).span(&optimize.Interval{float64(plan.SeatsRange[0]), float64(plan.SeatsRange[1])})
}
