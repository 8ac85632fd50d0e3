package optimize

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/stats"
	"github.com/seatbound/seatbound/optimize/verify"
)

func voting(units *district.Units) *district.Units {
	r := rand.New(rand.NewPCG(3, 3))
	for range units.List {
		units.Votes = append(units.Votes, district.Votes{Dem: float64(r.IntN(40)), Rep: float64(r.IntN(40))})
		units.Hispanic = append(units.Hispanic, float64(r.IntN(10)))
	}
	return units
}

func TestASampleIsRecomputedFromItsAssignments(t *testing.T) {
	const plans = 301
	units, model := voting(grid(6, 6)), withMargin()
	st := must(solve(dataOf(units, drawn("112233 112233 112233 112233 112233 112233")), model, func(o *Options) {
		o.Tolerance, o.Sample = new(0.1), SampleOptions{Plans: plans, Chains: 3, Save: plans}
	})).States[0]
	s, rules := st.Sample, verify.Rules{Seats: 3, Tolerance: 0.1, Link: "probit"}

	var scores, cuts, splits, highest []float64
	majorities, below := make([]int, 4), 0.0
	likelyChances := make([][]float64, 4) // by the number of likely districts
	must(0, s.Each(func(plan *SampledPlan) error {
		assignment := s.Saved[plan.Draw-1]
		checked := must(rules.Check(units, assignment))
		var score, top float64
		var likely []float64
		for d, sum := range sums(units, assignment) {
			if sum.chanceOf(model) > 0.5 {
				likely = append(likely, sum.chanceOf(model))
			}
			near(t, "a chance", plan.Districts[d].Chance, sum.chanceOf(model), 1e-12)
			near(t, "a BVAP", plan.Districts[d].BVAP, sum.black, 0)
			score, top = score+sum.chanceOf(model), max(top, sum.black/sum.vap)
		}
		if plan.CutEdges != checked.CutEdges || plan.CountySplits != *checked.CountySplits ||
			plan.Chain != 1+(plan.Draw-2)/100 {
			t.Errorf("got %+v for %+v", plan, checked)
		}
		scores, highest = append(scores, score), append(highest, top)
		cuts, splits = append(cuts, float64(checked.CutEdges)), append(splits, float64(*checked.CountySplits))
		majorities[checked.Majority]++
		likelyChances[len(likely)] = append(likelyChances[len(likely)], likely...)
		below += float64(lists.OneIf(score < *st.Plans[0].Expected-stats.Tie)+lists.OneIf(score < *st.Plans[0].Expected+stats.Tie)) / 2
		return nil
	}))
	slices.Sort(scores)
	slices.Sort(highest)
	near(t, "the plans", float64(len(scores)), plans, 0)
	near(t, "the mean", s.Mean, stat.Mean(scores, nil), 1e-12)
	near(t, "the median", s.Median, scores[plans/2], 1e-12)
	near(t, "the greatest", s.Max, scores[plans-1], 1e-12)
	near(t, "the cut edges", s.CutEdges, stat.Mean(cuts, nil), 1e-12)
	near(t, "the county splits", *s.CountySplits, stat.Mean(splits, nil), 1e-12)
	near(t, "the highest share's upper quartile", s.RankedShares[2].Quartiles[1], highest[3*plans/4], 0)
	near(t, "the percentile", *st.Plans[0].SamplePercentile, 100*below/plans, 1e-9)
	if s.Likely[0] == plans {
		t.Fatal("no plan has a likely district")
	}
	for k, chances := range likelyChances {
		near(t, "the likely districts", float64(k*s.Likely[k]), float64(len(chances)), 0)
		near(t, "their chances", s.LikelyChance[k]*float64(len(chances)), floats.Sum(chances), 1e-9)
	}
	if !slices.Equal(s.MajorityBlack, majorities) || s.Max > *st.UnitCeiling {
		t.Errorf("the majorities are %v, not %v", s.MajorityBlack, majorities)
	}
}

func TestASampleKnowsNothingOfRaceOrVotes(t *testing.T) {
	saved := func(units *district.Units) [][]int32 {
		return must(solve(dataOf(units), withMargin(), func(o *Options) {
			o.Seats, o.Tolerance, o.Sample = 3, new(0.1), SampleOptions{Plans: 40, Save: 8}
		})).States[0].Sample.Saved
	}
	other := voting(grid(6, 6))
	slices.Reverse(other.List)
	slices.Reverse(other.Votes)
	if a, b := saved(voting(grid(6, 6))), saved(other); len(a[7]) != 36 || !reflect.DeepEqual(a, b) {
		t.Errorf("the plans are\n%v and\n%v", a, b)
	}
}

func TestASampleSaysHowFarItCanBeTrusted(t *testing.T) {
	sample := func(units *district.Units, plans int, plan ...[]int32) *Solution {
		return must(solve(dataOf(units, plan...), authors(), func(o *Options) {
			o.Seats, o.Tolerance, o.Sample.Plans = 3, new(0.1), plans
		}))
	}
	for plans, want := range map[int]string{8: "too small", 80: "Draw more plans"} {
		s := sample(grid(6, 6), plans)
		wantWarning(t, s, want, true)
		if got := s.States[0].Sample; got.Mixed || (got.ESS == nil) != (plans == 8) {
			t.Errorf("%d plans give %+v", plans, got)
		}
	}
	s := sample(grid(6, 6), 4000, drawn("123123 231231 312312 123123 231231 312312"))
	wantWarning(t, s, "Draw more plans", false)
	wantWarning(t, s, "in about the lowest", true)
	if got := s.States[0].Sample; !got.Mixed || *got.RHat > 1.02 || *got.ESS < 400 {
		t.Errorf("R-hat is %v, and the effective size %v", *got.RHat, *got.ESS)
	}
	wantWarning(t, sample(grid(6, 1), 100), "stuck in 4 of its 4 chains", true) // a row has one plan
}

func TestAChainOffersItsBestPlanWithinAnyLimit(t *testing.T) {
	chain := []merit{{10, 0, 1.0}, {12, 0, 0.9}, {14, 0, 1.2}, {20, 1, 0.5}, {13, 0, 1.3}, {8, 0, 0.2}}
	for limit, want := range map[int]int{5: 5, 9: 5, 12: 0, 14: 4, 19: 4, 20: 3} {
		if got := bestStep(chain, &limit); got != want {
			t.Errorf("within %d cut edges the best is plan %d, not %d", limit, got, want)
		}
	}
}
