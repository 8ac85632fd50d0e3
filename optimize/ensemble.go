package optimize

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	histogramBins = 30
	// Scores this close are a tie: the same shares, summed in another order.
	tie = 1e-9
)

// scoreEnsemble makes two passes over the shares and keeps only the scores.
// Covariates are held at the state's values, for the plans it ranks as well.
func (st *stateJob) scoreEnsemble() error {
	source, curve := st.ensemble, st.curve()
	if source == nil {
		return nil
	}
	if source.Each == nil {
		return fmt.Errorf("the shares of the ensemble %q were not kept", source.Name)
	}
	scores := make([]float64, source.Plans)
	if err := source.Each(func(plan int, share float64) { scores[plan] += curve.Value(share) }); err != nil {
		return err
	}
	best := floats.MaxIdx(scores)
	e := &Ensemble{Name: source.Name, Plans: source.Plans, Mean: stat.Mean(scores, nil), Best: best + 1, Histogram: make([]int, histogramBins)}
	if err := source.Each(func(plan int, share float64) {
		if plan == best {
			e.BestShares = append(e.BestShares, share)
		}
	}); err != nil {
		return err
	}
	slices.Sort(e.BestShares)
	slices.Sort(scores)
	e.Min, e.Median, e.Max = scores[0], quantile(scores, 0.5), scores[len(scores)-1]
	e.Middle = [2]float64{quantile(scores, 0.025), quantile(scores, 0.975)}
	for _, score := range scores {
		e.Histogram[min(int(histogramBins*(score-e.Min)/max(e.Max-e.Min, tie)), histogramBins-1)]++
	}
	st.out.Ensemble = e

	for i := range st.out.Plans {
		plan, score := &st.out.Plans[i], 0.0
		for _, d := range plan.Districts {
			score += curve.Value(d.Share)
		}
		below, _ := slices.BinarySearch(scores, score-tie)
		notAbove, _ := slices.BinarySearch(scores, score+tie)
		plan.RankedAt, plan.Percentile = &score, new(50*float64(below+notAbove)/float64(len(scores)))
	}
	return nil
}
