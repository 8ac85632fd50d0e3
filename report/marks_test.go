package report

import (
	"strconv"
	"strings"
	"testing"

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
	return state{State: optimize.State{Seats: 4, Plans: plans}, district: noun{"ward", "wards"}}
}

func TestWholeSeats(t *testing.T) {
	w := wording{counted: "Black representative"}
	st := stateWith(planWithChances("old_", 0.1, 0.5, 0.97, 0), planWithChances("2024 plan", 0.1, 0.2, 0.3, 0))
	st.Sample = &optimize.Sample{Likely: []int{9, 0, 1}}
	st.PartySample = &optimize.Sample{Likely: []int{3, 6, 1}, LikelyChance: []float64{0, 0.59, 0.52}}
	st.Found = &optimize.Found{Plan: planWithChances("found", 0.9, 0.1, 0.7, 0)}
	want := "In whole seats, the first plan has 1 ward more likely than not to elect a Black representative; " +
		"its chance is 97%. The 2024 plan has none. " +
		"Race-blind maps with the first plan's party split most often have 1 such ward; its chance averages 59%. " +
		"The best map has 2 such wards; their chances average 80%."
	if got := wholeSeats(w, st); got != want {
		t.Errorf("got %q", got)
	}

	// Older folders have no mean chances, and the oldest no counts.
	st.Plans, st.Found, st.PartySample.LikelyChance = nil, nil, nil
	if got := wholeSeats(w, st); !strings.HasSuffix(got, "have 1 ward more likely than not to elect a Black representative.") {
		t.Errorf("with no chances: %q", got)
	}
	st.PartySample.Likely = nil
	if got := wholeSeats(w, st); got != "" {
		t.Errorf("with no counts: %q", got)
	}
}

func TestAPlanIsExplainedByItsDistricts(t *testing.T) {
	w := wording{chance: "chance"}
	for _, c := range []struct {
		chances      []float64
		sum, caption string
	}{
		{[]float64{0.1, 0.3}, "chances.", "The highest chance is 30% in ward 2 (15% Black)."},
		{[]float64{0.6, 0.8}, "chances.", "The chance is 80% in ward 2 (40% Black) and 60% in ward 1 (30% Black)."},
		// Rounded apart, 0.97 and 0.10 would not make 1.08.
		{[]float64{0.054, 0.974, 0.05}, ": 0.97 from ward 2, and 0.11 from the other 2 together.", "The next highest is 5%."},
		{[]float64{0.6, 0.6, 0.6, 0.6, 0.2}, ": 2.40 from the 4 likely ones, and 0.20 from ward 5.", "above 50% in 4 wards."},
	} {
		plan := planWithChances("plan", c.chances...)
		if got := sumSentence(w, stateWith(plan), plan); !strings.HasSuffix(got, c.sum) {
			t.Errorf("the sum of %v: %q", c.chances, got)
		}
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
	}{{1.5, true, "could be as low as"}, {1.995, true, "all but reaches"}, {1.995, false, "no map need reach"}} {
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
