package optimize

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/ingest/district"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/internal/usa"
)

func chambers(t *testing.T) *district.Data {
	return must(ingest.Read(t.Context(), ingest.Options{History: district.Chambers}))
}

// The references are from an independent program. The manual quotes them.
func TestTheChambersCurveWithEachStateHeldOut(t *testing.T) {
	t.Parallel()
	data := chambers(t)
	whole := must(calibrate.Fit(t.Context(), data, calibrate.Options{Curve: calibrate.TwoStage}))
	got := []float64{whole.Party.Gamma, *whole.Party.SEGamma, whole.Party.Gamma0, *whole.Party.LogLikelihood,
		whole.Beta, *whole.SEBeta, whole.Beta0, *whole.LogLikelihood, *whole.OtherChance}
	for i, want := range []float64{18.839198, 0.854136, 0.526420, -341.101199, 6.646823, 0.287212, 2.187121, -410.811461, 14.0 / 1882} {
		near(t, "the fit", got[i], want, 1e-6)
	}
	house, _ := example()
	isDeep := func(d district.District) bool { return slices.Contains(usa.Region(usa.DeepSouth), d.State) }
	rows := []func(district.District) bool{func(district.District) bool { return true }, isDeep,
		func(d district.District) bool { return isDeep(d) && d.Share > 0.368 && d.Share < 0.468 }}
	for _, c := range []struct {
		history        *district.Data
		opts           calibrate.Options
		loss, expected [3]float64
	}{
		{house, calibrate.Options{Curve: calibrate.TwoStage}, [3]float64{0.1650, 0.1395, 0.3711}, [3]float64{659.9, 262.4, 19.7}},
		{data, calibrate.Options{}, [3]float64{0.1947, 0.1941, 0.7034}, [3]float64{586.9, 297.5, 22.1}},
		{data, calibrate.Options{Covariates: []string{"margin"}}, [3]float64{0.1637, 0.1456, 0.5207}, [3]float64{580.0, 246.7, 18.5}},
		{data, calibrate.Options{Curve: calibrate.TwoStage}, [3]float64{0.1559, 0.1242, 0.3585}, [3]float64{578.4, 242.8, 17.1}},
	} {
		var loss, expected, seats [3]float64
		covered, models := 0, map[string]*calibrate.Model{}
		for _, chamber := range lists.Group(data.History, func(d district.District) string { return d.State + d.Chamber }) {
			state := chamber[0].State
			if models[state] == nil {
				rest := *c.history
				rest.History = lists.Without(rest.History, func(d district.District) bool { return d.State == state })
				models[state] = must(calibrate.Fit(t.Context(), &rest, c.opts))
			}
			given := &district.Data{Plans: []district.Plan{{Name: "own", Districts: chamber}}}
			plan := must(solve(given, models[state], func(o *Options) { o.Draws = 300 })).States[0].Plans[0]
			won := 0
			for i, d := range chamber {
				chance, isBlack := plan.Districts[i].Chance, d.Outcome == district.BlackWinner
				won += lists.OneIf(isBlack)
				for _, row := range lists.Places(len(rows), func(row int) bool { return rows[row](d) }) {
					loss[row] -= math.Log(math.Abs(float64(lists.OneIf(!isBlack)) - chance))
					expected[row], seats[row] = expected[row]+chance, seats[row]+1
				}
			}
			covered += lists.OneIf(plan.SeatsRange[0] <= won && won <= plan.SeatsRange[1])
		}
		for row := range rows {
			near(t, "the loss", loss[row]/seats[row], c.loss[row], 1e-4)
			near(t, "the expected winners", expected[row], c.expected[row], 0.051)
		}
		if c.history == data && c.opts.Curve == calibrate.TwoStage && covered != 39 {
			t.Errorf("the range holds the winners of %d chambers", covered)
		}
	}
}

func TestTheRangeOfSeatsIsTheMiddleOfTheirChances(t *testing.T) {
	t.Parallel()
	data := chambers(t)
	model := must(calibrate.Fit(t.Context(), data, calibrate.Options{Curve: calibrate.TwoStage}))
	planOf := func(draws int) Plan {
		return must(solve(data, model, func(o *Options) { o.States, o.Seats, o.Draws = []string{"GA"}, 180, draws })).States[0].Plans[0]
	}
	plan := planOf(0)
	upTo := func(k int) float64 { return lists.Sum(plan.Chances[:k], func(p float64) float64 { return p }) }
	low, high := plan.SeatsRange[0], plan.SeatsRange[1]
	if !(upTo(low) < 0.025 && upTo(low+1) >= 0.025 && upTo(high) < 0.975 && upTo(high+1) >= 0.975) {
		t.Errorf("the range is %d to %d", low, high)
	}
	if doubted := planOf(500).SeatsRange; doubted[0] > low || doubted[1] < high {
		t.Errorf("doubt about the curve narrows it to %v", doubted)
	}
}

func TestHistorysOwnChamberIsFoundByItsSize(t *testing.T) {
	t.Parallel()
	data := chambers(t)
	for _, c := range []struct {
		state      string
		seats      int
		want       *Won
		hasEnacted bool
	}{
		{"AL", 35, &Won{2022, 7, 35}, true}, {"GA", 0, &Won{2022, 54, 180}, true}, {"SC", 46, &Won{2024, 9, 46}, true},
		{"OH", 17, nil, false}, {"AL", 7, nil, false}, // Ohio elected 17 of its 33 senators
	} {
		s := must(solve(data, authors(), func(o *Options) { o.States, o.Seats = []string{c.state}, c.seats }))
		st := s.States[0]
		if (st.Won == nil) != (c.want == nil) || c.want != nil && *st.Won != *c.want || (len(st.Plans) > 0) != c.hasEnacted {
			t.Errorf("%+v: won %+v, with %d plans", c, st.Won, len(st.Plans))
		}
		wantWarning(t, s, "history's largest chamber", c.seats == 0)
	}
}

// The units are scaled up to be all of Alabama. The plan has districts of 3, 4 and 5 of its 12 columns.
func TestAChambersMapsAreHeldToFivePercent(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		columns  int
		scoredOn string
		want     float64
		says     string
	}{
		{12, "", 0.05, "with --blocks, would score it exactly"},
		{12, district.OnBlocks, 0.2501, "the plan's own deviation on its blocks"},
		{13, "", 0.1, "since none could be drawn within 5%"},
	} {
		units := grid(c.columns, 2)
		for u := range units.List {
			units.List[u].Population = usa.Population("AL") / float64(2*c.columns)
		}
		row := "1112222333333"[:c.columns]
		data := dataOf(units, drawn(row+" "+row))
		if c.scoredOn != "" {
			data.Plans[0].Finer = []district.Finer{{State: "AL", ScoredOn: c.scoredOn}}
		}
		s := must(solve(data, authors(), assessing))
		st := s.States[0]
		if math.Abs(st.UnitBound.Tolerance-c.want) > 2e-4 || st.Sample == nil || !strings.Contains(strings.Join(s.Warnings, " "), c.says) {
			t.Errorf("%+v: the tolerance is %v, and the warnings are %q", c, st.UnitBound.Tolerance, s.Warnings)
		}
	}
}
