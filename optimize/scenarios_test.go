package optimize

import (
	"slices"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
)

func demShares(units *district.Units, plan []int32) []float64 {
	shares := lists.Map(sums(units, plan), func(t totals) float64 { return t.votes.Dem / (t.votes.Dem + t.votes.Rep) })
	slices.Sort(shares)
	return shares
}

// floorsOf works out from a plan's shares what its matched maps must have, from the least Democratic district up.
func floorsOf(shares []float64) (leaning int, dem, rep float64) {
	leaning = lists.Count(shares, func(share float64) bool { return share > 0.5 })
	dem, rep = 0.6, 0.6
	for _, share := range shares {
		if share > 0.5 {
			dem = min(dem, max(share-0.02, 0.5))
		} else {
			rep = min(rep, max(1-share-0.02, 0.5))
		}
	}
	return leaning, dem, rep
}

func TestMapsWithSeatsAsSafeMeetMergeSplitsTarget(t *testing.T) {
	t.Parallel()
	all, units, tried := townPlans(), &dataOf(town()).Units[0], 0
	for i := 0; i < len(all) && tried < 3; i += 7 {
		leaning, dem, rep := floorsOf(demShares(units, all[i].plan))
		allowed := lists.Filter(all, func(f facts) bool {
			isClose := func(share float64) bool { return share <= dem && 1-share <= rep }
			return f.leaning == leaning && !slices.ContainsFunc(demShares(units, f.plan), isClose)
		})
		if len(allowed) < 10 || 2*len(allowed) > lists.Count(all, func(f facts) bool { return f.leaning == leaning }) {
			continue
		}
		tried++
		st := must(solve(dataOf(town(), all[i].plan), authors(), func(o *Options) {
			o.Tolerance, o.MatchSafety = new(townTolerance), true
			o.Sample = SampleOptions{Plans: 60_000, Sampler: MergeSplit, Save: 1000}
		})).States[0]
		if p := fitOf(t, st.PartySample, allowed); p < 1e-3 {
			t.Errorf("plan %d: p = %v, over %d plans", i, p, len(allowed))
		}
	}
	if tried < 3 {
		t.Fatalf("only %d plans have floors that bind", tried)
	}
}

func TestNoPlanIsRankedAmongMapsOfAnotherSplit(t *testing.T) {
	t.Parallel()
	bySplit := lists.Group(townPlans(), func(f facts) int { return f.leaning })
	a, b, c := bySplit[0], bySplit[1], bySplit[2]
	data := dataOf(town(), a[0].plan, b[0].plan, b[1].plan, c[0].plan, a[1].plan)
	st := must(solve(data, authors(), func(o *Options) {
		o.Tolerance, o.MatchParty, o.Sample.Plans = new(townTolerance), true, 200
	})).States[0]
	ranked := lists.Map(st.Plans, func(p Plan) bool { return p.PartySamplePercentile != nil })
	if !slices.Equal(ranked, []bool{true, true, true, false, true}) {
		t.Errorf("the plans are ranked: %v", ranked)
	}
	own := st.Plans[1].PartySample
	if own == nil || own.DemocraticLeaning[b[0].leaning] != 200 || st.Plans[2].PartySample != own || st.Plans[4].PartySample != nil {
		t.Errorf("the second plan's sample is %+v", own)
	}
}

// The plan is in pieces, which gathers more Democrats than a contiguous district can.
func TestAFloorThatCannotBeReachedIsLoweredAndSaid(t *testing.T) {
	t.Parallel()
	units := voting(grid(6, 1))
	for u, dem := range []float64{70, 43, 20, 20, 20, 70} {
		units.Votes[u] = district.Votes{Dem: dem, Rep: 100 - dem}
	}
	s := must(solve(dataOf(units, drawn("122331")), authors(), func(o *Options) { o.MatchSafety, o.Sample.Plans = true, 20 }))
	wantWarning(t, s, "is matched by maps that have 1 district over 56% Democratic and 2 districts over 54% Republican, "+
		"since no way was found to draw them with 1 district over 60% Democratic and 2 districts over 60% Republican", true)
}

func TestScenariosAreTheSameAsRunsOnOtherData(t *testing.T) {
	t.Parallel()
	history, plain := example()
	stages := must(calibrate.Fit(t.Context(), history, calibrate.Options{Curve: calibrate.TwoStage}))
	withVotes := func(change func(u int, v district.Votes) district.Votes) *district.Units {
		units := town()
		for u, v := range units.Votes {
			units.Votes[u] = change(u, v)
		}
		return units
	}
	run := func(units *district.Units, model *calibrate.Model) State {
		data := dataOf(units, townPlan)
		data.History = history.History
		return must(solve(data, model, func(o *Options) {
			o.Tolerance, o.Scenarios, o.Sample.Plans = new(townTolerance), true, 400
		})).States[0]
	}
	// Two units trade votes. In the election as it is cast, the turnout is also halved, with a landslide.
	traded := withVotes(func(u int, _ district.Votes) district.Votes { return town().Votes[(u+5)%12] })
	cast := lists.Map(traded.Votes, func(v district.Votes) district.Votes {
		return district.Votes{Dem: v.Dem/2 - 3, Rep: v.Rep/2 + 3}
	})
	units := town()
	units.Elections = []district.Election{
		{Name: "own", Votes: units.Votes}, {Name: "other", Votes: cast}, {Name: "sum", Votes: cast, Reason: "no"},
	}
	st := run(units, stages)
	for name, want := range map[string]State{
		"one-stage": run(town(), plain), "fravel-2020": run(town(), authors()), "other": run(traded, stages),
		"+3": run(withVotes(func(_ int, v district.Votes) district.Votes {
			return district.Votes{Dem: v.Dem + 1.8, Rep: v.Rep - 1.8}
		}), stages),
	} {
		s := lists.First(st.Scenarios, func(s Scenario) bool { return s.Name == name })
		near(t, name+"'s score", *s.Plans[0].Expected, *want.Plans[0].Expected, 1e-9)
		near(t, name+"'s median", *s.SampleMedian, want.Sample.Median, 1e-9)
		near(t, name+"'s rank", *s.Plans[0].SamplePercentile, *want.Plans[0].SamplePercentile, 1e-9)
	}
	if slices.ContainsFunc(st.Scenarios, func(s Scenario) bool { return slices.Contains([]string{"own", "sum", "two-stage"}, s.Name) }) {
		t.Errorf("the scenarios are %+v", st.Scenarios)
	}
	record := lists.First(st.Scenarios, func(s Scenario) bool { return s.Name == "one-stage" }).Record
	if near(t, "the record", record.Expected, 14.8, 0.05); record.Won != 9 || record.Of != 38 || !record.Misfit {
		t.Errorf("the record is %+v", record)
	}
	plan := st.Plans[0]
	if i := plan.SamplePercentileInterval; !(i[0] <= *plan.SamplePercentile && *plan.SamplePercentile <= i[1] && i[0] < i[1]) {
		t.Errorf("the rank %v has the interval %v", *plan.SamplePercentile, i)
	}
	for d, sum := range sums(units, townPlan) {
		asCast := sums(withVotes(func(u int, _ district.Votes) district.Votes { return cast[u] }), townPlan)[d].votes
		if want := lists.OneIf(sum.votes.Dem > sum.votes.Rep) + lists.OneIf(asCast.Dem > asCast.Rep); *plan.Districts[d].DemocraticWins != want {
			t.Errorf("district %d has %d wins, want %d", d+1, *plan.Districts[d].DemocraticWins, want)
		}
	}
}

func TestTheShortSearchFindsTheMostMajoritiesAndIsNumberedAfterThePlan(t *testing.T) {
	t.Parallel()
	units := &dataOf(town()).Units[0]
	most := slices.Max(lists.Map(townPlans(), func(f facts) int {
		return lists.Count(sums(units, f.plan), func(t totals) bool { return 2*t.black > t.vap })
	}))
	st := must(solveTown(town(), func(_ *district.Units, o *Options) { o.Search, o.Scenarios, o.Effort = true, true, 0.2 })).States[0]
	if st.FoundMajority.MajorityBlack != most || *st.MajorityCeiling < most {
		t.Errorf("found %d under a ceiling of %d, and the most is %d", st.FoundMajority.MajorityBlack, *st.MajorityCeiling, most)
	}
	for _, plan := range [][]int32{drawn("3331 3211 2221"), townPlan} {
		st := must(solve(dataOf(town(), plan), authors(), func(o *Options) {
			o.Tolerance, o.MinCore, o.Search, o.Effort = new(townTolerance), new(0.7), true, 0.02
		})).States[0]
		if moved := lists.Places(len(plan), func(u int) bool { return plan[u] != st.Found.Assignment[u] }); len(moved) > 3 {
			t.Errorf("%v became %v", plan, st.Found.Assignment)
		}
	}
}
