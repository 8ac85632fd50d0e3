package optimize

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/seatbound/seatbound/calibrate"
	"github.com/seatbound/seatbound/ingest"
	"github.com/seatbound/seatbound/internal/lists"
	"github.com/seatbound/seatbound/optimize/internal/curve"
	"github.com/seatbound/seatbound/optimize/snk"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func example(covariates ...string) (*ingest.Data, *calibrate.Model) {
	data := must(ingest.Read(context.Background(), ingest.Options{}))
	return data, must(calibrate.Fit(context.Background(), data, calibrate.Options{Covariates: covariates}))
}

func authors() *calibrate.Model { return calibrate.Published()[0] }

func solve(data *ingest.Data, model *calibrate.Model, edit func(*Options)) (*Solution, error) {
	opts := DefaultOptions()
	if edit != nil {
		edit(&opts)
	}
	return Solve(context.Background(), data, model, opts)
}

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g", name, got, want)
	}
}

func wantWarning(t *testing.T, s *Solution, text string, want bool) {
	t.Helper()
	if strings.Contains(strings.Join(s.Warnings, "\n"), text) != want {
		t.Errorf("a warning with %q: want %v, in %q", text, want, s.Warnings)
	}
}

func plan(name string, shares ...float64) ingest.Plan {
	p := ingest.Plan{Name: name}
	for i, share := range shares {
		p.Districts = append(p.Districts, ingest.District{State: "AL", Name: strconv.Itoa(i + 1), Share: share})
	}
	return p
}

func TestTheExample(t *testing.T) {
	data, model := example()
	s := must(solve(data, model, nil))
	al := s.States[1]
	near(t, "Alabama's expected seats", *al.Plans[0].Expected, 2.192519, 5e-7)
	near(t, "Alabama's ceiling", *al.Ceiling, 3.186362, 5e-7)
	near(t, "the nation's expected seats", *s.Total.Expected, 57.744051, 5e-7)
	near(t, "the nation's ceiling", *s.Total.Ceiling, 99.850246, 5e-7)
	near(t, "the authors' tangent", s.Tangents[0].Share, 0.57, 0.005)
	if *s.Total.Won != (Won{2022, 58, 435}) || *al.Won != (Won{2022, 1, 7}) || al.Plans[0].MajorityBlack != 1 || s.Total.Seats != 435 {
		t.Errorf("won %+v and %+v", s.Total.Won, al.Won)
	}
	wantWarning(t, s, "misfits the Deep South", true)
	wantWarning(t, s, "outside the range of the fitted data", true)

	curve := snk.Probit{Beta: model.Beta, Beta0: model.Beta0}
	var widths float64
	for _, st := range s.States {
		var value, mass float64
		for _, l := range st.Levels {
			value, mass = value+float64(l.Count)*curve.Value(l.Share), mass+float64(l.Count)*l.Share
		}
		near(t, st.State+" levels' value", value, *st.Ceiling, 1e-12)
		near(t, st.State+" levels' mass", mass, st.Proportional, 1e-12)
		near(t, st.State+" sensitivity at min 0", st.Sensitivity.Min[0].Ceiling, *st.Ceiling, 1e-12)
		if *st.Floor > *st.Ceiling || st.CeilingInterval[0] >= *st.Ceiling || st.CeilingInterval[1] <= *st.Ceiling ||
			!slices.IsSortedFunc(st.Sensitivity.Max, func(a, b BoundPoint) int { return int(1e9 * (a.Ceiling - b.Ceiling)) }) {
			t.Errorf("%s: floor %v, ceiling %v in %v, sensitivity %v", st.State, *st.Floor, *st.Ceiling, st.CeilingInterval, st.Sensitivity.Max)
		}
		widths += st.CeilingInterval[1] - st.CeilingInterval[0]
	}
	// All states share one curve, so their doubts add up, nearly in full.
	if total := s.Total.CeilingInterval[1] - s.Total.CeilingInterval[0]; total < 0.8*widths || total > widths {
		t.Errorf("the total's interval is %v wide, and the states' add up to %v", total, widths)
	}
	for mean, chances := range map[float64][]float64{*s.Total.Expected: s.Total.Chances, *s.Total.Ceiling: s.Total.CeilingChances} {
		var sum, moment float64
		for k, chance := range chances {
			sum, moment = sum+chance, moment+float64(k)*chance
		}
		near(t, "the sum of the chances", sum, 1, 1e-12)
		near(t, "their mean", moment, mean, 1e-9)
	}
	near(t, "Alabama under the authors' curve", *al.Published[0].Ceiling, 2.7177, 5e-5)
}

func TestCoverage(t *testing.T) {
	const sets = 2000
	data, truth := example()
	line := snk.Probit{Beta: truth.Beta, Beta0: truth.Beta0}
	alabama := must(solve(data, truth, func(o *Options) { o.States = []string{"AL"} })).States[0]
	r := rand.New(rand.NewPCG(95, 435))
	shares, won := make([]float64, len(data.History)), make([]bool, len(data.History))
	var betas, ceilings int
	for set := range uint64(sets) {
		for i, d := range data.History {
			shares[i], won[i] = d.Share, r.Float64() < line.Value(d.Share)
		}
		m := must(calibrate.FitShares(context.Background(), shares, won, calibrate.Options{}))
		betas += lists.OneIf(math.Abs(m.Beta-truth.Beta) <= 1.959964**m.SEBeta)

		draws := curve.Draws(m, DefaultOptions().Draws, set)
		within := solveKnapsack(&curve.Local{Model: m, Draws: draws}, bounds{seats: 7, share: alabama.Share, max: 1}).ceiling.Interval()
		ceilings += lists.OneIf(within[0] <= *alabama.Ceiling && *alabama.Ceiling <= within[1])
	}
	t.Logf("of %d data sets, β is covered in %.1f%% and Alabama's ceiling in %.1f%%", sets, 100*float64(betas)/sets, 100*float64(ceilings)/sets)
	near(t, "the coverage of β", float64(betas)/sets, 0.95, 0.02)
	near(t, "the coverage of the ceiling", float64(ceilings)/sets, 0.95, 0.02)
}

func TestInfeasibleStatesKeepTheirPlans(t *testing.T) {
	data, model := example()
	s := must(solve(data, model, func(o *Options) { o.States, o.Min = []string{"AL", "GA"}, 0.3 }))
	al, ga := s.States[0], s.States[1]
	if al.Ceiling != nil || al.Reason != "statewide share 25.9% is below --min 30%" || al.Plans[0].Expected == nil || al.Plans[0].Gap != nil {
		t.Errorf("Alabama: %+v", al)
	}
	if s.Total.Ceiling != nil || *s.TotalFeasible.Ceiling != *ga.Ceiling || *s.TotalFeasible.Expected != *ga.Plans[0].Expected {
		t.Errorf("totals: %+v and %+v", s.Total, s.TotalFeasible)
	}
	wantWarning(t, s, "AL: statewide share 25.9% is below", true)
	wantWarning(t, must(solve(data, model, func(o *Options) { o.States, o.Max = []string{"AL"}, 0.27 })), "above the ceiling, because it has districts outside the bounds", true)
	if _, err := solve(data, model, func(o *Options) { o.Min = 0.5 }); !errors.Is(err, snk.ErrInfeasible) {
		t.Errorf("when no state is feasible: %v", err)
	}
}

func TestAShareExactlyOnABoundIsFeasible(t *testing.T) {
	data := &ingest.Data{Plans: []ingest.Plan{plan("a", 0.2, 0.4)}} // their mean rounds above 0.3
	st := must(solve(data, authors(), func(o *Options) { o.Max = 0.3 })).States[0]
	if !slices.Equal(st.Levels, []Level{{0.3, 2}}) {
		t.Errorf("levels: %v", st.Levels)
	}
}

func TestObservedBounds(t *testing.T) {
	data, model := example()
	s := must(solve(data, model, func(o *Options) { o.Bounds, o.Draws = "observed", 0 }))
	for _, st := range s.States {
		shares := []float64{}
		for _, d := range st.Plans[0].Districts {
			shares = append(shares, d.Share)
		}
		if st.Ceiling == nil || st.Min != slices.Min(shares) || st.Max != slices.Max(shares) || st.CeilingInterval != nil {
			t.Errorf("%s: %v to %v, %s", st.State, st.Min, st.Max, st.Reason)
		}
	}
	wantWarning(t, s, "the ceiling assumes equal voting-age populations", true)
	wantWarning(t, s, "outside the range", false)
}

func TestWarningsFollowTheStatesAnalysed(t *testing.T) {
	data, model := example()
	wantWarning(t, must(solve(data, model, func(o *Options) { o.States = []string{"CA"} })), "misfits", false)
	s := must(solve(data, authors(), nil))
	wantWarning(t, s, "is for Black-alone VAP, but is applied to shares of any-part Black VAP", true)
	if s.Draws != 0 || s.Total.Interval != nil || s.Curve[50].Interval != nil {
		t.Error("a curve without a covariance has intervals")
	}
}

func TestCovariatesOfPlanAndCeiling(t *testing.T) {
	data, model := example("hispanic")
	s := must(solve(data, model, func(o *Options) { o.States = []string{"TX"} }))
	gamma, curve := model.Covariates[0].Coefficient, snk.Probit{Beta: 1}
	var expected, hvap, vap float64
	for _, d := range data.History {
		if hispanic, _ := d.Covariate(ingest.Hispanic); d.State == "TX" {
			expected, hvap, vap = expected+curve.Value(model.Beta*d.Share-model.Beta0+gamma*hispanic), hvap+hispanic*d.VAP, vap+d.VAP
		}
	}
	tx := s.States[0]
	solver := must(snk.Prepare(snk.Probit{Beta: model.Beta, Beta0: model.Beta0 - gamma*hvap/vap}, 0, 1, snk.Maximize))
	near(t, "expected", *tx.Plans[0].Expected, expected, 1e-12)
	near(t, "ceiling", *tx.Ceiling, must(solver.Enumerate(38, tx.Share)).Value, 1e-12)
}

func TestPlansAreComparedDrawByDraw(t *testing.T) {
	data, model := example()
	data.Plans = []ingest.Plan{plan("a", 0.1, 0.5), plan("b", 0.5, 0.1), plan("c", 0.3, 0.3)}
	s := must(solve(data, model, nil))
	if d := s.States[0].Differences; len(s.States) != 1 || len(d) != 3 || *d[0].Interval != (Interval{}) || d[1].Plan != "c" || d[1].Value >= 0 {
		t.Errorf("differences: %+v", d)
	}
	data.Plans = append(data.Plans, plan("senate", 0.1, 0.2, 0.6))
	if _, err := solve(data, model, nil); err == nil || !strings.Contains(err.Error(), "one chamber at a time") {
		t.Errorf("plans of two sizes: %v", err)
	}
}

func TestEnsemble(t *testing.T) {
	simulated := [][]float64{{0.3, 0.3}, {0.6, 0}, {0.1, 0.5}, {0.2, 0.4}}
	data := &ingest.Data{Plans: []ingest.Plan{plan("mine", 0.5, 0.1)}, Ensembles: []ingest.Ensemble{{
		State: "AL", Plans: 4, Seats: 2, Share: 0.3,
		Each: func(visit func(int, float64)) error {
			for district := range 2 {
				for i, shares := range simulated {
					visit(i, shares[district])
				}
			}
			return nil
		},
	}}}
	wantWarning(t, must(solve(data, authors(), func(o *Options) { o.Max = 0.35 })), "best simulated plan scores", true)
	st := must(solve(data, authors(), nil)).States[0]
	f, e := snk.Probit{Beta: 6.826, Beta0: 2.827}.Value, st.Ensemble
	near(t, "min", e.Min, 2*f(0.3), 1e-15)
	near(t, "median", e.Median, (f(0.1)+f(0.5)+f(0.2)+f(0.4))/2, 1e-15)
	near(t, "percentile", *st.Plans[0].Percentile, 62.5, 0)
	if e.Best != 2 || !slices.Equal(e.BestShares, []float64{0, 0.6}) || e.Histogram[0] != 1 || e.Histogram[len(e.Histogram)-1] != 1 {
		t.Errorf("got %+v", e)
	}
}
