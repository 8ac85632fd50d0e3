package optimize

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// ensemble is the scores of plans that were simulated elsewhere. It is empty if there are none.
type ensemble struct {
	summary *Ensemble
	scores  stats.Sorted
	// curve holds every covariate, unless the plans are made of units. Two stages use the districts' own margins.
	curve curve.Curve
}

// scoreEnsemble makes two passes over the shares, and keeps only the scores.
func scoreEnsemble(source *district.Ensemble, l *curve.Local) (ensemble, error) {
	if source == nil {
		return ensemble{}, nil
	}
	c := l.Statewide()
	if source.FromUnits {
		c = l.OnUnits()
	}
	scores, err := scoreEach(source, l, c)
	if err != nil {
		return ensemble{}, err
	}
	best, sorted := floats.MaxIdx(scores), stats.Sort(scores)
	e := &Ensemble{
		Name: source.Name, Plans: source.Plans, Best: best + 1, Mean: stat.Mean(scores, nil),
		Min: sorted[0], Median: sorted.Quantile(0.5), Max: scores[best],
		Middle: sorted.Middle(), Histogram: sorted.Histogram(),
	}
	err = source.Each(func(plan int, share float64) {
		if plan == best {
			e.BestShares = append(e.BestShares, share)
		}
	})
	slices.Sort(e.BestShares)
	return ensemble{e, sorted, c}, err
}

func scoreEach(source *district.Ensemble, l *curve.Local, c curve.Curve) ([]float64, error) {
	scores := make([]float64, source.Plans)
	switch {
	case source.Each == nil, c.Party != nil && source.EachWithMargin == nil,
		source.FromUnits && source.EachDistrict == nil:
		return nil, fmt.Errorf("the districts of the ensemble %q were not kept", source.Name)
	case source.FromUnits:
		sums := l.TallySums()
		return scores, source.EachDistrict(func(d district.Simulated) {
			t := measure.Tally{VAP: 1, BVAP: d.Share, Hispanic: d.Hispanic}
			if source.HasMargins {
				t.Votes.Dem = d.Margin
			}
			scores[d.Plan] += c.Chance(sums(t))
		})
	case c.Party == nil:
		return scores, source.Each(func(plan int, share float64) { scores[plan] += c.AtShare(share) })
	}
	return scores, source.EachWithMargin(func(plan int, share, margin float64) {
		scores[plan] += c.Chance(c.Sums(share, 1, []float64{margin}))
	})
}

// rank scores a plan as the simulated ones are, and places it among them.
func (e ensemble) rank(plan curve.Rows) (score, percentile *float64) {
	if e.summary == nil {
		return nil, nil
	}
	score = new(plan.Under(e.curve))
	lower, _ := e.scores.Rank(*score)
	return score, &lower
}
