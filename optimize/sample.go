package optimize

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/measure"
	"github.com/seatbound/seatbound/internal/rules"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/internal/draw"
	"github.com/seatbound/seatbound/optimize/internal/mixing"
	"github.com/seatbound/seatbound/optimize/internal/stats"
)

const (
	// mostRankedShares bounds the memory behind the ranked shares. Past it, they are taken from evenly spaced plans.
	mostRankedShares = 10_000_000
	// mostKept is how many of a sample's plans are given as assignments.
	mostKept = 2000
)

// sample is some plans that were drawn at random, scored. It has no summary if none were.
type sample struct {
	draw.Sample
	rules   rules.List
	summary *Sample
	scores  stats.Sorted
	trust   mixing.Trust
	merits  [][]merit // by chain and step
	// A party sample is for the plan at this place, and for any other that has the same matching rules.
	plan     int
	matching rules.List
}

// merit is what makes a sampled plan a good start for the search.
type merit struct {
	cutEdges int
	majority int // 0 unless that is the objective
	expected float64
}

// replay returns the function that is [Sample.Each].
func replay(drawn draw.Sample, units *district.Units, scorer *curve.Scorer) func(func(*SampledPlan) error) error {
	return func(visit func(*SampledPlan) error) error {
		var plan SampledPlan
		for c := range drawn.Chains {
			for _, step := range drawn.Chains[c].Steps() {
				if plan.Districts == nil {
					plan.Districts = make([]SampledDistrict, len(step.Units))
				}
				for _, d := range step.Changed {
					t := measure.TallyOf(units, step.Units[d])
					plan.Districts[d] = SampledDistrict{
						t.Population, t.VAP, t.BVAP, scorer.Chance(step.Units[d]), t.Votes,
					}
				}
				plan.Draw, plan.Chain = plan.Draw+1, c+1
				plan.CutEdges, plan.CountySplits, plan.polsbyPopper = step.CutEdges, step.CountySplits, step.PolsbyPopper
				if err := visit(&plan); err != nil {
					return err
				}
			}
		}
		return nil
	}
}

// scoreSample draws nothing. It replays the chains under the problem's curve.
func scoreSample(p *Problem, drawn draw.Sample, list rules.List, scorer *curve.Scorer) sample {
	units, splits := p.place.Units, list.Count(rules.CountySplits)
	out := &Sample{
		Plans:   lists.Sum(drawn.Chains, func(c draw.Chain) int { return c.Plans }),
		Sampler: cmp.Or(p.Sample.Sampler, ReCom), Chains: len(drawn.Chains), Tolerance: p.place.Tolerance.Limit,
		KeepCounties: p.Sample.KeepCounties || splits != nil, MaxCountySplits: splits, Rules: list,
		UsesVotes: list.Need(rules.Votes), NearPlan: list.Need(rules.Reference),
		Each: replay(drawn, units, scorer),
	}
	t := newSampleTally(out, p.Seats)
	s := sample{Sample: drawn, rules: list, summary: out, merits: make([][]merit, out.Chains)}
	scores := make([][]float64, out.Chains)
	_ = out.Each(func(plan *SampledPlan) error { // it fails only if this does
		m := t.add(plan)
		m.majority *= lists.OneIf(p.objective == MostMajority)
		s.merits[plan.Chain-1] = append(s.merits[plan.Chain-1], m)
		scores[plan.Chain-1] = append(scores[plan.Chain-1], m.expected)
		return nil
	})
	t.finish(p.geography)

	s.scores = stats.Sort(slices.Concat(scores...))
	spread := spreadOf(s.scores)
	out.Mean, out.Median, out.Middle = stat.Mean(s.scores, nil), spread.Median, spread.Middle
	out.Min, out.Max, out.Histogram = spread.Min, spread.Max, s.scores.Histogram()
	stuck := lists.Count(drawn.Chains, func(c draw.Chain) bool { return c.Stuck })
	s.trust = mixing.Judge(scores, stuck, p.Seats, p.goal())
	out.RHat, out.ESS = s.trust.Figures()
	out.Mixed, out.Settled = s.trust.Mixed(), s.trust.Mixed()
	if errors := s.trust.Errors; errors != nil && !out.NearPlan {
		out.Settled = s.trust.Settled()
		out.MedianError = &errors[0]
	}

	kept, saved := min(out.Plans, mostKept), p.Sample.Save
	places := lists.Times(kept, func(k int) int { return k * out.Plans / kept })
	out.Kept = lists.Map(places, func(place int) int { return place + 1 })
	out.Assignments = drawn.Assignments(places)
	out.Saved = drawn.Pick(lists.Times(saved, func(k int) int { return (k+1)*out.Plans/saved - 1 }))
	return s
}

// sampleTally gathers all that a summary says of the plans, but for their scores.
type sampleTally struct {
	*Sample
	cuts, splits, shapes []float64   // by plan
	ranked               [][]float64 // by rank
	shares               []float64   // of the latest plan
}

func newSampleTally(s *Sample, seats int) *sampleTally {
	s.MajorityBlack = make([]int, seats+1)
	s.Likely = make([]int, seats+1)
	s.DemocraticLeaning = make([]int, seats+1)
	s.LikelyChance = make([]float64, seats+1)
	return &sampleTally{Sample: s, ranked: make([][]float64, seats), shares: make([]float64, seats)}
}

func (t *sampleTally) add(plan *SampledPlan) merit {
	m, likely, leaning, chances := merit{cutEdges: plan.CutEdges}, 0, 0, 0.0
	for i, d := range plan.Districts {
		t.shares[i] = d.BVAP / cmp.Or(d.VAP, 1)
		m.expected += d.Chance
		m.majority += lists.OneIf(t.shares[i] > 0.5)
		leaning += lists.OneIf(d.Votes.Dem > d.Votes.Rep)
		if d.Chance > 0.5 {
			likely++
			chances += d.Chance
		}
	}
	t.MajorityBlack[m.majority]++
	t.Likely[likely]++
	t.LikelyChance[likely] += chances
	t.DemocraticLeaning[leaning]++
	t.cuts = append(t.cuts, float64(plan.CutEdges))
	t.splits = append(t.splits, float64(plan.CountySplits))
	t.shapes = append(t.shapes, plan.polsbyPopper)
	if every := (t.Plans*len(t.shares)-1)/mostRankedShares + 1; (plan.Draw-1)%every == 0 {
		slices.Sort(t.shares)
		for rank, share := range t.shares {
			t.ranked[rank] = append(t.ranked[rank], share)
		}
	}
	return m
}

func (t *sampleTally) finish(g measure.Geography) {
	spread := func(values []float64) Spread { return spreadOf(stats.Sort(values)) }
	for k, plans := range t.Likely {
		t.LikelyChance[k] /= float64(max(k*plans, 1))
	}
	t.RankedShares = lists.Map(t.ranked, spread)
	t.CutEdges, t.CutEdgesSpread = stat.Mean(t.cuts, nil), spread(t.cuts)
	if g.Units.Counties != nil {
		t.CountySplits, t.CountySplitsSpread = new(stat.Mean(t.splits, nil)), new(spread(t.splits))
	}
	if g.HasShapes() {
		t.PolsbyPopper = new(spread(t.shapes))
	}
	if g.Units.Votes == nil {
		t.DemocraticLeaning = nil
	}
}

func spreadOf(s stats.Sorted) Spread {
	return Spread{
		Min: s[0], Median: s.Quantile(0.5), Max: s[len(s)-1],
		Middle: s.Middle(), Quartiles: [2]float64{s.Quantile(0.25), s.Quantile(0.75)},
	}
}

// bestPlans returns each chain's best plan within a limit on cut edges, or else its nearest to the limit.
func (s sample) bestPlans(limit *int) [][]int32 {
	var places []int
	first := 0
	for _, chain := range s.merits {
		places = append(places, first+bestStep(chain, limit))
		first += len(chain)
	}
	return s.Pick(places)
}

// bestStep gives a tie to the plan with fewer cut edges, and then to the earlier.
func bestStep(chain []merit, limit *int) int {
	most := *cmp.Or(limit, new(math.MaxInt))
	return slices.Index(chain, slices.MinFunc(chain, func(a, b merit) int {
		return cmp.Or(
			cmp.Compare(max(a.cutEdges, most), max(b.cutEdges, most)),
			cmp.Compare(b.majority, a.majority),
			cmp.Compare(b.expected, a.expected),
			cmp.Compare(a.cutEdges, b.cutEdges),
		)
	}))
}
