package optimize

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/parallel"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

// A rank's interval takes up to rankDraws of the curve's draws, and as many maps as keep
// the districts that are scored within rankWork.
const rankDraws, rankWork = 200, 6_000_000

// keptMaps are the evenly spaced maps of a sample, added up so that they can be scored again and again.
// They are empty if there is no sample.
type keptMaps struct {
	tallies [][]measure.Tally // by map, and then by district
	// margins has each district's margin in every election of the scenarios, by map.
	margins [][]float64
	// byDraw has the maps' scores under each of the curve's first draws.
	byDraw []stats.Sorted
	// mean is the whole sample's, and how far each of those draws moves it.
	mean stats.Series
}

// ranker sets plans beside a place's samples.
type ranker struct {
	problem *Problem
	work    work
	// blind and party are the kept maps of the work's samples.
	blind keptMaps
	party []keptMaps
}

// keepMaps adds up the kept maps of all the samples.
func (r *ranker) keepMaps(ctx context.Context) error {
	samples := append(slices.Clip(r.work.party), r.work.blind)
	all := make([]keptMaps, len(samples))
	err := parallel.For(ctx, len(all), func(i int) error {
		if s := samples[i].summary; s != nil {
			all[i] = newKeptMaps(r.problem, s)
		}
		return nil
	})
	r.party, r.blind = all[:len(all)-1], all[len(all)-1]
	return err
}

// release lets go of the samples' plans. What the totals and the notes need stays.
func (r *ranker) release() {
	forget := func(s *sample, k *keptMaps) {
		s.Chains, s.merits, *k = nil, nil, keptMaps{mean: k.mean}
		if s.summary != nil {
			s.summary.Each, s.summary.Assignments, s.summary.Saved = nil, nil, nil
		}
	}
	forget(&r.work.blind, &r.blind)
	for i := range r.party {
		forget(&r.work.party[i], &r.party[i])
	}
}

func newKeptMaps(p *Problem, s *Sample) (k keptMaps) {
	elections := otherElections(p)
	for assignment := range s.Assignments {
		k.tallies = append(k.tallies, measure.Tallies(p.place.Units, assignment, p.Seats))
		k.margins = append(k.margins, elections.byDistrict(assignment, p.Seats))
	}
	draws := p.curve.Draws[1:min(len(p.curve.Draws), 1+rankDraws)]
	every := 1 + len(draws)*len(k.tallies)*p.Seats/rankWork
	var fewer keptMaps
	for i := 0; i < len(k.tallies); i += every {
		fewer.tallies = append(fewer.tallies, k.tallies[i])
	}
	k.byDraw = lists.Map(draws, func(d curve.Draw) stats.Sorted { return fewer.score(p.curve.At(d), nil) })
	k.mean = stats.Series{s.Mean}
	own := stat.Mean(fewer.score(p.curve, nil), nil)
	for _, scores := range k.byDraw {
		k.mean = append(k.mean, s.Mean+stat.Mean(scores, nil)-own)
	}
	return k
}

// score returns the maps' scores under a curve, or nil if there are none. change, if it is not nil,
// gives the votes of a district of a map.
func (k keptMaps) score(l *curve.Local, change func(k keptMaps, plan, district int) district.Votes) stats.Sorted {
	c, sums := l.OnUnits(), l.TallySums()
	scores := make([]float64, len(k.tallies))
	for i, tallies := range k.tallies {
		for d, t := range tallies {
			if change != nil {
				t.Votes = change(k, i, d)
			}
			scores[i] += c.Chance(sums(t))
		}
	}
	return stats.Sort(scores)
}

// partyOf returns the place of the party sample that matches some districts, or −1.
func (r *ranker) partyOf(districts []district.District) int {
	matching := r.problem.matching(districts)
	return slices.IndexFunc(r.work.party, func(s sample) bool {
		return s.summary != nil && slices.Equal(s.matching, matching)
	})
}

// ranked returns a plan with its ranks, among the race-blind maps and among those that match it.
func (r *ranker) ranked(plan Plan, districts []district.District) Plan {
	local := r.problem.curve
	score, known := local.Rows(districts).LikeUnits()
	if !known || r.work.blind.summary == nil {
		return plan
	}
	rank := func(s sample, k keptMaps) (percentile *float64, ties float64, interval *Interval) {
		own, ties := s.scores.Rank(score)
		series := stats.Series{own}
		for i, scores := range k.byDraw {
			drawn, _ := local.At(local.Draws[1+i]).Rows(districts).LikeUnits()
			percentile, _ := scores.Rank(drawn)
			series = append(series, percentile)
		}
		if interval = series.Interval(); interval != nil { // the kept maps are fewer, and may just miss the rank
			interval = &Interval{min(interval[0], own), max(interval[1], own)}
		}
		return &own, ties, interval
	}
	plan.SamplePercentile, plan.SampleTies, plan.SamplePercentileInterval = rank(r.work.blind, r.blind)
	if i := r.partyOf(districts); i >= 0 {
		s := r.work.party[i]
		plan.PartySamplePercentile, plan.PartySampleTies, plan.PartySamplePercentileInterval = rank(s, r.party[i])
		if s.plan > 0 {
			plan.PartySample = s.summary
		}
	}
	return plan
}
