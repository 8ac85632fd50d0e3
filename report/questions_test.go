package report

import (
	"strconv"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/optimize"
)

func planWithChances(name string, chances ...float64) optimize.Plan {
	plan := optimize.Plan{Name: name, Score: optimize.Score{Expected: new(0.0)}}
	for i, c := range chances {
		plan.Districts = append(plan.Districts, optimize.District{District: strconv.Itoa(i + 1), Chance: c, Share: c / 2})
		*plan.Expected += c
	}
	return plan
}

func stateWith(plans ...optimize.Plan) state {
	return state{State: optimize.State{Seats: 4, Plans: plans}, district: noun{"ward", "wards"}, digits: fine}
}

func TestEachQuestionIsAnsweredInWholeSeatsFirst(t *testing.T) {
	w := wording{counted: "Black representative"}
	st := stateWith(planWithChances("old_", 0.1, 0.5, 0.97, 0), planWithChances("2024 plan", 0.1, 0.2, 0.3, 0))
	st.name = "Ames"
	st.Sample = &optimize.Sample{Likely: []int{9, 0, 1}, Median: 0.574, Mixed: true}
	st.PartySample = &optimize.Sample{Median: 1.5, Settled: true, Rules: []optimize.Rule{{Name: "match-safety"}}}
	for i := range st.Plans {
		p := &st.Plans[i]
		p.SamplePercentile, p.PartySamplePercentile, p.DemocraticLeaning = new(99.9-50*float64(i)), new(80.0), new(1+i)
	}
	st.Found = &optimize.Found{Plan: planWithChances("found", 0.9, 0.1, 0.755, 0)}
	st.FoundMajority, st.MajorityCeiling = &optimize.Found{Objective: optimize.MostMajority}, new(2)
	st.FoundMajority.MajorityBlack = 1
	for got, want := range map[string]string{
		planAnswer(w, st): "Under the plan “old_”, Ames has 1 ward more likely than not to elect a Black representative. " +
			"Counting every ward's chance, it can expect 1.57 in 4 seats. Under the 2024 plan it has 0, and can expect 0.60.",
		// An older folder ranks the second plan among maps of another split, and the report leaves that out.
		unusualAnswer(w, st): "Race-blind maps most often have no likely ward, and typically give 0.57. " +
			"The first plan gives 1.00 more, and scores above 99% of them. Among those with seats as safe, " +
			"it gives 0.07 more, and scores above 80% of them (a rough rank), so matching party removes most of the difference. " +
			"The 2024 plan gives 0.03 more, and scores below 50% of them.",
		possibleAnswer(w, st): "The best map found, drawn by race, has 2 likely wards, and gives 1.75. " +
			"Apart from the model, a search under the same rules found a map with 1 majority-Black ward. " +
			"More than 2 is proved impossible. Whether 2 can be had is not known.",
	} {
		if got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestWhatUpsetsAFindingIsNamed(t *testing.T) {
	st := stateWith(planWithChances("old plan", 0.9), planWithChances("new plan", 0.9, 0.2))
	st.Sample = &optimize.Sample{}
	st.Plans[0].SamplePercentile, st.Plans[1].SamplePercentile = new(98.0), new(60.0)
	scenario := func(kind, name string, first, second, rank, other float64) optimize.Scenario {
		return optimize.Scenario{Kind: kind, Name: name, Plans: []optimize.ScenarioPlan{
			{Expected: &first, SamplePercentile: &rank}, {Expected: &second, SamplePercentile: &other},
		}}
	}
	st.Scenarios = []optimize.Scenario{scenario(optimize.Swing, "+3", 1, 2, 80, 30)}
	if got := reversals(st); !strings.HasPrefix(got, "No other curve") {
		t.Errorf("small moves, and those near the middle: %s", got)
	}
	st.Scenarios = append(st.Scenarios, scenario(optimize.OtherCurve, "one-stage", 2, 1, 3, 60),
		scenario(optimize.OtherElection, "2023 governor", 1, 2, 98, 95))
	st.Scenarios[1].Record = &optimize.Record{Expected: 14.8, Won: 9, Misfit: true}
	st.Plans[0].SamplePercentileInterval = &optimize.Interval{40, 100}
	want := "The finding on the old plan is reversed under the share-only curve (a misfit: it expects 14.8 where 9 won). " +
		"The rank of the new plan moves far under the votes for 2023 governor. " +
		"The first plan changes places with the new plan under the share-only curve. " +
		"Doubt in the curve itself can move the rank of the old plan far."
	if got := reversals(st); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestALikelySeatWhereTheRecordIsEmptyIsNamed(t *testing.T) {
	w, region := wording{model: &calibrate.Model{}}, calibrate.Region{States: []string{"AL"}}
	region.Districts = 3
	for chance, want := range map[float64]string{
		0.8:  "But the record there has no district that is 36.8% to 46.8% Black, a range that holds 1 likely ward of the plan.",
		0.96: "The record there has a Black share near that of every likely ward.",
		0.4:  "",
	} {
		st := stateWith(planWithChances("plan", chance))
		for _, share := range []float64{0.3674, 0.4686, 0.5} {
			st.history = append(st.history, district.District{State: "AL", Share: share, Outcome: district.BlackWinner})
		}
		st.history = append(st.history, district.District{State: "NY", Share: 0.4, Outcome: district.BlackWinner})
		if got := gapSentence(w, st, region); got != want {
			t.Errorf("at a share of %v: %s", chance/2, got)
		}
	}
}

func TestAPlanIsExplainedByItsDistricts(t *testing.T) {
	w := wording{chance: "chance"}
	for _, c := range []struct {
		chances []float64
		caption string
	}{
		{[]float64{0.1, 0.3}, "The highest chance is 30% in ward 2 (15% Black)."},
		{[]float64{0.6, 0.8}, "The chance is 80% in ward 2 (40% Black) and 60% in ward 1 (30% Black)."},
		{[]float64{0.054, 0.974, 0.05}, "The next highest is 5%."},
		{[]float64{0.6, 0.6, 0.6, 0.6, 0.2}, "above 50% in 4 wards. The nearest to even is 60% in ward 1 (30% Black)."},
	} {
		plan := planWithChances("plan", c.chances...)
		if got := chancesCaption(w, stateWith(plan), plan); !strings.HasSuffix(got, c.caption) {
			t.Errorf("the caption of %v: %q", c.chances, got)
		}
	}
}

func TestOnlyAMapUnderTheCeilingBoundsItsMaximumFromBelow(t *testing.T) {
	st := stateWith()
	st.proofs = []proof{{value: 2, compact: true}}
	for _, c := range []struct {
		found float64
		under bool
		want  string
	}{{1.5, true, "no map need reach"}, {1.995, true, "all but reaches"}, {1.995, false, "no map need reach"}} {
		st.Found = &optimize.Found{Plan: planWithChances("found", c.found/2, c.found/2)}
		st.Found.UnderCompactCeiling, st.Found.UnderUnitCeiling = c.under, true
		if got := reachSentence(st); !strings.Contains(got, c.want) {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

func TestTheBestMapNeverSeemsToLoseByRounding(t *testing.T) {
	for plan, want := range map[float64]string{0.0555: "about 0.06", 0.054: "0.05", 0.07: "0.05"} {
		st := stateWith(planWithChances("plan", plan))
		st.Found = &optimize.Found{Plan: planWithChances("found", 0.056)}
		if got := st.foundScore(); got != want {
			t.Errorf("beside %v, 0.056 is %q", plan, got)
		}
	}
}

func TestTheSubtitleNamesEachElectionThatIsScored(t *testing.T) {
	st := stateWith()
	st.units.Contest.Name = "2024 president"
	st.sources = []*district.Plan{{Contest: st.units.Contest}, {}, nil}
	data := &district.Data{Contest: district.Contest{Name: "2020 president"}}
	if got := contestsOf([]state{st}, data); got != "2020 president and 2024 president" {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAPlansOwnPeopledStraysAreMentioned(t *testing.T) {
	for _, c := range []struct {
		people, moved float64
		mentioned     bool
	}{{9, 0, true}, {0, 0, false}, {9, 40, false}} {
		plan := planWithChances("plan", 0.5)
		plan.Strays, plan.Moved = []optimize.Stray{{Population: c.people}}, &c.moved
		if got := piecesSentence(stateWith(plan)); (got != "") != c.mentioned {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

func TestMapsThatHadToBeLooserAreExcepted(t *testing.T) {
	sample := func(cutEdges float64) *optimize.Sample {
		return &optimize.Sample{Rules: []optimize.Rule{{Name: "max-cut-edges", Limit: cutEdges}}}
	}
	for limit, want := range map[float64]string{
		400: "", 900: "The exception is those that match the plan, which had to be looser in shape.",
	} {
		plan := optimize.Plan{PartySample: sample(limit)}
		st := state{State: optimize.State{Sample: sample(400), Plans: []optimize.Plan{plan}}}
		if got := looserSentence(st); got != want {
			t.Errorf("with %v cut edges it says %q", limit, got)
		}
	}
}
