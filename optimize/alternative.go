package optimize

import (
	"context"
	"slices"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// scoreAlternatives scores each state under the model's regional curves, and returns their totals.
func scoreAlternatives(
	ctx context.Context, results []result, model *calibrate.Model, draws int, seed uint64,
) (totals []Alternative, err error) {
	for _, regional := range model.Alternatives {
		inRegion := func(r result) bool { return slices.Contains(regional.States, r.place.State) }
		if !slices.ContainsFunc(results, inRegion) {
			continue
		}
		again, err := rescore(ctx, results, regional.Model, curve.Draws(regional.Model, draws, seed))
		if err != nil {
			return nil, err
		}
		for i, r := range results {
			if inRegion(r) {
				results[i].regional = append(results[i].regional, underRegional{again[i], regional})
			}
		}
		t := total(again)
		sum := newAlternative(regional, t.Bounded)
		if t.Expected != nil {
			sum.Expected, sum.Interval = []float64{*t.Expected}, []*Interval{t.Interval}
		}
		totals = append(totals, sum)
	}
	return totals, nil
}

// rescore solves each state's knapsack, and scores its plans, under another model.
func rescore(ctx context.Context, results []result, model *calibrate.Model, draws []curve.Draw) ([]scored, error) {
	again := make([]scored, len(results))
	return again, parallel.For(ctx, len(results), func(i int) error {
		local, err := curve.In(results[i].place, model, draws)
		if err == nil {
			again[i], err = scoreState(ctx, results[i].place, local, results[i].bounds)
		}
		return err
	})
}

func newAlternative(regional calibrate.Alternative, b Bounded) Alternative {
	a := Alternative{
		Record: regional.Record, Ceiling: b.Ceiling, CeilingInterval: b.CeilingInterval,
		Expected: []float64{}, Interval: []*Interval{},
	}
	for _, c := range regional.Model.Covariates {
		a.Covariates = append(a.Covariates, c.Name)
	}
	return a
}

func stateAlternative(regional calibrate.Alternative, s scored, r result) Alternative {
	a := newAlternative(regional, s.bounded())
	for _, plan := range s.plans {
		a.Expected = append(a.Expected, *plan.Expected)
		a.Interval = append(a.Interval, plan.Interval)
	}
	if found := r.found; found != nil {
		a.Found = new(s.local.Rows(found.Districts).Under(s.local.OnUnits()))
	}
	// A sample keeps only its districts' Black counts, and not their covariates.
	if r.state.Sample != nil && !slices.Contains(s.local.Carried, true) {
		a.Sample = rescoreSample(r.state.Sample, s)
	}
	return a
}

// rescoreSample ranks the plans among a sample under another model. A rank can turn
// on the curve, which decides whether gathering Black voters gains seats or loses them.
func rescoreSample(sample *Sample, s scored) *AlternativeSample {
	c, scores := s.local.Statewide(), make([]float64, sample.Plans)
	_ = sample.Each(func(plan *SampledPlan) error { // it fails only if this does
		for _, d := range plan.Districts {
			scores[plan.Draw-1] += c.Chance(c.Sums(d.BVAP, d.VAP, nil))
		}
		return nil
	})
	sorted := stats.Sort(scores)
	a := &AlternativeSample{
		Median: sorted.Quantile(0.5), Middle: sorted.Middle(), Percentile: []float64{}, Ties: []float64{},
	}
	for _, plan := range s.place.Plans {
		percentile, ties := sorted.Rank(s.local.Rows(plan.Districts).Under(c))
		a.Percentile = append(a.Percentile, percentile)
		a.Ties = append(a.Ties, ties)
	}
	return a
}
