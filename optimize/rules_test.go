package optimize

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/mixing"
)

const townSeats, townTolerance = 3, 0.3

var townPlan = drawn("1112 1322 3332")

// town is twelve unequal units, with votes, in two counties.
func town() *district.Units {
	r, units := rand.New(rand.NewPCG(5, 5)), grid(4, 3)
	for u := range units.List {
		units.List[u] = district.Unit{Population: float64(85 + r.IntN(30)), VAP: 80, BVAP: float64(r.IntN(70))}
		dem := float64(8 + r.IntN(40))
		units.Votes, units.Hispanic = append(units.Votes, district.Votes{Dem: dem, Rep: 60 - dem}), append(units.Hispanic, 0)
	}
	return units
}

// facts are a plan's measures, worked out here from the picture alone.
type facts struct {
	plan                                []int32
	cutEdges, splits, leaning, landslid int
	polsbyPopper, core                  float64
	expected, trees, countyTrees        float64
}

func factsOf(units *district.Units, plan []int32) facts {
	f := facts{plan: slices.Clone(plan)}
	sides, parts := make([]float64, townSeats), map[[2]int32]bool{}
	for u, d := range plan {
		sides[d] += 4
		parts[[2]int32{units.Counties[u], d}] = true
	}
	for _, e := range units.Graph.Edges {
		if plan[e[0]] == plan[e[1]] {
			sides[plan[e[0]]] -= 2
		} else {
			f.cutEdges++
		}
	}
	for d, t := range sums(units, plan) {
		area := float64(lists.Count(plan, func(e int32) bool { return int(e) == d }))
		f.polsbyPopper += 4 * math.Pi * area / (sides[d] * sides[d]) / townSeats
		f.leaning, f.landslid = f.leaning+lists.OneIf(t.votes.Dem > t.votes.Rep), f.landslid+lists.OneIf(100*t.votes.Rep > 55*(t.votes.Dem+t.votes.Rep))
		f.expected += t.chanceOf(authors())
	}
	for _, to := range [][3]int32{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		var kept, all [townSeats]float64
		for u, old := range townPlan {
			all[old] += units.List[u].Population
			kept[old] += units.List[u].Population * float64(lists.OneIf(plan[u] == to[old]))
		}
		f.core = max(f.core, min(kept[0]/all[0], kept[1]/all[1], kept[2]/all[2]))
	}
	f.splits, f.trees, f.countyTrees = len(parts)-2, forests(units, plan, 1), forests(units, plan, 1.0/32)
	return f
}

// forests multiplies the districts' weighted numbers of spanning trees, by Kirchhoff's theorem. It is 0 for pieces.
func forests(units *district.Units, plan []int32, crossing float64) float64 {
	laplacian := mat.NewDense(len(plan), len(plan), nil)
	add := func(u, v int32, x float64) { laplacian.Set(int(u), int(v), laplacian.At(int(u), int(v))+x) }
	for _, e := range units.Graph.Edges {
		weight := float64(lists.OneIf(plan[e[0]] == plan[e[1]]))
		if units.Counties[e[0]] != units.Counties[e[1]] {
			weight *= crossing
		}
		add(e[0], e[0], weight)
		add(e[1], e[1], weight)
		add(e[0], e[1], -weight)
		add(e[1], e[0], -weight)
	}
	for d := range int32(townSeats) {
		root := int32(slices.Index(plan, d))
		add(root, root, 1)
	}
	return mat.Det(laplacian)
}

func nameOf(plan []int32) string {
	return fmt.Sprint(lists.Map(plan, func(d int32) int { return slices.Index(plan, d) }))
}

// townPlans lists the contiguous plans within the tolerance.
func townPlans() (all []facts) {
	units := &dataOf(town()).Units[0]
	eachPartition(len(units.List), townSeats, func(plan []int32) {
		unequal := func(t totals) bool { return math.Abs(townSeats*t.population/units.Population-1) > townTolerance }
		if !slices.ContainsFunc(sums(units, plan), unequal) && forests(units, plan, 1) > 0.5 {
			all = append(all, factsOf(units, plan))
		}
	})
	return all
}

type ruleCase struct {
	edit  func(*district.Units, *Options)
	meets func(facts) bool
}

func ruleCases() map[string]ruleCase {
	first := factsOf(&dataOf(town()).Units[0], townPlan)
	cases := map[string]ruleCase{
		"cut edges": {func(_ *district.Units, o *Options) {
			o.LikePlan, o.MaxCutEdges, o.MaxCountySplits, o.MinPolsbyPopper = true, new(7), new(9), new(0.0)
		}, func(f facts) bool { return f.cutEdges <= 7 }},
		"county splits": {func(_ *district.Units, o *Options) { o.MaxCountySplits = new(2) },
			func(f facts) bool { return f.splits <= 2 }},
		"Polsby-Popper": {func(_ *district.Units, o *Options) { o.MinPolsbyPopper = new(0.56) },
			func(f facts) bool { return f.polsbyPopper >= 0.56 }},
		"party seats": {func(_ *district.Units, o *Options) { o.PartySeats = []PartySeats{{Party: "rep", Count: 1}} },
			func(f facts) bool { return f.leaning <= 2 }},
		"safe seats": {func(_ *district.Units, o *Options) { o.PartySeats = append(o.PartySeats, PartySeats{"rep", 1, 0.55}) },
			func(f facts) bool { return f.landslid >= 1 }},
		"incumbents": {func(u *district.Units, _ *Options) { u.Incumbents = []int32{1, 2, 9} },
			func(f facts) bool { return f.plan[1] != f.plan[2] && f.plan[1] != f.plan[9] && f.plan[2] != f.plan[9] }},
		"cores": {func(_ *district.Units, o *Options) { o.MinCore = new(0.5) },
			func(f facts) bool { return f.core >= 0.5 }},
		"like the plan": {func(_ *district.Units, o *Options) { o.LikePlan, o.MaxCutEdges = true, nil }, func(f facts) bool {
			return f.cutEdges <= first.cutEdges && f.splits <= first.splits && f.polsbyPopper >= first.polsbyPopper-1e-12
		}},
	}
	for _, names := range [][]string{{"incumbents", "cores"}, {"safe seats", "Polsby-Popper", "county splits", "incumbents"}} {
		parts := lists.Map(names, func(name string) ruleCase { return cases[name] })
		cases[strings.Join(names, ", ")] = ruleCase{func(u *district.Units, o *Options) {
			for _, c := range parts {
				c.edit(u, o)
			}
		}, func(f facts) bool { return !slices.ContainsFunc(parts, func(c ruleCase) bool { return !c.meets(f) }) }}
	}
	return cases
}

func solveTown(units *district.Units, edits ...func(*district.Units, *Options)) (*Solution, error) {
	data := dataOf(units, townPlan)
	return solve(data, authors(), func(o *Options) {
		o.Tolerance, o.MaxCutEdges = new(townTolerance), new(NoLimit)
		for _, edit := range edits {
			edit(&data.Units[0], o)
		}
	})
}

func sampling(sampler string, plans, saved int) func(*district.Units, *Options) {
	return func(_ *district.Units, o *Options) {
		o.Sample = SampleOptions{Plans: plans, Sampler: sampler, Save: saved}
	}
}

// fitOf returns the p-value of a sample's saved plans under merge-split's target, and fails if any is not allowed.
func fitOf(t *testing.T, s *Sample, allowed []facts) float64 {
	t.Helper()
	seen := map[string]float64{}
	for _, plan := range s.Saved {
		seen[nameOf(plan)]++
	}
	weight := func(f facts) float64 { return []float64{f.trees, f.countyTrees}[lists.OneIf(s.KeepCounties)] }
	observed, expected, total := []float64{0}, []float64{0}, lists.Sum(allowed, weight)
	for _, f := range allowed {
		want, cell := float64(len(s.Saved))*weight(f)/total, len(expected)-1
		if expected[cell] > 20 && want > 5 {
			observed, expected, cell = append(observed, 0), append(expected, 0), cell+1
		}
		observed[cell], expected[cell] = observed[cell]+seen[nameOf(f.plan)], expected[cell]+want
		delete(seen, nameOf(f.plan))
	}
	if len(seen) > 0 {
		t.Fatalf("%s draws plans that break a rule: %v", s.Sampler, seen)
	}
	return distuv.ChiSquared{K: max(float64(len(expected)-1), 1)}.Survival(stat.ChiSquare(observed, expected))
}

func TestEachRuleAgainstEveryPlanOfASmallMap(t *testing.T) {
	t.Parallel()
	all := townPlans()
	for name, c := range ruleCases() {
		t.Run(name, func(t *testing.T) {
			allowed := lists.Filter(all, c.meets)
			if len(allowed) == 0 || len(allowed) > len(all)*9/10 {
				t.Fatalf("%d of %d plans meet the rule", len(allowed), len(all))
			}
			fitOf(t, must(solveTown(town(), c.edit, sampling(ReCom, 1000, 1000))).States[0].Sample, allowed)
			s := must(solveTown(town(), c.edit, sampling(MergeSplit, 100_000, 1000))).States[0].Sample
			if p := fitOf(t, s, allowed); p < 1e-3 {
				t.Errorf("merge-split misses its target over %d plans: p = %v", len(allowed), p)
			}
			st := must(solveTown(town(), c.edit, func(_ *district.Units, o *Options) { o.Search, o.Effort = true, 0.1 })).States[0]
			got := factsOf(town(), st.Found.Assignment)
			near(t, "the found plan", got.expected, slices.Max(lists.Map(allowed, func(f facts) float64 { return f.expected })), 1e-12)
			near(t, "its core", *st.Found.Core, got.core, 1e-12)
			near(t, "its Polsby-Popper score", *st.Found.PolsbyPopper, got.polsbyPopper, 1e-12)
			if !c.meets(got) || slices.ContainsFunc(st.Found.AgainstRules, func(r RuleResult) bool { return !*r.Met }) {
				t.Errorf("the found plan breaks a rule: %+v", st.Found.AgainstRules)
			}
			met := !slices.ContainsFunc(st.Plans[0].AgainstRules, func(r RuleResult) bool { return !*r.Met })
			if met != c.meets(factsOf(town(), townPlan)) {
				t.Errorf("the given plan is said to meet the rules: %t", met)
			}
		})
	}
}

// Only two plans are as compact as this one, and no step of a chain leads from one to the other.
func TestChainsThatCannotMoveAreNotCalledMixed(t *testing.T) {
	t.Parallel()
	s := must(solve(dataOf(town(), drawn("1122 1122 3333")), authors(), func(o *Options) {
		o.Tolerance, o.LikePlan, o.Sample = new(townTolerance), true, SampleOptions{Plans: 2000, Sampler: MergeSplit}
	}))
	if s.States[0].Sample.Mixed {
		t.Errorf("the sample is %+v", s.States[0].Sample)
	}
}

func matching(_ *district.Units, o *Options) { o.MatchParty = true }

func TestTheSampleWithThePlansPartySplit(t *testing.T) {
	t.Parallel()
	first := factsOf(town(), townPlan)
	st := must(solveTown(town(), sampling(MergeSplit, 100_000, 1000), matching)).States[0]
	all := townPlans()
	same := lists.Filter(all, func(f facts) bool { return f.leaning == first.leaning })
	if p := fitOf(t, st.PartySample, same); p < 1e-3 || len(same) == len(all) {
		t.Errorf("p = %v, over %d of %d plans", p, len(same), len(all))
	}
	if st.Sample.UsesVotes || !st.PartySample.UsesVotes || st.PartySample.DemocraticLeaning[first.leaning] != 100_000 {
		t.Errorf("the samples are %+v and %+v", st.Sample, st.PartySample)
	}
	var lower, total float64
	for _, f := range same {
		total += f.trees
		lower += f.trees * float64(lists.OneIf(f.expected < first.expected-1e-9)+lists.OneIf(f.expected < first.expected+1e-9)) / 2
	}
	near(t, "the percentile", *st.Plans[0].PartySamplePercentile, 100*lower/total, 2)
	shapes := lists.Map(all, func(f facts) float64 { return f.polsbyPopper })
	near(t, "the roundest plan", st.Sample.PolsbyPopper.Max, slices.Max(shapes), 1e-12)
}

func TestNoSampleSeesRace(t *testing.T) {
	t.Parallel()
	shuffled := town()
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(shuffled.List), func(i, j int) {
		shuffled.List[i].BVAP, shuffled.List[j].BVAP = shuffled.List[j].BVAP, shuffled.List[i].BVAP
	})
	for name, c := range ruleCases() {
		sampler := sampling([]string{ReCom, MergeSplit}[len(name)%2], 200, 200)
		a, b := must(solveTown(town(), c.edit, sampler, matching)).States[0], must(solveTown(shuffled, c.edit, sampler, matching)).States[0]
		if !reflect.DeepEqual(a.Sample.Saved, b.Sample.Saved) || a.NotSampled != b.NotSampled ||
			a.PartySample != nil && !reflect.DeepEqual(a.PartySample.Saved, b.PartySample.Saved) {
			t.Errorf("%s: the plans depend on where Black adults live", name)
		}
	}
}

// The first plan is far from equal, which lets it have fewer cut edges than any legal one.
func TestARuleFromThePlanIsLoosenedAsLittleAsWillDo(t *testing.T) {
	t.Parallel()
	fewest := slices.Min(lists.Map(townPlans(), func(f facts) int { return f.cutEdges }))
	for _, plans := range []int{0, 200} {
		s := must(solve(dataOf(town(), drawn("1222 2222 2223")), authors(), func(o *Options) {
			o.Tolerance, o.LikePlan, o.MinPolsbyPopper, o.MaxCountySplits = new(townTolerance), true, new(0.0), new(9)
			o.Sample.Plans, o.Search, o.Effort = plans, true, 0.05
		}))
		st := s.States[0]
		if r := st.Rules[1]; *r.Asked != 4 || r.Limit != float64(fewest) || *st.Found.CutEdges != fewest || *st.MaxCutEdges != fewest {
			t.Errorf("the rule is %+v, and no plan has fewer than %d cut edges", r, fewest)
		}
		wantWarning(t, s, fmt.Sprintf("has 4 cut edges. No way was found to draw other maps with that, so they have at most %d", fewest), true)
	}
}

func TestAGivenRuleIsNeverLoosened(t *testing.T) {
	t.Parallel()
	s := must(solveTown(town(), sampling(ReCom, 100, 0), func(_ *district.Units, o *Options) {
		o.MinPolsbyPopper, o.Search, o.LikePlan = new(0.9), true, true
	}))
	roundest := slices.Max(lists.Map(townPlans(), func(f facts) float64 { return f.polsbyPopper }))
	want := fmt.Sprint("score of at least 0.9, and the nearest plan had a mean Polsby-Popper score of ", math.Floor(roundest*1e4)/1e4)
	st := s.States[0]
	if st.Sample != nil || st.Found != nil || st.UnitCeiling == nil || !strings.Contains(st.NotSampled, want) || !strings.Contains(st.NotFound, want) {
		t.Errorf("got %q and %q, want %q", st.NotSampled, st.NotFound, want)
	}
}

func TestWhatIsPlainlyImpossibleIsRefused(t *testing.T) {
	for want, edit := range map[string]func(*district.Units, *Options){
		"4 incumbents cannot each have one of 3 districts": func(u *district.Units, _ *Options) { u.Incumbents = []int32{0, 1, 2, 3} },
		"two incumbents live in the unit b0":               func(u *district.Units, _ *Options) { u.Incumbents = []int32{1, 1} },
		"and the votes allow at most 0":                    func(_ *district.Units, o *Options) { o.PartySeats = []PartySeats{{"dem", 1, 0.9}} },
		"3 seats cannot have": func(_ *district.Units, o *Options) {
			o.PartySeats = []PartySeats{{"dem", 2, 0}, {"rep", 2, 0}}
		},
		"--match-party needs the units' party votes":  func(u *district.Units, o *Options) { u.Votes, o.MatchParty = nil, true },
		"--min-polsby-popper needs the units' shapes": func(u *district.Units, o *Options) { u.Shapes, o.MinPolsbyPopper = nil, new(0.2) },
	} {
		if _, err := solveTown(town(), sampling(ReCom, 10, 0), edit); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnAutomaticSampleIsThatOfItsFinalSize(t *testing.T) {
	t.Parallel()
	units := grid(12, 12)
	draw := func(o SampleOptions) *Sample {
		return must(solve(dataOf(units), authors(), func(opts *Options) {
			opts.Seats, opts.Tolerance, opts.Sample = 18, new(0.2), o
		})).States[0].Sample
	}
	auto := draw(SampleOptions{Auto: true, Save: 3})
	if !auto.Mixed || *auto.RHat >= 1.01 || *auto.ESS <= 400 || auto.Plans <= mixing.LeastPlans {
		t.Fatalf("%d plans have an R-hat of %v, and are worth %v", auto.Plans, *auto.RHat, *auto.ESS)
	}
	fixed, unsaved := draw(SampleOptions{Plans: auto.Plans, Save: 3}), draw(SampleOptions{Auto: true})
	if !reflect.DeepEqual(auto.Saved, fixed.Saved) || unsaved.Mean != fixed.Mean || *unsaved.RHat != *fixed.RHat {
		t.Errorf("the samples differ: %+v and %+v", unsaved, fixed)
	}
	if one := draw(SampleOptions{Plans: auto.Plans, Chains: 1}); one.Mixed {
		t.Error("one chain agrees with itself")
	}
}
