package place

import (
	"slices"

	"github.com/seatbound/seatbound/ingest/district"
)

// StatewideShare is the Black share of some districts together.
func StatewideShare(districts []district.District) float64 {
	share, _ := Statewide(districts, func(d *district.District) (float64, bool) { return d.Share, true })
	return share
}

// Statewide averages a value over districts, by their weights. Rounding cannot
// put the result outside the values' range.
func Statewide(districts []district.District, of func(*district.District) (float64, bool)) (float64, bool) {
	var sum, total, least, most float64
	for i, weight := range Weights(districts) {
		value, ok := of(&districts[i])
		if !ok {
			return 0, false
		}
		if i == 0 {
			least, most = value, value
		}
		sum += weight * value
		total += weight
		least, most = min(least, value), max(most, value)
	}
	return min(max(sum/total, least), most), total > 0
}

// Weights are the voting-age populations, or all 1 if any is unknown.
func Weights(districts []district.District) []float64 {
	w := make([]float64, len(districts))
	for i, d := range districts {
		w[i] = d.VAP
		if d.VAP <= 0 {
			return slices.Repeat([]float64{1}, len(w))
		}
	}
	return w
}
