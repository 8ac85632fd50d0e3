package optimize

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/stats"
	"github.com/seatbound/seatbound/optimize/redraw"
)

// mostRankedShares bounds the memory behind the ranked shares. Past it, they
// are taken from evenly spaced plans.
const mostRankedShares = 10_000_000

// sample is some plans that were drawn at random. It is empty if none were.
type sample struct {
	summary *Sample
	scores  stats.Sorted
	trust   trust
	fronts  []front // by chain, if a search is to follow
	failure failure
}

// drawSamples returns the sample, and the one with the first plan's party split. Missing a rule is a result, not an error.
func drawSamples(ctx context.Context, b board, l *curve.Local, f footing, opts Options) (blind, same sample, err error) {
	if !opts.Sample.wanted() || !b.HasGraph() {
		return blind, same, nil
	}
	err = parallel.Do(ctx, func() (err error) {
		blind, err = drawSample(ctx, b, l, f.rules, f.blind, opts)
		return err
	}, func() (err error) {
		if second := opts; opts.MatchParty && f.blind.failure.reason == "" {
			second.Seed = partySeed(opts.Seed)
			same, err = drawSample(ctx, b, l, f.rules.With(partyRule(b.Place)), f.same, second)
		}
		return err
	})
	if blind.summary == nil {
		same = sample{}
	}
	return blind, same, err
}

func drawSample(
	ctx context.Context, b board, l *curve.Local, list rules.List, from foothold, opts Options,
) (sample, error) {
	if from.failure.reason != "" {
		return sample{failure: from.failure}, nil
	}
	problem, err := b.problem(list, opts.Sample.KeepCounties)
	if err != nil {
		return sample{}, err
	}
	problem.Starts = from.starts()
	r, chains, err := runChains(ctx, problem, b, l, opts)
	if _, missed := errors.AsType[*redraw.NotFoundError](err); missed {
		return sample{failure: failure{err.Error(), adviceOnLimit(err)}}, nil
	} else if err != nil {
		return sample{}, explain(err, b.Units)
	}
	splits := list.Count(rules.CountySplits)
	return summarise(r, chains, Sample{
		Sampler: cmp.Or(opts.Sample.Sampler, ReCom), Chains: len(chains), Tolerance: problem.Tolerance,
		KeepCounties: opts.Sample.KeepCounties || splits != nil, MaxCountySplits: splits, Rules: list,
		UsesVotes: len(list.Only(rules.PartySeats, rules.MatchParty)) > 0, NearPlan: len(list.Only(rules.Core)) > 0,
		Saved: r.saved, Each: r.each,
	}), nil
}

// runChains draws the plans that were asked for, or else half as many again until they have mixed.
func runChains(
	ctx context.Context, problem redraw.Problem, b board, l *curve.Local, opts Options,
) (*recorder, []redraw.Chain, error) {
	sampling := opts.Sample.sampling(opts.Seed)
	first, r := sampling.Plans, newRecorder(b, l, sampling, opts)
	chains, err := redraw.SampleUntil(ctx, problem, sampling, r.record, func(plans int) int {
		sampling.Plans = plans
		if !opts.Sample.Auto || judgeChains(r.scores(), nil, b.Seats, true).enough() {
			return plans
		}
		const round = 1000
		return min((3*plans/2)/round*round, mostAuto)
	})
	if err == nil && opts.Sample.Save > 0 && sampling.Plans > first { // only now is it known which plans to save
		r = newRecorder(b, l, sampling, opts)
		chains, err = redraw.Sample(ctx, problem, sampling, r.record)
	}
	return r, chains, err
}

// summarise completes a Sample that says only how it was drawn.
func summarise(r *recorder, chains []redraw.Chain, out Sample) sample {
	s, seats := sample{summary: &out}, len(r.logs[0].now)
	var cuts, splits, shapes []float64
	for _, log := range r.logs {
		if log.front != nil {
			s.fronts = append(s.fronts, log.front)
		}
		for _, step := range log.steps {
			cuts, splits = append(cuts, float64(step.cutEdges)), append(splits, float64(step.countySplits))
			shapes = append(shapes, step.polsbyPopper)
		}
	}
	s.scores, out.Plans = stats.Sort(slices.Concat(r.scores()...)), len(cuts)
	spread := spreadOf(s.scores)
	out.Mean, out.Median, out.Middle = stat.Mean(s.scores, nil), spread.Median, spread.Middle
	out.Min, out.Max, out.Histogram = spread.Min, spread.Max, s.scores.Histogram()
	out.CutEdges, out.CutEdgesSpread = stat.Mean(cuts, nil), spreadOf(stats.Sort(cuts))
	if r.units.Counties != nil {
		out.CountySplits, out.CountySplitsSpread = new(stat.Mean(splits, nil)), new(spreadOf(stats.Sort(splits)))
	}
	if r.outlines != nil {
		out.PolsbyPopper = new(spreadOf(stats.Sort(shapes)))
	}
	out.summariseDistricts(r, seats)
	if r.units.Votes == nil {
		out.DemocraticLeaning = nil
	}
	s.trust = judgeChains(r.scores(), chains, seats, r.opts.Sample.Auto)
	out.RHat, out.ESS, out.Mixed = s.trust.rHat(), s.trust.effectiveSize(), s.trust.mixed()
	return s
}

func spreadOf(s stats.Sorted) Spread {
	return Spread{
		Min: s[0], Median: s.Quantile(0.5), Max: s[len(s)-1],
		Middle: s.Middle(), Quartiles: [2]float64{s.Quantile(0.25), s.Quantile(0.75)},
	}
}

// summariseDistricts sets MajorityBlack, Likely, LikelyChance, DemocraticLeaning and RankedShares.
func (s *Sample) summariseDistricts(r *recorder, seats int) {
	s.MajorityBlack, s.Likely, s.DemocraticLeaning = make([]int, seats+1), make([]int, seats+1), make([]int, seats+1)
	s.LikelyChance = make([]float64, seats+1)
	every := int(math.Ceil(float64(s.Plans) * float64(seats) / mostRankedShares))
	ranked, shares := make([][]float64, seats), make([]float64, seats)
	_ = r.each(func(plan *SampledPlan) error { // it fails only if this does
		majority, likely, leaning, chances := 0, 0, 0, 0.0
		for i, d := range plan.Districts {
			shares[i] = d.BVAP / cmp.Or(d.VAP, 1)
			majority += lists.OneIf(shares[i] > 0.5)
			leaning += lists.OneIf(d.Votes.Dem > d.Votes.Rep)
			if d.Chance > 0.5 {
				likely++
				chances += d.Chance
			}
		}
		s.MajorityBlack[majority]++
		s.Likely[likely]++
		s.LikelyChance[likely] += chances
		s.DemocraticLeaning[leaning]++
		if (plan.Draw-1)%every == 0 {
			slices.Sort(shares)
			for rank, share := range shares {
				ranked[rank] = append(ranked[rank], share)
			}
		}
		return nil
	})
	for k, plans := range s.Likely {
		s.LikelyChance[k] /= float64(max(k*plans, 1))
	}
	for _, shares := range ranked {
		s.RankedShares = append(s.RankedShares, spreadOf(stats.Sort(shares)))
	}
}

// rank returns a score's percentile and ties. The percentile is nil if there is no sample.
func (s sample) rank(score float64) (*float64, float64) {
	if s.summary == nil {
		return nil, 0
	}
	percentile, ties := s.scores.Rank(score)
	return &percentile, ties
}
